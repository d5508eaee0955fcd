import {
  AMPERSAND,
  BOM,
  CLOSE_BRACKET,
  EQUALS,
  GREATER,
  isQuote,
  LESS,
  NAME,
  NAME_START,
  PLAIN_TEXT,
  PLAIN_VALUE,
  SEMICOLON,
  SLASH,
  SPACE,
  type Version,
} from '../text/characters.ts';
import type { Source } from '../text/source.ts';
import { Cursor } from './cursor.ts';
import { MarkupReader } from './markup.ts';
import { HASH_MASK, HASH_PRIME, type NameTable } from './names.ts';
import { textEnd, valueEnd } from './runs.ts';
import { Kind, TokenTable, TROUBLED } from './tokens.ts';
import { readXmlDeclaration } from './xml-declaration.ts';

/** Where an entity's content starts, and the version of the document that it is in. */
export interface EntityStart {
  readonly offset: number;
  readonly version: Version;
}

const NOT_PLAIN = -1;

/** A run that is longer than this is left to a regular expression. */
const SHORT_RUN = 16;

/**
 * Cuts a source into tokens. The loop here takes only plain text and plain tags, which are nearly all of any real
 * document. At anything else, sound or not, it hands the one token to `MarkupReader`.
 */
export class Scanner {
  readonly tokens: TokenTable;
  readonly cursor: Cursor;
  /** Where the next token starts, within the source's window. */
  at: number;
  private readonly markup: MarkupReader;
  private nameEnd = 0;
  // Documents repeat themselves, so each name is first taken for the one that stood in its place before. A wrong guess
  // costs only time. The tables hold ids plus one, and wrap around.
  /** Twice the id in the latest tag, and one more if that tag ended its element. */
  private latest = 0;
  private depth = 0;
  private readonly opened = new Int32Array(64);
  /** Elements by the tag before them, and from 1024 on, attributes by their element and the attribute before them. */
  private readonly guesses = new Int32Array(2048);

  constructor(
    private readonly source: Source,
    private readonly names: NameTable,
    entity?: EntityStart,
  ) {
    this.tokens = new TokenTable(source.text.length);
    this.cursor = new Cursor(source, entity?.version);
    this.markup = new MarkupReader(this.cursor, this.tokens, names, !entity);
    this.at = this.tokens.starts[0] = entity?.offset ?? 0;
  }

  /** Adds up to `count` tokens. Returns false when the text is used up, or more of it is needed. */
  scan(count: number): boolean {
    const { tokens, markup } = this;
    const { text } = this.cursor;
    const stop = tokens.count + count;
    // Stopping short of the end keeps every read in bounds, which the optimiser needs. The last tag goes the careful way.
    const limit = text.length - 3;
    let at = this.at;
    while (at < text.length && tokens.count < stop) {
      let end = NOT_PLAIN;
      if (!markup.inSubset && at < limit) {
        const { classes } = this.cursor;
        const code = text.charCodeAt(at);
        if (code !== LESS)
          end = code === AMPERSAND ? this.scanPlainReference(at) : this.scanPlainText(text, classes, at, limit);
        else if (text.charCodeAt(at + 1) === SLASH) end = this.scanPlainEndTag(text, classes, at, limit);
        else end = this.scanPlainTag(text, classes, at, limit);
      }
      if (end === NOT_PLAIN) end = this.scanCarefully(at);
      if (end === at) break;
      this.at = at = end;
    }
    return tokens.count >= stop;
  }

  /** Starts again at the front of a source whose window has moved. */
  restart(final: boolean): void {
    this.cursor.refresh();
    this.cursor.final = final;
    this.tokens.recycle();
    this.at = 0;
  }

  private scanPlainText(text: string, classes: Uint8Array, start: number, limit: number): number {
    let at = start;
    let code = text.charCodeAt(at);
    while (classes[code] & SPACE && at < limit) code = text.charCodeAt(++at);
    const blankEnd = at;
    const stop = Math.min(limit, at + SHORT_RUN);
    while (classes[code] & PLAIN_TEXT && at < stop) code = text.charCodeAt(++at);
    if (at === stop || code === CLOSE_BRACKET) code = text.charCodeAt((at = textEnd(text, at, limit)));
    if (code !== LESS && code !== AMPERSAND) return NOT_PLAIN;
    if (start === 0 && text.charCodeAt(0) === BOM) return NOT_PLAIN;
    this.tokens.add(at === blankEnd ? Kind.Whitespace : Kind.Text, at, 0);
    return at;
  }

  private scanPlainReference(start: number): number {
    const { text, classes } = this.cursor;
    const limit = text.length - 1;
    if (start >= limit || !(classes[text.charCodeAt(start + 1)] & NAME_START)) return NOT_PLAIN;
    let at = start + 1;
    while (at < limit && classes[text.charCodeAt(at)] & NAME) at++;
    if (text.charCodeAt(at) !== SEMICOLON) return NOT_PLAIN;
    this.tokens.add(Kind.EntityReference, at + 1, this.names.intern(text, start + 1, at).id);
    return at + 1;
  }

