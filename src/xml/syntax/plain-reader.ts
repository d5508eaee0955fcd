import {
  AMPERSAND,
  BANG,
  BOM,
  EQUALS,
  GREATER,
  HASH,
  isQuote,
  isReferable,
  LESS,
  NAME,
  NAME_START,
  PLAIN_VALUE,
  QUOTE,
  SEMICOLON,
  SLASH,
  SPACE,
} from '../text/characters.ts';
import type { Cursor } from './cursor.ts';
import type { MarkupReader } from './markup.ts';
import { HASH_MASK, HASH_PRIME, type Name, type NameTable } from './names.ts';
import { PlainRuns } from './runs.ts';
import { Kind, type TokenTable } from './tokens.ts';

const NOT_PLAIN = -1;

const BLANKS = /[ \t\r\n]*/y;
const PREDEFINED_REFERENCE = /&(?:lt|gt|amp|quot|apos);/y;
const LOWER_X = 0x78;

/** Up to this many blanks, or characters of a value, are read faster by a loop than by a search. */
const SHORT_RUN = 20;
const MOST_ATTRIBUTE_GUESSES = 12;
/** Start tags that are never closed must not make the guesses for end tags grow with a stream. */
const MOST_OPEN = 1000;

/**
 * The scanner's short way, for sound tokens of plain characters, which are nearly all of any real document. At anything
 * else it stops, and leaves the token to `MarkupReader`.
 *
 * Text and long values are passed with `indexOf`. Since documents repeat themselves,
 * a name is first compared with the ones that stood in its place before. A wrong guess costs only time.
 */
export class PlainReader {
  private runs: PlainRuns;
  // Where the next `<`, `&` and `]]>` stand, or the text's length. Each is sought again only once it has been passed.
  private less = -1;
  private ampersand = -1;
  private cdataEnd = -1;
  /** The last `&` that was passed inside a value. */
  private passedInValue = -1;
  /** The code point of the character reference that was read last. */
  private referred = 0;
  private latestEntity: Name | undefined;
  /** The name in the latest tag, and whether that tag ended its element. */
  private latest: Name | undefined;
  private hasEnded = false;
  private readonly open: Name[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly tokens: TokenTable,
    private readonly names: NameTable,
    private readonly markup: MarkupReader,
  ) {
    this.runs = new PlainRuns(cursor.text, cursor.source.dialect);
  }

  /** Catches up with a change of the cursor's text or version. */
  restart(): void {
    this.runs = new PlainRuns(this.cursor.text, this.cursor.source.dialect);
    this.less = this.ampersand = this.cdataEnd = this.passedInValue = -1;
  }

  /** Adds tokens from `start` on, until one is not plain or the table has `stop` of them. Returns where it has come to. */
  read(start: number, stop: number): number {
    const { tokens } = this;
    const { text, classes } = this.cursor;
    // Stopping short of the end keeps every read in bounds, which the optimiser needs. The last tag goes the careful way.
    const limit = text.length - 3;
    let at = start;
    if (at === 0 && text.charCodeAt(0) === BOM) return at;
    while (at < limit && tokens.count < stop) {
      const code = text.charCodeAt(at);
      let end: number;
      if (code === LESS) {
        const second = text.charCodeAt(at + 1);
        if (second === SLASH) end = this.endTag(text, classes, at, limit);
        else end = second === BANG ? this.section(text, at, limit) : this.startTag(text, classes, at, limit);
      } else if (code === AMPERSAND) end = this.reference(text, classes, at, limit);
      else end = this.characters(text, classes, at, limit, code);
      if (end === NOT_PLAIN) {
        // It may turn out to be no tag, and the references in its values are then those of a text.
        if (this.passedInValue > at) this.ampersand = this.passedInValue = -1;
        break;
      }
      at = end;
    }
    return at;
  }

  private characters(text: string, classes: Uint8Array, start: number, limit: number, first: number): number {
    const blanks =
      classes[first] & SPACE ? blanksEnd(text, classes, start + 1, Math.min(limit, start + SHORT_RUN)) : start;
    if (text.charCodeAt(blanks) === LESS) {
      this.tokens.add(Kind.Whitespace, blanks, 0);
      return blanks;
    }
    if (this.less < start) this.less = find(text, '<', start);
    if (this.ampersand < start) this.ampersand = find(text, '&', start);
    const end = Math.min(this.less, this.ampersand);
    if (end > limit || !this.runs.covers(start, end)) return NOT_PLAIN;
    if (blanks === end || (classes[text.charCodeAt(blanks)] & SPACE && isBlank(text, blanks, end)))
      this.tokens.add(Kind.Whitespace, end, 0);
    else {
      if (this.cdataEnd < start) this.cdataEnd = find(text, ']]>', start);
      if (this.cdataEnd < end) return NOT_PLAIN;
      this.tokens.add(Kind.Text, end, 0);
    }
    return end;
  }

