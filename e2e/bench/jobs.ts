/** Whole jobs on the command line, on files of about 40 MB, beside xsltproc and xmllint where those are installed. */
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { records } from './records.ts';
import { median, site } from './stage.ts';

const ROUNDS = 7;

function softwareList(): string {
  const text = readFileSync(join(testData('corpus'), 'records-mame.xml'), 'utf8');
  const [start, end] = [text.indexOf('<software '), text.lastIndexOf('</softwarelist>')];
  return text.slice(0, start) + text.slice(start, end).repeat(15) + text.slice(end);
}

const INPUTS = [
  {
    name: 'Generated',
    make: () => records(40),
    record: '/export/row',
    columns: ['@id', 'name', 'price'],
    drop: 'note',
  },
  {
    name: 'Real',
    make: softwareList,
    record: '/*/software',
    columns: ['@name', 'description', 'year'],
    drop: 'publisher',
  },
].slice(0, hasTestData ? 2 : 1);

function saved(name: string, content: string | object): string {
  writeFileSync(join(site, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(site, name);
}

const reportsPeak = saved('peak.cjs', `process.on('exit', () => console.error(process.resourceUsage().maxRSS));`);
const xylem = (...args: string[]) => [process.execPath, '--require', reportsPeak, 'dist/lib/cli/main.js', ...args];
const isInstalled = (program: string) => !spawnSync(program, ['--version']).error;

function measure([program, ...args]: string[]) {
  const output = openSync(join(site, 'output'), 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', output, 'pipe'], encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (status !== 0 || stderr.includes('matched nothing')) throw new Error(`${args.join(' ')}: ${stderr}`);
  return { seconds, peak: Number(stderr) * 1024 };
}

for (const { name, make, record, columns, drop } of INPUTS) {
  const file = saved('job.xml', make());
  const output = { mode: 'csv', record, columns: columns.map((path) => [path, path]) };
  const steps = [
    { step: 'drop', match: `//${drop}` },
    { step: 'rename', match: `//${columns[2]}`, to: 'other' },
  ];
  const cells = columns.map((path) => `<value-of select="${path}"/>`).join('<text>,</text>');
  const stylesheet = `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform"><output method="text"/>
    <template match="/"><for-each select="${record}">${cells}<text>&#10;</text></for-each></template></stylesheet>`;
  const races = [
    [
      '`xylem run` to three CSV columns',
      xylem('run', saved('csv.json', { version: 1, steps: [], output }), file),
      'xsltproc',
      ['xsltproc', '--novalid', saved('csv.xsl', stylesheet), file],
    ],
    ['`xylem format`', xylem('format', file), 'xmllint', ['xmllint', '--format', file]],
    [
      'A drop and a rename',
      xylem('run', saved('edit.json', { version: 1, steps }), file),
      '`xylem check`',
      xylem('check', file),
    ],
  ] as const;
  for (const [job, ours, peer, theirs] of races) {
    const sides = isInstalled(theirs[0]) ? [ours, [...theirs]] : [ours];
    const turns = Array.from({ length: ROUNDS }, () => sides.map(measure));
    const [time, peerTime] = sides.map((_, side) => median(turns.map((turn) => turn[side].seconds)));
    const peak = Math.max(...turns.map(([own]) => own.peak));
    const memory = `${(peak / 2 ** 20).toFixed(0)} MB, ${(peak / statSync(file).size).toFixed(1)}× the file`;
    const beside = peerTime ? `${peerTime.toFixed(2)} s | ${(time / peerTime).toFixed(2)}× its time` : 'not installed';
    console.log(`| ${job} | ${name} | ${time.toFixed(2)} s | ${memory} | ${peer} | ${beside} |`);
  }
}
