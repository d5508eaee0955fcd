import fc from 'fast-check';
import { expect, it } from 'vitest';
import { complete } from '../../../xml/tree/tree.ts';
import { Pieces } from '../../session/pieces.ts';
import { around, differences, GAP } from './excerpts.ts';

const piecesOf = (texts) => texts.map((text) => new Pieces([text]));
const pageOf = (texts, number = 0) => complete(differences(piecesOf(texts), number));
const labels = (rows) => rows.map((row) => (row === GAP ? '⋯' : `${row.line}:${row.text}`));
const LINES = Array.from({ length: 30_000 }, (_, index) => `<a n="${index + 1}"/>`);

it('gives the changed lines with three on each side, under their own numbers', () => {
  const { sides, isLast } = pageOf([LINES.join('\n'), LINES.toSpliced(20_000, 1, 'x', 'y').join('\r\n')]);
  const kept = (from, shift) => [0, 1, 2].map((k) => `${from + k + shift}:${LINES[from + k - 1]}`);
  expect(isLast).toBe(true);
  expect(sides.map(labels)).toEqual([
    ['⋯', ...kept(19_998, 0), '20001:<a n="20001"/>', ...kept(20_002, 0)],
    ['⋯', ...kept(19_998, 0), '20001:x', '20002:y', ...kept(20_002, 1)],
  ]);
});

it('finds no difference in line ends or a byte order mark', () =>
  expect(pageOf([`\ufeff${LINES.join('\r\n')}`, LINES.join('\r')]).sides).toEqual([[], []]));

it('finds a small change in one long line', () => {
  const text = LINES.join('');
  const { sides } = pageOf([text, text.replace('"25000"', '"more than before"')]);
  expect(sides.map((rows) => rows.length)).toEqual([8, 8]);
  expect(sides[1][4]).toEqual({
    text: '<a n="more than before"/> ⋯',
    line: 1,
    column: text.indexOf('<a n="25000"') + 1,
  });
});

it('leaves out only lines that are the same, over all its pages', () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3000), fc.nat(300), fc.nat(300)), { maxLength: 12 }), (changes) => {
      const before = LINES.slice(0, 3000);
      const after = changes.reduce(
        (lines, [at, removed, added]) => lines.toSpliced(at, removed, ...LINES.slice(5000, 5000 + added)),
        before,
      );
      const shown = [new Set(), new Set()];
      for (let number = 0, isLast = false; !isLast; number++) {
        const page = pageOf([before.join('\n'), after.join('\n')], number);
        page.sides.forEach((rows, side) => rows.forEach(({ line }) => shown[side].add(line)));
        isLast = page.isLast;
      }
      const hidden = [before, after].map((lines, side) => lines.filter((_, index) => !shown[side].has(index + 1)));
      expect(hidden[0]).toEqual(hidden[1]);
    }),
    { numRuns: 30 },
  ));

it('gives the rows around a place on each side', () => {
  const places = [
    { line: 9000, column: 3 },
    { line: 1, column: LINES.slice(0, 8999).join('').length + 3 },
  ];
  const { sides } = complete(around(piecesOf([LINES.join('\n'), LINES.join('')]), places));
  expect(sides.map((rows) => rows[3].text)).toEqual([LINES[8999], `${LINES[8999]} ⋯`]);
});

it('tells a cut in a long line from a line end', () =>
  expect(pageOf([LINES.join('\n'), LINES.join('')]).sides[0][0].text).toBe(LINES[0]));

it('comes together again after a long insertion, among records that look alike', () => {
  const records = Array.from({ length: 3000 }, (_, index) => `<r>\n<n>${index}</n>\n</r>`);
  const texts = [
    records,
    [...records.slice(0, 9), ...records.slice(0, 400).map((each) => each.replace('<n>', '<n>x')), ...records.slice(9)],
  ];
  const last = pageOf(
    texts.map((each) => each.join('\n')),
    99,
  );
  expect(last.isLast).toBe(true);
  expect(last.sides.map((rows) => rows.at(-1).line)).toEqual([31, 1231]);
});

it('pages through texts that have no line in common', () => {
  const lines = Array.from({ length: 60_000 }, (_, index) => `${index}`);
  const { sides, isLast } = pageOf([lines.join('\n'), ` ${lines.join('\n ')}`], 3);
  expect([isLast, ...sides.map(([{ line }]) => line)]).toEqual([false, 601, 601]);
});