  private reference(text: string, classes: Uint8Array, start: number, limit: number): number {
    if (text.charCodeAt(start + 1) === HASH) {
      const end = this.characterReferenceEnd(text, start, limit);
      if (end !== NOT_PLAIN) this.tokens.add(Kind.CharacterReference, end, this.referred);
      return end;
    }
    const guess = this.latestEntity;
    const name = standsAt(text, classes, start + 1, limit, guess) ? guess : this.name(text, classes, start + 1, limit);
    if (name === undefined) return NOT_PLAIN;
    const end = start + name.text.length + 2;
    if (text.charCodeAt(end - 1) !== SEMICOLON) return NOT_PLAIN;
    this.latestEntity = name;
    this.tokens.add(Kind.EntityReference, end, name.id);
    return end;
  }

  /** At `&#`. Sets `referred`. */
  private characterReferenceEnd(text: string, start: number, limit: number): number {
    const base = text.charCodeAt(start + 2) === LOWER_X ? 16 : 10;
    let point = 0;
    for (let at = start + (base === 16 ? 3 : 2); at < limit && point <= 0x10ffff; at++) {
      const code = text.charCodeAt(at);
      if (code === SEMICOLON) return isReferable((this.referred = point), this.cursor.version) ? at + 1 : NOT_PLAIN;
      const digit = code <= 0x39 ? code - 0x30 : code >= 0x41 ? (code | 0x20) - 0x57 : -1;
      if (digit < 0 || digit >= base) break;
      point = point * base + digit;
    }
    return NOT_PLAIN;
  }

  /** A comment or a CDATA section. */
  private section(text: string, start: number, limit: number): number {
    const isComment = text.slice(start, start + 4) === '<!--';
    let close: number;
    if (isComment) close = find(text, '--', start + 4);
    else if (text.slice(start, start + 9) !== '<![CDATA[' || this.cursor.unclosedSections?.has(start)) return NOT_PLAIN;
    else close = this.cdataEnd < start ? (this.cdataEnd = find(text, ']]>', start)) : this.cdataEnd;
    if (close > limit || text.charCodeAt(close + 2) !== GREATER || !this.runs.covers(start, close)) return NOT_PLAIN;
    this.tokens.add(isComment ? Kind.Comment : Kind.Cdata, close + 3, 0);
    return close + 3;
  }

  /** The name at `start`, when no guess was right. */
  private name(text: string, classes: Uint8Array, start: number, limit: number): Name | undefined {
    let at = start;
    let code = text.charCodeAt(at);
    if (!(classes[code] & NAME_START)) return undefined;
    let hash = this.names.seed;
    do {
      hash = Math.imul(hash ^ code, HASH_PRIME);
      code = text.charCodeAt(++at);
    } while (classes[code] & NAME && at < limit);
    return at >= limit ? undefined : this.names.internHashed(text.slice(start, at), hash & HASH_MASK);
  }

  private endTag(text: string, classes: Uint8Array, start: number, limit: number): number {
    let name = this.open.pop();
    let at = start + 2 + (name === undefined ? 0 : name.text.length);
    if (name === undefined || at >= limit || text.charCodeAt(at) !== GREATER || !isSpeltAt(text, start + 2, name)) {
      name = this.name(text, classes, start + 2, limit);
      if (name === undefined) return NOT_PLAIN;
      at = blanksEnd(text, classes, start + 2 + name.text.length, limit);
      if (text.charCodeAt(at) !== GREATER) return NOT_PLAIN;
    }
    this.latest = name;
    this.hasEnded = true;
    this.tokens.add(Kind.EndTag, at + 1, name.id);
    return at + 1;
  }

  private elementName(text: string, classes: Uint8Array, start: number, limit: number): Name | undefined {
    if (this.latest === undefined) return this.name(text, classes, start, limit);
    const { followers } = this.latest;
    const slot = this.hasEnded ? 2 : 0;
    const guess = followers[slot];
    if (standsAt(text, classes, start, limit, guess)) return guess;
    const second = followers[slot + 1];
    followers[slot + 1] = guess;
    return (followers[slot] = standsAt(text, classes, start, limit, second)
      ? second
      : this.name(text, classes, start, limit));
  }

