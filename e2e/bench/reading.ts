/** Parses and then reads every text and attribute, in Node. Our parse is lazy and txml's is not, so this is the even race. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse as txml } from 'txml';

function readOurs(node): number {
  let length = 0;
  for (const attribute of node.attributes) length += attribute.text.length;
  for (const child of node.children)
    length += child.type === 'element' ? readOurs(child) : child.type === 'text' ? child.text.length : 0;
  return length;
}

function readTheirs(nodes): number {
  let length = 0;
  for (const node of nodes) {
    if (typeof node === 'string') length += node.length;
    else {
      for (const name in node.attributes) length += node.attributes[name]?.length ?? 0;
      length += readTheirs(node.children);
    }
  }
  return length;
}

if (process.env.BENCH_WORK) {
  const { parse } = await import(pathToFileURL(resolve('dist/lib/xml/index.js')).href);
  const work = {
    xylem: (text) => readOurs(parse(text)),
    txml: (text) => readTheirs(txml(text, { selfClosingTags: [] })),
  }[process.env.BENCH_WORK];
  const speeds = process.argv.slice(2).map((file) => {
    const bytes = readFileSync(file);
    const text = bytes.toString();
    const times = Array.from({ length: 12 }, () => {
      const start = performance.now();
      if (!(work(text) > 0)) throw new Error(`Nothing was read of ${file}.`);
      return performance.now() - start;
    });
    return bytes.length / 1000 / times.slice(3).toSorted((a, b) => a - b)[4];
  });
  console.log(JSON.stringify(speeds));
} else {
  const { files, geometricMean, median, site } = await import('./stage.ts');
  const measure = (name) => {
    const options = { env: { ...process.env, BENCH_WORK: name }, encoding: 'utf8' } as const;
    const args = ['--import', 'tsx', 'e2e/bench/reading.ts', ...files.map((file) => join(site, 'files', file))];
    return geometricMean(JSON.parse(execFileSync(process.execPath, args, options)));
  };
  const turns = [1, 2, 3].map(() => ['xylem', 'txml'].map(measure));
  const [ours, theirs] = [0, 1].map((side) => median(turns.map((turn) => turn[side])));
  console.log(
    `| Parse and read every value, in Node ${process.versions.node} | ${ours.toFixed(0)} | txml | ${theirs.toFixed(0)} | ${(ours / theirs).toFixed(2)}× |`,
  );
}