  /** The name at `start`, which is most often the one that was guessed. Sets `nameEnd`. */
  private scanName(text: string, classes: Uint8Array, start: number, limit: number, guess: number): number {
    const { names } = this;
    const { spellings, bounds } = names;
    let at = start;
    if (guess >= 0) {
      let from = bounds[guess];
      const to = bounds[guess + 1];
      if (start + to - from < limit) {
        while (from < to && text.charCodeAt(at) === spellings[from]) {
          from++;
          at++;
        }
        if (from === to && !(classes[text.charCodeAt(at)] & NAME)) {
          this.nameEnd = at;
          return guess;
        }
      }
    }
    return this.scanOtherName(text, classes, start, limit);
  }

  private scanOtherName(text: string, classes: Uint8Array, start: number, limit: number): number {
    let at = start;
    let code = text.charCodeAt(at);
    if (!(classes[code] & NAME_START)) return NOT_PLAIN;
    let hash = this.names.seed;
    do {
      hash = Math.imul(hash ^ code, HASH_PRIME);
      code = text.charCodeAt(++at);
    } while (classes[code] & NAME && at < limit);
    this.nameEnd = at;
    return at >= limit ? NOT_PLAIN : this.names.idOf(text, start, at, hash & HASH_MASK);
  }

  private scanPlainEndTag(text: string, classes: Uint8Array, start: number, limit: number): number {
    const name = this.scanName(text, classes, start + 2, limit, this.opened[(this.depth - 1) & 63] - 1);
    const at = this.nameEnd;
    if (name < 0 || text.charCodeAt(at) !== GREATER) return NOT_PLAIN;
    this.depth--;
    this.latest = name * 2 + 1;
    this.tokens.add(Kind.EndTag, at + 1, name);
    return at + 1;
  }

  private scanPlainTag(text: string, classes: Uint8Array, start: number, limit: number): number {
    const { tokens, guesses } = this;
    let slot = this.latest & 1023;
    const name = this.scanName(text, classes, start + 1, limit, guesses[slot] - 1);
    if (name < 0) return NOT_PLAIN;
    guesses[slot] = name + 1;
    let at = this.nameEnd;
    let code = text.charCodeAt(at);

    for (slot = name * 31; classes[code] & SPACE && at < limit;) {
      do code = text.charCodeAt(++at);
      while (classes[code] & SPACE && at < limit);
      if (!(classes[code] & NAME_START) || at >= limit) break;
      const attributeStart = at;
      slot = 1024 + (slot & 1023);
      const attribute = this.scanName(text, classes, at, limit, guesses[slot] - 1);
      if (attribute < 0) return NOT_PLAIN;
      guesses[slot] = attribute + 1;
      slot = name * 31 + attribute + 1;
      at = this.nameEnd;
      const quote = text.charCodeAt(at + 1);
      if (text.charCodeAt(at++) !== EQUALS || !isQuote(quote)) return NOT_PLAIN;
      const valueStart = at + 1;
      const stop = Math.min(limit, at + SHORT_RUN);
      do code = text.charCodeAt(++at);
      while (classes[code] & PLAIN_VALUE && at < stop);
      if (code !== quote && at < limit) code = text.charCodeAt((at = valueEnd(text, at, quote, limit)));
      if (code !== quote || at >= limit) return NOT_PLAIN;
      tokens.addAttribute(attribute, attributeStart, valueStart, at, at + 1, false);
      code = text.charCodeAt(++at);
    }

    const isEmpty = code === SLASH;
    if (isEmpty) code = text.charCodeAt(++at);
    if (code !== GREATER) return NOT_PLAIN;
    tokens.add(isEmpty ? Kind.EmptyTag : Kind.StartTag, at + 1, name);
    this.latest = name * 2 + (isEmpty ? 1 : 0);
    if (isEmpty) return at + 1;
    this.opened[this.depth++ & 63] = name + 1;
    this.markup.acceptStartTag(name);
    return at + 1;
  }

  /** Returns the token's end, or `start` when it cannot be told without more text. */
  private scanCarefully(start: number): number {
    const { cursor, tokens } = this;
    tokens.dropPendingAttributes();
    cursor.starved = false;
    const scanned = this.markup.read(start);
    const problems = cursor.problems.length > 0 ? cursor.takeProblems() : undefined;
    if (cursor.starved) {
      tokens.dropPendingAttributes();
      return start;
    }
    if (problems) {
      tokens.problems.set(tokens.count, problems);
      cursor.troubleCount++;
    }
    tokens.add(scanned.kind | (problems ? TROUBLED : 0), scanned.end, scanned.name ?? 0);
    this.markup.accept(scanned);
    if (scanned.kind === Kind.Declaration) this.followDeclaration(start);
    return scanned.end;
  }

  private followDeclaration(start: number): void {
    const { cursor, source } = this;
    if (source.base + start > 1 || source.entity || this.tokens.starts[0] > 0) return;
    const { version } = readXmlDeclaration(cursor, start, false);
    cursor.takeProblems();
    if (version !== '1.1') return;
    source.dialect = cursor.version = version;
    cursor.refresh();
  }
}
