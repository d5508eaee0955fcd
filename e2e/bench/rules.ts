/** An invoice against UBL's schema and the rules of EN 16931, in the page. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { median } from './stage.ts';
import { settled, TIME_NEXT_KEY, visit } from './visiting.ts';

const filesIn = (folder: string) =>
  readdirSync(testData(folder), { recursive: true })
    .filter((path) => /\.(xsd|sch)$/.test(path) && !/preprocessed|CreditNote/.test(path))
    .map((path) => join(testData(folder), path));

if (hasTestData) {
  const page = await visit();
  const invoice = testData('en16931/examples/ubl-tc434-example1.xml');
  const start = performance.now();
  await page
    .locator('input[type=file]')
    .setInputFiles([invoice, ...filesIn('en16931/schematron'), ...filesIn('en16931/ubl-2.1')]);
  await page.getByText('valid against UBL-Invoice-2.1.xsd and EN16931-UBL-validation.sch').first().waitFor();
  const first = (performance.now() - start) / 1000;
  await page.locator('.view-line').first().click();
  await page.keyboard.press('ControlOrMeta+End');
  const times = [];
  for (let key = 0; key < 11; key++) {
    await page.waitForTimeout(1000);
    await settled(page);
    await page.evaluate(TIME_NEXT_KEY);
    await page.keyboard.press('Enter');
    times.push(await page.evaluate('next'));
  }
  console.log(
    `| An invoice of 21 kB | First verdict in ${first.toFixed(1)} s | A key to the next in ${median(times.slice(2)).toFixed(0)} ms |`,
  );
  await page.close();
}
