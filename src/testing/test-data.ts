import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const root = resolve(process.env.XYLEM_TEST_DATA ?? '../shared/data');

/** The public suites are not in the repository. Tests that need them are skipped where they are absent. */
export const hasTestData = existsSync(root);

export const testData = (...path: string[]) => resolve(root, ...path);
