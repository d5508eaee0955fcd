/** Times Xylem beside its peers. */
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parse } from '../../src/xml/index.ts';
import { QUERIES } from './queries.ts';
import { browser, files, geometricMean, median, memoryOf, openPage, pagesFor, race, site, sizeOf } from './stage.ts';

const RACES = [
  ['Parse', 'xylem', ['txml', 'saxes', 'libxml2', 'DOMParser']],
  ['Push stream, empty handler', 'xylem push', ['saxes']],
  ['Push stream, elements and text', 'xylem events', ['saxes']],
  ['Parse with DTD validation', 'xylem validate', ['libxml2 validate']],
  ['Pretty, parse included', 'xylem pretty', ['libxml2 pretty']],
] as const;

const names = [...new Set(RACES.flatMap(([, ours, peers]) => [ours, ...peers]))];
const pages = await pagesFor(names);
const speeds = new Map(names.map((name) => [name, {}]));
for (const file of files) {
  const isValid = parse(readFileSync(join(site, 'files', file)), { validate: 'auto' }).valid;
  const entrants = new Map([...pages].filter(([name]) => isValid || !name.endsWith('validate')));
  for (const [name, speed] of await race(entrants, file)) speeds.get(name)[file] = speed;
}

const page = await openPage();
const debugging = await page.context().newCDPSession(page);
const kept = [];
for (const file of files) {
  await page.evaluate((each) => globalThis.load(each).then(() => globalThis.time('xylem')), file);
  const before = await memoryOf(debugging);
  await page.evaluate('keep()');
  kept.push(((await memoryOf(debugging)) - before) / sizeOf(file));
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

const ratios = QUERIES.map(() => []);
const [ours, theirs] = [pages.get('xylem'), pages.get('DOMParser')];
for (const file of files) {
  for (const each of [ours, theirs]) await each.evaluate((name) => globalThis.load(name), file);
  for (const index of QUERIES.keys()) {
    const times = [[], []];
    for (let round = 0; round < 5; round++) {
      const runs = [
        await ours.evaluate(`timeQuery('xylem', ${index})`),
        await theirs.evaluate(`timeQuery('DOM', ${index})`),
      ];
      if (runs[0].found !== runs[1].found)
        throw new Error(`Query ${index} on ${file} gives ${runs[0].found} here and ${runs[1].found} there.`);
      // The clock ticks in tenths of a millisecond.
      runs.forEach(({ time }, side) => times[side].push(Math.max(0.1, time)));
    }
    ratios[index].push(median(times[0]) / median(times[1]));
  }
}
QUERIES.forEach((query, index) =>
  console.log(`| \`${query}\` | ${geometricMean(ratios[index]).toFixed(2)}× the time of document.evaluate |`),
);

await ours.evaluate('generate(10)');
const comparisons = [];
for (let round = 0; round < 5; round++) comparisons.push(await ours.evaluate('timeComparison()'));
console.log(`| Comparing two 10 MB documents | ${median(comparisons).toFixed(1)}× the time of parsing both |`);
for (const each of [page, ...pages.values()]) await each.close();