  private startTag(text: string, classes: Uint8Array, start: number, limit: number): number {
    const name = this.elementName(text, classes, start + 1, limit);
    if (name === undefined) return NOT_PLAIN;
    let at = start + 1 + name.text.length;
    let code = text.charCodeAt(at);
    if (classes[code] & SPACE) {
      at = this.attributes(text, classes, at, limit, name.attributeGuesses);
      if (at === NOT_PLAIN) return NOT_PLAIN;
      code = text.charCodeAt(at);
    }
    const isEmpty = code === SLASH;
    if (isEmpty) code = text.charCodeAt(++at);
    if (code !== GREATER) return NOT_PLAIN;
    this.tokens.add(isEmpty ? Kind.EmptyTag : Kind.StartTag, at + 1, name.id);
    this.latest = name;
    this.hasEnded = isEmpty;
    if (isEmpty) return at + 1;
    if (this.open.length < MOST_OPEN) this.open.push(name);
    this.markup.acceptStartTag(name);
    return at + 1;
  }

  /** From the blank after an element's name. Returns where the tag goes on after them. */
  private attributes(text: string, classes: Uint8Array, start: number, limit: number, guesses: Name[]): number {
    let at = start;
    let next = 0;
    do {
      let code = text.charCodeAt(++at);
      if (classes[code] & SPACE) code = text.charCodeAt((at = blanksEnd(text, classes, at, limit)));
      if (!(classes[code] & NAME_START) || at >= limit) break;

      // The guesses are in the order in which they were first seen, so the right one is mostly the next.
      let name: Name | undefined;
      for (let left = guesses.length; left > 0 && name === undefined; left--, next++) {
        if (next >= guesses.length) next = 0;
        const guess = guesses[next];
        if (guess.units[0] === code && standsAt(text, classes, at, limit, guess)) name = guess;
      }
      if (name === undefined) {
        name = this.name(text, classes, at, limit);
        if (name === undefined) return NOT_PLAIN;
        if (guesses.length < MOST_ATTRIBUTE_GUESSES) next = guesses.push(name);
      }

      let open = at + name.text.length;
      if (
        text.charCodeAt(open) !== EQUALS &&
        text.charCodeAt((open = blanksEnd(text, classes, open, limit))) !== EQUALS
      )
        return NOT_PLAIN;
      let quote = text.charCodeAt(++open);
      if (!isQuote(quote) && !isQuote((quote = text.charCodeAt((open = blanksEnd(text, classes, open, limit))))))
        return NOT_PLAIN;
      let close = open + 1;
      const stop = Math.min(limit, close + SHORT_RUN);
      while (classes[(code = text.charCodeAt(close))] & PLAIN_VALUE && close < stop) close++;
      if (code !== quote) close = this.valueEnd(text, close, quote, limit);
      if (close === NOT_PLAIN || close >= limit) return NOT_PLAIN;
      this.tokens.addPlainAttribute(name.id, at, open + 1, close);
      at = close + 1;
    } while (classes[text.charCodeAt(at)] & SPACE);
    return at;
  }

  private valueEnd(text: string, start: number, quote: number, limit: number): number {
    if (this.less < start) this.less = find(text, '<', start);
    const close = text.indexOf(quote === QUOTE ? '"' : "'", start);
    if (close < 0 || close >= limit || close > this.less) return NOT_PLAIN;
    if (this.ampersand < start) this.ampersand = find(text, '&', start);
    for (; this.ampersand < close; this.ampersand = find(text, '&', this.ampersand + 1))
      if (!this.isPlainInValue(text, (this.passedInValue = this.ampersand), limit)) return NOT_PLAIN;
    return this.runs.covers(start, close) ? close : NOT_PLAIN;
  }

  /** A character reference is, and so are the five predefined ones. */
  private isPlainInValue(text: string, start: number, limit: number): boolean {
    if (text.charCodeAt(start + 1) === HASH) return this.characterReferenceEnd(text, start, limit) !== NOT_PLAIN;
    PREDEFINED_REFERENCE.lastIndex = start;
    return PREDEFINED_REFERENCE.test(text);
  }
}

function find(text: string, needle: string, from: number): number {
  const found = text.indexOf(needle, from);
  return found < 0 ? text.length : found;
}

function isSpeltAt(text: string, start: number, { units }: Name): boolean {
  for (let index = 0; index < units.length; index++) if (text.charCodeAt(start + index) !== units[index]) return false;
  return true;
}

function standsAt(text: string, classes: Uint8Array, start: number, limit: number, name: Name | undefined): boolean {
  if (name === undefined) return false;
  const end = start + name.text.length;
  return end < limit && !(classes[text.charCodeAt(end)] & NAME) && isSpeltAt(text, start, name);
}

function blanksEnd(text: string, classes: Uint8Array, start: number, limit: number): number {
  let at = start;
  while (at < limit && classes[text.charCodeAt(at)] & SPACE) at++;
  return at;
}

function isBlank(text: string, start: number, end: number): boolean {
  BLANKS.lastIndex = start;
  BLANKS.test(text);
  return BLANKS.lastIndex === end;
}
