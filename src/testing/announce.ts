import { hasTestData, testData } from './test-data.ts';

export function setup() {
  if (!hasTestData) console.log(`No public test data in ${testData()}: the tests that need it are skipped.`);
}
