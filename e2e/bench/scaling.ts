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
  const time = () => {
    const start = performance.now();
    work(text);
    return performance.now() - start;
  };
  const [first, peak] = [time(), process.resourceUsage().maxRSS * 1024 - floor];
  console.log(JSON.stringify([Math.min(first, time(), time()), peak]));
} else {
  const { site } = await import('./stage.ts');
  const files = [4, 40].map((size) => join(site, `${size}.xml`));
  [4, 40].forEach((size, index) => writeFileSync(files[index], records(size)));
  for (const name of Object.keys(WORK)) {
    const options = { env: { ...process.env, BENCH_WORK: name }, encoding: 'utf8' } as const;
    const [small, large] = files.map((file) =>
      JSON.parse(execFileSync(process.execPath, ['--import', 'tsx', 'e2e/bench/scaling.ts', file], options)),
    );
    console.log(
      `| ${name} | ${Math.round(large[0])} ms at 40 MB | ${(large[0] / small[0]).toFixed(1)}× the time | ${(large[1] / small[1]).toFixed(1)}× the memory |`,
    );
  }
}
