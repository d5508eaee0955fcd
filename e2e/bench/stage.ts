/** The browser, the files and the contestants' page that the benchmarks share. */
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import sirv from 'sirv';
import { build } from 'vite';
import { findBrowser, QUIET } from '../../scripts/browser.js';
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { records } from './records.ts';

export const site = mkdtempSync(join(tmpdir(), 'xylem-bench-'));
const folder = process.argv[2] ?? (hasTestData ? testData('corpus') : undefined);
mkdirSync(join(site, 'files'));
if (folder)
  for (const name of readdirSync(folder).filter((each) => /\.(xml|svg)$/.test(each)))
    copyFileSync(join(folder, name), join(site, 'files', name));
else writeFileSync(join(site, 'files/records.xml'), records(3));
export const files = readdirSync(join(site, 'files'));

await build({
  configFile: false,
  logLevel: 'error',
  publicDir: false,
  build: {
    outDir: site,
    emptyOutDir: false,
    rolldownOptions: { input: 'e2e/bench/contestants.ts', output: { entryFileNames: 'contestants.js' } },
  },
});
writeFileSync(
  join(site, 'index.html'),
  '<!doctype html><meta charset="utf-8"><script type="module" src="contestants.js"></script>',
);
const [ours, app] = [sirv(site), sirv('dist/app')];
const server = createServer((request, response) =>
  request.url.startsWith('/app/')
    ? app(Object.assign(request, { url: request.url.slice(4) }), response)
    : ours(request, response),
).listen(0, '127.0.0.1');
await once(server, 'listening');
export const address = `http://127.0.0.1:${server.address().port}/`;
export const browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET });

export async function openPage() {
  const page = await browser.newPage();
  await page.goto(address);
  await page.waitForFunction('globalThis.time');
  return page;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const sizeOf = (file) => statSync(join(site, 'files', file)).size;

/** The bytes that a page's heap and arrays keep, after collection. */
export async function memoryOf(debugging) {
  for (let pass = 0; pass < 3; pass++) await debugging.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await debugging.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

export async function strike() {
  await browser.close();
  server.close();
  rmSync(site, { recursive: true });
}
