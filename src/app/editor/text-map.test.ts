import fc from 'fast-check';
import { expect, it } from 'vitest';
import { applyEdits } from '../../xml/text/edits.ts';
import { complete } from '../../xml/tree/tree.ts';
import { Pieces } from '../session/pieces.ts';
import { TextMap, withLineFeeds } from './text-map.ts';

const textsOf = (...parts) => fc.array(fc.constantFrom(...parts)).map((each) => each.join(''));
const texts = textsOf('a', 'b', '\r', '\n', '\r\n');
const marked = textsOf('a', '😀', '\ufeff', '\r', '\n', '\r\n');
const mapOf = (text, size = 3, take = () => {}) => complete(TextMap.read(new Pieces([text]), size, take));
const shownOf = (text) => withLineFeeds(text.replace(/^\ufeff/, ''));
const offsets = (map) => Array.from({ length: map.shownLength + 1 }, (_, at) => map.toReal(at));

/** Edits that do not overlap, from gaps and lengths. */
function editsIn(text, plan) {
  let at = 0;
  return plan.map(([gap, length, inserted]) => {
    const start = Math.min(text.length, at + gap);
    return { start, end: (at = Math.min(text.length, start + length)), text: inserted };
  });
}

it('keeps the real text and the shown text in step through any typing', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('', '\ufeff'),
      texts,
      fc.array(fc.tuple(fc.nat(), fc.nat(3), texts)),
      (bom, text, edits) => {
        let map = mapOf(bom + text);
        let shown = withLineFeeds(text);
        for (const [where, length, inserted] of edits) {
          const start = where % (shown.length + 1);
          const end = Math.min(shown.length, start + length);
          map = map.with([map.keepingLines({ start: map.toReal(start), end: map.toReal(end), text: inserted })]);
          shown = shown.slice(0, start) + withLineFeeds(inserted) + shown.slice(end);
          expect([shownOf(map.text), map.shownLength]).toEqual([shown, shown.length]);
          for (let at = 0; at <= shown.length; at++) expect(map.toShown(map.toReal(at))).toBe(at);
        }
      },
    ),
  ));

it('reads a text in chunks of any size, and splits no line end or character', () =>
  fc.assert(
    fc.property(marked, fc.integer({ min: 1, max: 6 }), (text, size) => {
      const chunks = [];
      const map = mapOf(text, size, (chunk) => chunks.push(chunk));
      expect(chunks.join('')).toBe(withLineFeeds(text));
      expect(chunks.every((chunk) => chunk.isWellFormed())).toBe(true);
      expect(offsets(map)).toEqual(offsets(mapOf(text, 1000)));
    }),
  ));

it('turns any edits of the real text into edits of the shown text', () =>
  fc.assert(
    fc.property(marked, fc.array(fc.tuple(fc.nat(4), fc.nat(2), marked), { maxLength: 4 }), (text, plan) => {
      const edits = editsIn(text, plan);
      const map = mapOf(text);
      const edited = map.with(edits);
      expect(edited.text).toBe(applyEdits(text, edits));
      expect(offsets(edited)).toEqual(offsets(mapOf(edited.text)));
      expect(applyEdits(shownOf(text), map.shownEdits(edits, edited))).toBe(shownOf(edited.text));
    }),
    { numRuns: 3000 },
  ));

it('edits and reads a text of many pieces like a string', () =>
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.tuple(fc.nat(90_000), fc.nat(70_000), texts), { maxLength: 4 }), { maxLength: 6 }),
      fc.nat(200_000),
      (rounds, from) => {
        let text = Array.from({ length: 60_000 }, (_, index) => index).join(' ');
        let pieces = new Pieces([text]);
        for (const plan of rounds) {
          const edits = editsIn(text, plan);
          expect(pieces.with(edits).with(pieces.inverseOf(edits)).text === text).toBe(true);
          [text, pieces] = [applyEdits(text, edits), pieces.with(edits)];
          expect(pieces.text === text && pieces.slice(from, from + 99_000) === text.slice(from, from + 99_000)).toBe(
            true,
          );
        }
      },
    ),
  ));

it('keeps mixed line ends through a replacement of many lines, as Replace All makes', () => {
  const text = 'a\r\nb\nc\rd\ne';
  const span = { start: 0, end: text.length };
  expect(mapOf(text).withLineEnds('A\nB\nC\nD\nE', span)).toBe(text.toUpperCase());
  expect(mapOf(text).withLineEnds('A\nB\nC\n\nE', span)).toBe('A\r\nB\nC\r\n\nE');
  expect(mapOf('a\r\nb').withLineEnds('x\ny', { start: 0, end: 0 })).toBe('x\r\ny');
});
