/** A file of 1 GB to its verdict and to CSV, in the page and on the command line, with the most memory that each held. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, openSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { records } from './records.ts';
import { browser, site } from './stage.ts';
import { open, saved, settled, visit } from './visiting.ts';

const file = join(site, saved('gigabyte.xml', '<export>\n'));
const rows = records(64).replace(/<\/?export>\n/g, '');
for (let part = 0; part < 16; part++) appendFileSync(file, rows);
appendFileSync(file, '</export>\n');
const columns = { id: '@id', name: 'name', price: 'price', note: 'note' };
const recipe = saved(
  'table.json',
  JSON.stringify({ version: 1, steps: [], output: { mode: 'csv', record: '/export/row', columns } }),
);

/** Reads the size of the largest of these processes twice a second. */
async function report(what: string, ids: number[], work: Promise<unknown>) {
  const start = performance.now();
  let peak = 0;
  const look = async () => {
    const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', ids.join()]).catch(() => ({ stdout: '0' }));
    peak = Math.max(peak, ...stdout.trim().split(/\s+/).map(Number));
  };
  const timer = setInterval(() => void look(), 500);
  await work.finally(() => clearInterval(timer));
  console.log(`| ${what} | ${((performance.now() - start) / 1000).toFixed(0)} s | ${(peak / 1024).toFixed(0)} MB |`);
}

const page = await visit();
const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
const renderers = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
await report('1 GB to its verdict, in the page', renderers, open(page, 'gigabyte.xml'));
await page.locator('input[type=file]').setInputFiles(join(site, recipe));
await page.getByRole('group', { name: 'Output text' }).getByText('id,name,price,note').waitFor();
await settled(page);
const saving = page.waitForEvent('download').then((download) => download.path());
await page.getByRole('button', { name: 'Download', exact: true }).click();
await report('1 GB to a downloaded CSV, in the page', renderers, saving);

const table = join(site, 'table.csv');
const command = spawn(process.execPath, ['dist/lib/cli/main.js', 'run', join(site, recipe), file], {
  stdio: ['ignore', openSync(table, 'w'), 'inherit'],
});
await report('1 GB to CSV, with `xylem run`', [command.pid], once(command, 'exit'));
const sizes = [await saving, table].map((path) => statSync(path).size);
if (sizes[0] !== sizes[1]) throw new Error(`The two tables have ${sizes.join(' and ')} bytes.`);
await page.close();
