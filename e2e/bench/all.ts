/** Usage: npm run bench -- [FOLDER]. With BENCH=speed,jobs and the like, it runs those parts alone. */
import { strike } from './stage.ts';

// A child's peak memory starts at its parent's, so the parts that ask for it come before those that fill this process.
const PARTS = [
  'scaling',
  'jobs',
  'reading',
  'speed',
  'shapes',
  'page',
  'rules',
  'folder',
  'blocking',
  'gigabyte',
  'cliffs',
];

try {
  for (const part of process.env.BENCH?.split(',') ?? PARTS) await import(`./${part}.ts`);
} finally {
  await strike();
}
