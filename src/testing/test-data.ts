import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const root = resolve(process.env.XYLEM_TEST_DATA ?? '../shared/data');

/** The public suites are not in the repository. Tests that need them are skipped where they are absent. */
export const hasTestData = existsSync(root);

export const testData = (...path: string[]) => resolve(root, ...path);

export const corpusFiles = () =>
  hasTestData ? readdirSync(testData('corpus')).filter((name) => /\.(xml|svg)$/.test(name)) : [];

export const everydayCases = (...operations: string[]) =>
  JSON.parse(readFileSync(new URL('cases/everyday.json', import.meta.url), 'utf8')).filter((each) =>
    operations.includes(each.operation),
  );
