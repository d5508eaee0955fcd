/**
 * Cuts a DOCTYPE into tokens. What a declaration says depends on parameter entities, so the DTD reader
 * reads the inside of each.
 */
import { fix } from '../diagnostics/diagnostic.ts';
import { CLOSE_BRACKET, GREATER, isQuote, LESS, OPEN_BRACKET, PERCENT, SEMICOLON } from '../text/characters.ts';
import { insert, replace } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import { type Cursor, END } from './cursor.ts';
import { checkCharacters } from './legal-characters.ts';
import type { Scanned } from './tags.ts';
import { Kind } from './tokens.ts';

/** The end of the markup that holds `at`: after its `>` or `opener`, or before a `<` that shows it was left open. */
function markupEnd(cursor: Cursor, start: number, opener?: number): number {
  for (let at = start + 2; ; at++) {
    const code = cursor.code(at);
    if (code === GREATER || code === opener) return at + 1;
    if (code === END || code === LESS) return cursor.spaceStart(at, start);
    if (isQuote(code)) at = Math.max(at, cursor.find(cursor.text[at], at + 1));
  }
}

/** [28] doctypedecl, up to the `[` of its internal subset or else to its end. */
export function readDoctype(cursor: Cursor, start: number): Scanned {
  if (!cursor.has('<!DOCTYPE', start)) {
    const mend = fix('Write DOCTYPE', replace(start + 2, start + 9, 'DOCTYPE'));
    cursor.report('malformed-dtd', start, start + 9, 'In XML, `DOCTYPE` must be in capitals.', mend);
  }
  const end = markupEnd(cursor, start, OPEN_BRACKET);
  checkCharacters(cursor, start, end);
  return { kind: Kind.Doctype, end };
}

/** One token of [28b] intSubset, other than a comment or a processing instruction. */
export function readSubsetToken(cursor: Cursor, start: number): Scanned {
  const code = cursor.code(start);
  if (cursor.isSpace(start)) return { kind: Kind.Whitespace, end: cursor.spaceEnd(start) };
  if (code === CLOSE_BRACKET) {
    const next = cursor.spaceEnd(start + 1);
    if (cursor.code(next) === GREATER) return { kind: Kind.DoctypeEnd, end: next + 1 };
    cursor.report(
      'malformed-dtd',
      start,
      start + 1,
      'The DOCTYPE lacks its closing `>`.',
      fix('Add >', insert(start + 1, '>')),
    );
    return { kind: Kind.DoctypeEnd, end: start + 1 };
  }
  const nameEnd = code === PERCENT ? cursor.nameEnd(start + 1) : END;
  let kind = Kind.Error;
  let end = start + 1;
  if (nameEnd > start + 1 && cursor.code(nameEnd) === SEMICOLON) [kind, end] = [Kind.ParameterReference, nameEnd + 1];
  else if (cursor.has('<![', start)) {
    end = Math.max(cursor.find(']]>', start), start) + 3;
    cursor.report(
      'malformed-dtd',
      start,
      start + 3,
      'Conditional and CDATA sections cannot stand in the internal subset.',
    );
  } else if (cursor.has('<!', start)) [kind, end] = [Kind.MarkupDeclaration, markupEnd(cursor, start)];
  else {
    while (![END, LESS, CLOSE_BRACKET].includes(cursor.code(end))) end++;
    end = cursor.spaceStart(end, start);
    const message = `${quoted(cursor.text.slice(start, end))} is not a declaration, and only declarations can stand in a DTD.`;
    cursor.report('malformed-dtd', start, end, message);
  }
  if (kind !== Kind.Error) checkCharacters(cursor, start, end);
  return { kind, end };
}
