/** Time and peak memory at 4 MB and at 40. Each runs in a Node process of its own, since a page cannot tell its peak. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, query, repair, runRecipe, serialize } from '../../src/xml/index.ts';
import { records } from './records.ts';

const steps = [
  { step: 'by-record', match: '/export/row', steps: [{ step: 'rename', match: '//price', to: 'cost' }] },
  { step: 'drop', match: '//note' },
];
const WORK = {
  Parse: (text) => parse(text),
  Repair: (text) => repair(text.replace(/00 &amp;/g, '00 &').replace(/(777 &amp; co)<\/name>/g, '$1')),
  Write: (text) => serialize(parse(text), { mode: 'pretty', indent: 4 }),
  XPath: (text) => query(parse(text), 'sum(//row[@kind = "k3"][contains(note, "7")]/price)'),
  Recipe: (text) => runRecipe({ version: 1, steps }, text),
};

if (process.env.BENCH_WORK) {
  const work = WORK[process.env.BENCH_WORK];
  work(records(0.2));
  const floor = process.memoryUsage.rss();
  const text = readFileSync(process.argv[2], 'latin1');
  work(text);
  const peak = process.resourceUsage().maxRSS * 1024 - floor;
  // Both sizes are timed over 40 MB, so that both pay for their garbage.
  const rounds = Math.round((40 * 2 ** 20) / text.length);
  const start = performance.now();
  for (let round = 0; round < rounds; round++) work(text);
  console.log(JSON.stringify([(performance.now() - start) / rounds, peak]));
} else {
  const { site } = await import('./stage.ts');
  const files = [4, 40].map((size) => join(site, `${size}.xml`));
  [4, 40].forEach((size, index) => writeFileSync(files[index], records(size)));
  for (const name of Object.keys(WORK)) {
    const options = { env: { ...process.env, BENCH_WORK: name }, encoding: 'utf8' } as const;
    const measure = (file) =>
      JSON.parse(execFileSync(process.execPath, ['--import', 'tsx', 'e2e/bench/scaling.ts', file], options));
    const turns = [1, 2, 3].map(() => files.map(measure));
    const [small, large] = [0, 1].map((size) =>
      [0, 1].map((figure) => Math.min(...turns.map((turn) => turn[size][figure]))),
    );
    console.log(
      `| ${name} | ${Math.round(large[0])} ms at 40 MB | ${(large[0] / small[0]).toFixed(1)}× the time | ${(large[1] / small[1]).toFixed(1)}× the memory |`,
    );
  }
}
