/** Usage: npm run bench -- [FOLDER]. With BENCH=speed, page or scaling, it runs that part alone. */
import { strike } from './stage.ts';

try {
  for (const part of process.env.BENCH?.split(',') ?? ['speed', 'page', 'scaling']) await import(`./${part}.ts`);
} finally {
  await strike();
}
