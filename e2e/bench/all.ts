/** Usage: npm run bench -- [FOLDER]. With BENCH=speed,jobs and the like, it runs those parts alone. */
import { strike } from './stage.ts';

const PARTS = ['speed', 'shapes', 'reading', 'jobs', 'cliffs', 'page', 'folder', 'blocking', 'scaling', 'gigabyte'];

try {
  for (const part of process.env.BENCH?.split(',') ?? PARTS) await import(`./${part}.ts`);
} finally {
  await strike();
}
