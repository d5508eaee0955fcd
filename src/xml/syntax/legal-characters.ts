import { fix, guessed } from '../diagnostics/diagnostic.ts';
import { codePointLabel, isHighSurrogate, isLowSurrogate, isReferable, LEGAL } from '../text/characters.ts';
import { isBadByte } from '../text/decode.ts';
import { remove, replace } from '../text/edits.ts';
import type { Cursor } from './cursor.ts';
import { plainLength } from './runs.ts';

const CONTROL_NAMES: Partial<Record<number, string>> = {
  0x00: 'a null character',
  0x07: 'a bell character',
  0x08: 'a backspace',
  0x0b: 'a vertical tab',
  0x0c: 'a form feed',
  0x1a: 'an end-of-file mark',
  0x1b: 'an escape character',
};

export function describeCharacter(code: number): string {
  if (code > 0x10ffff) return 'a number past the end of Unicode';
  const isHalf = isHighSurrogate(code) || isLowSurrogate(code);
  const kind = isHalf ? 'half of a surrogate pair' : code < 0xa0 ? 'a control character' : 'a noncharacter';
  return `${codePointLabel(code)}, ${CONTROL_NAMES[code] ?? kind}`;
}

/** How many units the legal character at `at` takes, or 0. */
function legalUnits(cursor: Cursor, at: number): number {
  const code = cursor.text.charCodeAt(at);
  if (cursor.classes[code] & LEGAL) return 1;
  return isHighSurrogate(code) && isLowSurrogate(cursor.code(at + 1)) ? 2 : 0;
}

/** [2] Char. Steps over one character, or over a run of illegal ones, which is one problem. */
export function passCharacter(cursor: Cursor, start: number, limit: number, referable = false): number {
  const units = legalUnits(cursor, start);
  if (units > 0) return start + units;
  const code = cursor.text.charCodeAt(start);
  const sameSort = (at: number) => isBadByte(cursor.code(at)) === isBadByte(code);
  let end = start + 1;
  while (end < limit && sameSort(end) && legalUnits(cursor, end) === 0) end++;
  if (isBadByte(code) && cursor.source.encoding) {
    // The driver words this one, and reports only the first in each file.
    cursor.report('undecodable-byte', start, end, '');
  } else if (referable && isReferable(code, cursor.version)) {
    const reference = `&#x${code.toString(16).toUpperCase()};`;
    const message = `XML 1.1 allows ${describeCharacter(code)}, only as a character reference.`;
    cursor.report(
      'illegal-character',
      start,
      start + 1,
      message,
      fix(`Write ${reference}`, replace(start, start + 1, reference)),
    );
    return start + 1;
  } else if (!cursor.reportsUnworded()) {
    const more = end - start > 1 ? ` ${end - start - 1} more such characters follow it.` : '';
    const what = end - start > 1 ? `these ${end - start} characters` : codePointLabel(code);
    const fixes = [fix(`Remove ${what}`, remove(start, end)), fix('Replace with a space', replace(start, end, ' '))];
    // A vertical tab or a form feed is a word processor's line break.
    const partsWords = /^[^\s>][\v\f]+[^\s<]$/.test(
      cursor.text.slice(Math.max(0, start - 1), end) + cursor.ahead(end, 1),
    );
    const message = `XML does not allow ${describeCharacter(code)}.${more}`;
    cursor.report(
      'illegal-character',
      start,
      end,
      message,
      ...guessed(partsWords ? fixes.toReversed() : fixes, partsWords),
    );
  }
  return end;
}

export function checkCharacters(cursor: Cursor, start: number, end: number): void {
  const { text, classes } = cursor;
  for (
    let at = end - start > 32 ? start + plainLength(text.slice(start, end), cursor.source.dialect) : start;
    at < end;
  )
    at = classes[text.charCodeAt(at)] & LEGAL ? at + 1 : passCharacter(cursor, at, end);
}
