import { fix, guessed } from '../diagnostics/diagnostic.ts';
import { AMPERSAND, EQUALS, GREATER, isQuote, LESS, PLAIN_VALUE } from '../text/characters.ts';
import { type Edit, insert, remove, replace } from '../text/edits.ts';
import { type Cursor, END } from './cursor.ts';
import { passCharacter } from './legal-characters.ts';
import { PREDEFINED } from '../text/escapes.ts';
import { quoted } from '../text/wording.ts';
import { readReference } from './references.ts';

export interface Value {
  /** The span inside the quotes. */
  readonly start: number;
  readonly end: number;
  /** Where the tag goes on. */
  readonly next: number;
}

const CURLY_QUOTES = '“”„‘’‚«»″′`´';

export const isAnyQuote = (code: number): boolean => isQuote(code) || CURLY_QUOTES.includes(String.fromCharCode(code));

/** Whether a name, `=` and a quote stand at `at`. */
export function startsAttribute(cursor: Cursor, at: number): boolean {
  const nameEnd = cursor.nameEnd(at);
  const equals = cursor.spaceEnd(nameEnd);
  return nameEnd > at && cursor.code(equals) === EQUALS && isAnyQuote(cursor.code(cursor.spaceEnd(equals + 1)));
}

/** Whether the text at `at` is what follows a value in a sound tag. */
export function continuesTag(cursor: Cursor, at: number): boolean {
  const next = cursor.spaceEnd(at);
  return cursor.code(next) === GREATER || cursor.has('/>', next) || (next > at && startsAttribute(cursor, next));
}

/** Finds the extent of [10] AttValue at `at`, or of what the author meant as one. */
export function delimitValue(cursor: Cursor, at: number, name: string): Value {
  const code = cursor.code(at);
  if (isQuote(code)) return delimitQuoted(cursor, at, name);
  return (isAnyQuote(code) && delimitCurly(cursor, at, name)) || delimitUnquoted(cursor, at, name);
}

function delimitQuoted(cursor: Cursor, open: number, name: string): Value {
  const start = open + 1;
  const close = cursor.find(cursor.text[open], start);
  const asWritten = { start, end: close, next: close + 1 };
  if (close !== END && continuesTag(cursor, close + 1)) return asWritten;
  const limit = Math.min(cursor.findOrEnd('<', start), close === END ? Infinity : close);
  // In `a="1 b="2"` the second quote opens the next value, and in `a="<b c="2">"` it is part of this one.
  const swallowsName =
    close !== END && /\s[^\s=]+\s*=\s*$/.test(cursor.text.slice(Math.max(start, close - 100), close));
  const mayBeUnclosed = close === END || (cursor.text[start] !== '<' && (limit < close || swallowsName));
  const end = mayBeUnclosed ? likelyEnd(cursor, start, limit) : END;
  if (end !== END || close === END)
    return reportUnclosed(cursor, open, end === END ? cursor.spaceStart(limit, start) : end, name);
  return delimitWithInnerQuotes(cursor, open, close, name) ?? asWritten;
}

/** In `href=/a/b/>text` the last slash belongs to the address, since text follows the tag. */
function slashEndsAddress(cursor: Cursor, start: number, at: number): boolean {
  return cursor.has('/>', at) && cursor.text.slice(start, at).includes('/') && /^[^\s<]/.test(cursor.ahead(at + 2, 1));
}

/** The first place before `limit` at which the tag seems to go on. */
function likelyEnd(cursor: Cursor, start: number, limit: number): number {
  for (let at = start; at < limit; at = Math.max(at + 1, cursor.spaceEnd(at))) {
    if (continuesTag(cursor, at) && !slashEndsAddress(cursor, start, at)) return at;
  }
  return END;
}

