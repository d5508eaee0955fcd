/** Times Xylem beside its peers in Chromium. Usage: npm run bench -- [FOLDER] */
import { once } from 'node:events';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import sirv from 'sirv';
import { build } from 'vite';
import { findBrowser, QUIET } from '../../scripts/browser.js';
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { parse } from '../../src/xml/index.ts';

const WARM_UPS = 4;
const ROUNDS = 9;

const RACES = [
  ['Parse', 'xylem', ['txml', 'saxes', 'libxml2', 'DOMParser']],
  ['Push stream, empty handler', 'xylem push', ['saxes']],
  ['Push stream, elements and text', 'xylem events', ['saxes']],
  ['Parse with DTD validation', 'xylem validate', ['libxml2 validate']],
  ['Pretty, parse included', 'xylem pretty', ['libxml2 pretty']],
] as const;

const site = mkdtempSync(join(tmpdir(), 'xylem-bench-'));
const folder = process.argv[2] ?? (hasTestData ? testData('corpus') : undefined);
mkdirSync(join(site, 'files'));
if (folder)
  for (const name of readdirSync(folder).filter((each) => /\.(xml|svg)$/.test(each)))
    copyFileSync(join(folder, name), join(site, 'files', name));
else
  writeFileSync(
    join(site, 'files/records.xml'),
    `<rows>\n${Array.from({ length: 40_000 }, (_, i) => `  <row id="${i}"><name>Item ${i}</name><price>${i % 97}.50</price></row>\n`).join('')}</rows>`,
  );
const files = readdirSync(join(site, 'files'));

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
const server = createServer(sirv(site)).listen(0, '127.0.0.1');
await once(server, 'listening');
const browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET });

async function openPage() {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.waitForFunction('globalThis.time');
  return page;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const sizeOf = (file) => statSync(join(site, 'files', file)).size;

// Each contestant has its own process. They take turns, and no garbage collection is forced.
const names = [...new Set(RACES.flatMap(([, ours, peers]) => [ours, ...peers]))];
const pages = new Map(await Promise.all(names.map(async (name) => [name, await openPage()] as const)));
const speeds = new Map(names.map((name) => [name, {}]));
for (const file of files) {
  const isValid = parse(readFileSync(join(site, 'files', file)), { validate: 'auto' }).valid;
  const times = new Map(names.filter((name) => isValid || !name.endsWith('validate')).map((name) => [name, []]));
  for (const name of times.keys()) await pages.get(name).evaluate((each) => globalThis.load(each), file);
  for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
    for (const [name, taken] of times)
      taken.push(await pages.get(name).evaluate((each) => globalThis.time(each), name));
  }
  for (const [name, taken] of times) speeds.get(name)[file] = sizeOf(file) / 1000 / median(taken.slice(WARM_UPS));
}

const page = await openPage();
const debugging = await page.context().newCDPSession(page);
async function memory() {
  for (let pass = 0; pass < 3; pass++) await debugging.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await debugging.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}
const kept = [];
for (const file of files) {
  await page.evaluate((each) => globalThis.load(each).then(() => globalThis.time('xylem')), file);
  const before = await memory();
  await page.evaluate('keep()');
  kept.push(((await memory()) - before) / sizeOf(file));
}

console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}. MB/s:`);
console.table(
  Object.fromEntries(
    [...speeds].map(([name, byFile]) => [
      name,
      Object.fromEntries(Object.entries(byFile).map(([file, speed]) => [file.slice(0, 8), Math.round(speed)])),
    ]),
  ),
);
const mean = (name) => geometricMean(Object.values(speeds.get(name)));
for (const [work, ours, peers] of RACES.filter(([, name]) => mean(name))) {
  for (const peer of peers)
    console.log(
      `| ${work} | ${mean(ours).toFixed(0)} | ${peer.split(' ')[0]} | ${mean(peer).toFixed(0)} | ${(mean(ours) / mean(peer)).toFixed(2)}× |`,
    );
}
console.log(`Memory kept, source aside: ${geometricMean(kept).toFixed(2)} bytes per input byte`);

await browser.close();
server.close();
rmSync(site, { recursive: true });
