import {
  AMPERSAND,
  BOM,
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
import { HASH_PRIME, type NameTable } from './names.ts';
import { Kind, TokenTable, TROUBLED } from './tokens.ts';
import { readXmlDeclaration } from './xml-declaration.ts';

/** Where an entity's content starts, and the version of the document that it is in. */
export interface EntityStart {
  readonly offset: number;
  readonly version: Version;
}

const NOT_PLAIN = -1;

// A regular expression costs more to start than a loop, and then runs several times faster.
const SHORT_RUN = 24;
// These stop at anything that is special in any version of XML.
const TEXT_RUN = /[^\0-\x08\v\f\x0e-\x1f&<\]\x7f-\x9f\u2028\ud800-\udfff\ufffe\uffff]*/y;
const VALUE_RUN = /[^\0-\x08\v\f\x0e-\x1f&<"'\x7f-\x9f\ud800-\udfff\ufffe\uffff]*/y;
const SPACE_RUN = /[ \t\r\n]*/y;

function runEnd(run: RegExp, text: string, at: number): number {
  run.lastIndex = at;
  run.test(text);
  return run.lastIndex;
}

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
    let at = this.at;
    while (at < text.length && tokens.count < stop) {
      let end = NOT_PLAIN;
      const code = text.charCodeAt(at);
      if (!markup.inSubset)
        end =
          code === LESS
            ? this.scanPlainTag(at)
            : code === AMPERSAND
              ? this.scanPlainReference(at)
              : this.scanPlainText(at);
      if (end === NOT_PLAIN) end = this.scanCarefully(at);
      if (end === at) break;
      at = end;
    }
    this.at = at;
    return tokens.count >= stop;
  }

  /** Starts again at the front of a source whose window has moved. */
  restart(final: boolean): void {
    this.cursor.refresh();
    this.cursor.final = final;
    this.tokens.recycle();
    this.at = 0;
  }

  private scanPlainText(start: number): number {
    const { text, classes } = this.cursor;
    const { length } = text;
    let at = start;
    // Holds the classes that every character so far has, which tells whitespace from text at no cost.
    let shared = SPACE;
    let code = 0;
    for (const stop = Math.min(length, start + SHORT_RUN); at < stop; at++) {
      code = text.charCodeAt(at);
      const flags = classes[code];
      if (!(flags & PLAIN_TEXT)) break;
      shared &= flags;
    }
    if (at === start + SHORT_RUN) {
      const end = runEnd(TEXT_RUN, text, at);
      if (shared && runEnd(SPACE_RUN, text, at) < end) shared = 0;
      code = (at = end) < length ? text.charCodeAt(at) : 0;
    }
    if (at === start || (code !== LESS && code !== AMPERSAND)) return NOT_PLAIN;
    if (start === 0 && text.charCodeAt(0) === BOM) return NOT_PLAIN;
    this.tokens.add(shared ? Kind.Whitespace : Kind.Text, at, 0);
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

  private scanPlainTag(start: number): number {
    const { names, tokens } = this;
    const { text, classes } = this.cursor;
    // Stopping short of the end keeps every read in bounds, which the optimiser needs. The last tag goes the careful way.
    const limit = text.length - 3;
    if (start >= limit) return NOT_PLAIN;
    const isEnd = text.charCodeAt(start + 1) === SLASH;
    const nameStart = isEnd ? start + 2 : start + 1;
    let at = nameStart;
    let code = text.charCodeAt(at);
    if (!(classes[code] & NAME_START)) return NOT_PLAIN;
    let hash = names.seed;
    do {
      hash = Math.imul(hash ^ code, HASH_PRIME);
      code = text.charCodeAt(++at);
    } while (classes[code] & NAME && at < limit);
    const nameEnd = at;
    const nameHash = hash;

    while (classes[code] & SPACE && at < limit) {
      do code = text.charCodeAt(++at);
      while (classes[code] & SPACE && at < limit);
      if (isEnd || !(classes[code] & NAME_START) || at >= limit) break;
      const attributeStart = at;
      hash = names.seed;
      do {
        hash = Math.imul(hash ^ code, HASH_PRIME);
        code = text.charCodeAt(++at);
      } while (classes[code] & NAME && at < limit);
      const attributeEnd = at;
      const quote = text.charCodeAt(++at);
      if (code !== EQUALS || !isQuote(quote)) return NOT_PLAIN;
      const stop = Math.min(limit, at + SHORT_RUN);
      do code = text.charCodeAt(++at);
      while (classes[code] & PLAIN_VALUE && at < stop);
      if (code !== quote && at < limit) code = text.charCodeAt((at = Math.min(limit, runEnd(VALUE_RUN, text, at))));
      if (code !== quote || at >= limit) return NOT_PLAIN;
      tokens.addAttribute(
        names.idOf(text, attributeStart, attributeEnd, hash),
        attributeStart,
        attributeEnd + 2,
        at,
        at + 1,
        false,
      );
      code = text.charCodeAt(++at);
    }

    const isEmpty = code === SLASH && !isEnd;
    if (isEmpty) code = text.charCodeAt(++at);
    if (code !== GREATER) return NOT_PLAIN;
    const name = names.idOf(text, nameStart, nameEnd, nameHash);
    tokens.add(isEnd ? Kind.EndTag : isEmpty ? Kind.EmptyTag : Kind.StartTag, at + 1, name);
    if (!isEnd && !isEmpty) this.markup.acceptStartTag(name);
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
