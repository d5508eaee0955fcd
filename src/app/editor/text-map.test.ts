import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TextMap, withLineFeeds } from './text-map.ts';

const texts = fc.array(fc.constantFrom('a', 'b', '\r', '\n', '\r\n')).map((parts) => parts.join(''));

it('keeps the real text and the shown text in step through any edits', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('', '\ufeff'),
      texts,
      fc.array(fc.tuple(fc.nat(), fc.nat(3), texts)),
      (bom, text, edits) => {
        const map = new TextMap(bom + text);
        let shown = withLineFeeds(text);
        for (const [where, length, inserted] of edits) {
          const start = where % (shown.length + 1);
          const end = Math.min(shown.length, start + length);
          map.apply([map.keepingLines({ start: map.toReal(start), end: map.toReal(end), text: inserted })]);
          shown = shown.slice(0, start) + withLineFeeds(inserted) + shown.slice(end);
          expect([map.shown, map.shownLength]).toEqual([shown, shown.length]);
          for (let at = 0; at <= shown.length; at++) expect(map.toShown(map.toReal(at))).toBe(at);
        }
      },
    ),
  ));
