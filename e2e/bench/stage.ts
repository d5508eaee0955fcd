/** The browser, the files and the contestants' page that the benchmarks share. */
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import sirv from 'sirv';
import { build } from 'vite';
import { findBrowser, QUIET } from '../../scripts/browser.js';
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { records } from './records.ts';

export const site = mkdtempSync(join(tmpdir(), 'xylem-bench-'));
const folder = process.argv[2] ?? (hasTestData ? testData('corpus') : undefined);
mkdirSync(join(site, 'files'));

/** Puts a folder's XML files where the contestants can load them, and gives their names. */
export function stageFiles(from: string): string[] {
  const names = readdirSync(from, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^\s*</.test(readFileSync(join(from, entry.name), 'utf8')))
    .map(({ name }) => name);
  for (const name of names) writeFileSync(join(site, 'files', name), readFileSync(join(from, name)));
  return names;
}

export function stageText(name: string, text: string): string {
  writeFileSync(join(site, 'files', name), text);
  return name;
}

export const files = folder ? stageFiles(folder) : [stageText('records.xml', records(3))];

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
// In its `dev` mode the server finds the files that are staged later too.
const [ours, app] = [sirv(site, { dev: true }), sirv('dist/app')];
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

const WARM_UPS = 4;
const ROUNDS = 19;

/** Each contestant's speed on a file, in MB/s. Each has a page of its own. They take turns, and no collection is forced. */
export async function race(pages: Map<string, Page>, file: string): Promise<Map<string, number>> {
  const times = new Map([...pages.keys()].map((name) => [name, []]));
  for (const page of pages.values()) await page.evaluate((each) => globalThis.load(each), file);
  for (let round = 0; round < WARM_UPS + ROUNDS; round++)
    for (const [name, page] of pages) times.get(name).push(await page.evaluate((each) => globalThis.time(each), name));
  return new Map([...times].map(([name, taken]) => [name, sizeOf(file) / 1000 / median(taken.slice(WARM_UPS))]));
}

export const pagesFor = async (contestants: string[]) =>
  new Map(await Promise.all(contestants.map(async (name) => [name, await openPage()] as const)));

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