function reportUnclosed(cursor: Cursor, open: number, end: number, name: string): Value {
  const quote = cursor.text[open];
  const start = open + 1;
  // In `"a = 'b'` the last apostrophe has a partner, and is part of the value.
  const isPaired =
    isQuote(cursor.code(end - 1)) && cursor.text.slice(start, end).split(cursor.text[end - 1]).length % 2 === 1;
  if (end > start && isAnyQuote(cursor.code(end - 1)) && !isPaired) {
    const message = `The value of ${quoted(name)} opens with \`${quote}\` but closes with ${quoted(cursor.text[end - 1])}.`;
    cursor.report('wrong-quotes', end - 1, end, message, fix(`Close it with ${quote}`, replace(end - 1, end, quote)));
    return { start, end: end - 1, next: end };
  }
  const message = `The value of ${quoted(name)} has no closing \`${quote}\`.`;
  cursor.report('unclosed-value', open, end, message, fix(`Add the closing ${quote}`, insert(end, quote)));
  return { start, end, next: end };
}

/** Whether the text after a value's closing quote is another attribute, however faulty. */
function precedesAttribute(cursor: Cursor, close: number): boolean {
  const name = cursor.spaceEnd(close + 1);
  const nameEnd = cursor.nameTokenEnd(name);
  const next = cursor.spaceEnd(nameEnd);
  if (nameEnd === name) return cursor.has('<!--', name) || startsAttribute(cursor, cursor.spaceEnd(name + 1));
  if (name === close + 1) return startsAttribute(cursor, name);
  // `b"2"` lacks its `=`, but in `size="5" wide"` the last quote ends the first value.
  if (isQuote(cursor.code(next))) return !continuesTag(cursor, next + 1);
  return cursor.code(next) === EQUALS || continuesTag(cursor, nameEnd);
}

/** For `title="The "Classic" kettle"`. */
function delimitWithInnerQuotes(cursor: Cursor, open: number, close: number, name: string): Value | undefined {
  const holdsMarkup = cursor.text[open + 1] === '<';
  const quote = cursor.text[open];
  if (!holdsMarkup && !cursor.has(quote, close + 1) && precedesAttribute(cursor, close)) return undefined;
  const escape = quote === '"' ? '&quot;' : '&apos;';
  const reach = cursor.ahead(close, 1024);
  const edits: Edit[] = [];
  for (let i = 0; i < reach.length && (holdsMarkup || !'<>'.includes(reach[i])); i++) {
    if (reach[i] !== quote) continue;
    const at = close + i;
    if (continuesTag(cursor, at + 1) && !(holdsMarkup && reach.lastIndexOf('<', i) >= reach.lastIndexOf('>', i))) {
      const message = `The value of ${quoted(name)} holds a \`${quote}\`, which ends it too early.`;
      const escaped = { title: `Write ${escape}`, edits };
      // After a digit it may stand for inches, and else it is likelier to be typed twice.
      const both = [fix(`Remove one ${quote}`, remove(close, at)), escaped];
      const fixes =
        i === 1
          ? guessed(/\d/.test(cursor.text[close - 1]) ? both.toReversed() : both)
          : guessed([escaped], /[=\r\n]/.test(reach.slice(0, i)) && !holdsMarkup);
      cursor.report('quote-in-value', close, close + 1, message, ...fixes);
      return { start: open + 1, end: at, next: at + 1 };
    }
    edits.push(replace(at, at + 1, escape));
  }
  return undefined;
}

/** Edits that put straight double quotes in place of `open` and `close`, whatever the value holds. */
function requote(cursor: Cursor, open: number, value: Value): Edit[] {
  const inner = [...cursor.text.slice(value.start, value.end).matchAll(/"/g)];
  const escapes = inner.map(({ index }) => replace(value.start + index, value.start + index + 1, '&quot;'));
  return [replace(open, value.start, '"'), ...escapes, replace(value.end, value.next, '"')];
}

function delimitCurly(cursor: Cursor, open: number, name: string): Value | undefined {
  const reach = cursor.ahead(open + 1).split('<', 1)[0];
  for (let i = 0; i < reach.length; i++) {
    const end = open + 1 + i;
    if (!isAnyQuote(reach.charCodeAt(i)) || !continuesTag(cursor, end + 1)) continue;
    const value = { start: open + 1, end, next: end + 1 };
    const message = `The value of ${quoted(name)} is in typographic quotes. XML needs straight ones.`;
    const mend = { title: 'Use straight quotes', edits: requote(cursor, open, value) };
    cursor.report('wrong-quotes', open, end + 1, message, ...guessed([mend], /["=]/.test(reach.slice(0, i))));
    return value;
  }
  return undefined;
}

function delimitUnquoted(cursor: Cursor, start: number, name: string): Value {
  const reach = cursor.ahead(start);
  const escaped = /^\\"([^<"]*)\\"/.exec(reach);
  if (escaped) {
    const value = { start: start + 2, end: start + 2 + escaped[1].length, next: start + escaped[0].length };
    const message = `The quotes around the value of ${quoted(name)} have backslashes, as in a JSON string.`;
    cursor.report('wrong-quotes', start, value.next, message, {
      title: 'Remove the backslashes',
      edits: requote(cursor, start, value),
    });
    return value;
  }
  const close = reach.search(/["<>]|'(?=\s|\/?>)|(?<==\s*)'/);
  if (
    close >= 0 &&
    isQuote(reach.charCodeAt(close)) &&
    !/\s[^\s=]+\s*=\s*$/.test(reach.slice(Math.max(0, close - 100), close)) &&
    continuesTag(cursor, start + close + 1)
  ) {
    const message = `The value of ${quoted(name)} has no opening \`${reach[close]}\`.`;
    cursor.report(
      'unquoted-value',
      start,
      start + close + 1,
      message,
      fix(`Add the opening ${reach[close]}`, insert(start, reach[close])),
    );
    return { start, end: start + close, next: start + close + 1 };
  }
  const end = unquotedEnd(cursor, start);
  const value = { start, end, next: end };
  const edits = end > start ? requote(cursor, start, value) : [insert(start, '""')];
  const fixes = guessed([{ title: 'Add quotes', edits }], /^$|[\s"'\\`{]/.test(cursor.text.slice(start, end)));
  cursor.report('unquoted-value', start, end, `The value of ${quoted(name)} needs quotes.`, ...fixes);
  return value;
}

/** Further words on the line belong to the value unless `=` follows them: `title=Two words id="1"`. */
function unquotedEnd(cursor: Cursor, start: number): number {
  const stops = (at: number) =>
    [END, LESS, GREATER].includes(cursor.code(at)) ||
    cursor.isSpace(at) ||
    (cursor.has('/>', at) && !slashEndsAddress(cursor, start, at));
  let end = start;
  for (let word = start; ;) {
    let at = word;
    while (!stops(at)) at++;
    const next = cursor.spaceEnd(at);
    if (at === word || (word > start && cursor.text.slice(word, next + 1).includes('='))) return end;
    end = at;
    if (/[\r\n]/.test(cursor.text.slice(at, next))) return end;
    word = next;
  }
}

/** Checks what a value holds. Returns whether it refers to an entity that only a DTD could declare. */
export function checkValue(cursor: Cursor, start: number, end: number, name: string): boolean {
  const { text, classes } = cursor;
  const brackets: Edit[] = [];
  let refersToEntities = false;
  for (let at = start; at < end;) {
    const code = text.charCodeAt(at);
    if (classes[code] & PLAIN_VALUE) at++;
    else if (code === LESS) brackets.push(replace(at, ++at, '&lt;'));
    else if (code === AMPERSAND) {
      const reference = readReference(cursor, at);
      if (reference.type === 'entity' && !PREDEFINED.has(reference.name)) refersToEntities = true;
      at = reference.end;
    } else at = passCharacter(cursor, at, end, true);
  }
  if (brackets.length > 0) {
    const message = `The value of ${quoted(name)} holds a \`<\`, which no attribute value may.`;
    const holdsMarkup = /<[?%/\p{L}][^<]*>/u.test(
      text.slice(brackets[0].start, Math.min(end, brackets[0].start + 500)),
    );
    const fixes = guessed([{ title: 'Write &lt;', edits: brackets }], holdsMarkup);
    cursor.report('less-than-in-value', brackets[0].start, brackets[0].end, message, ...fixes);
  }
  return refersToEntities;
}
