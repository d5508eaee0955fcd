import type { Version } from '../text/characters.ts';
import type { Source } from '../text/source.ts';
import { Cursor } from './cursor.ts';
import { MarkupReader } from './markup.ts';
import type { NameTable } from './names.ts';
import { PlainReader } from './plain-reader.ts';
import { Kind, TokenTable, TROUBLED } from './tokens.ts';
import { readXmlDeclaration } from './xml-declaration.ts';

/** Where an entity's content starts, and the version of the document that it is in. */
export interface EntityStart {
  readonly offset: number;
  readonly version: Version;
}

/** Cuts a source into tokens: by `PlainReader` for as long as it can, and by `MarkupReader` for each token that it cannot. */
export class Scanner {
  readonly tokens: TokenTable;
  readonly cursor: Cursor;
  /** Where the next token starts, within the source's window. */
  at: number;
  private readonly markup: MarkupReader;
  private readonly plain: PlainReader;

  constructor(
    private readonly source: Source,
    names: NameTable,
    entity?: EntityStart,
  ) {
    this.tokens = new TokenTable(source.text.length);
    this.cursor = new Cursor(source, entity?.version);
    this.markup = new MarkupReader(this.cursor, this.tokens, names, !entity);
    this.plain = new PlainReader(this.cursor, this.tokens, names, this.markup);
    this.at = this.tokens.starts[0] = entity?.offset ?? 0;
  }

  /** Adds up to `count` tokens. Returns false when the text is used up, or more of it is needed. */
  scan(count: number): boolean {
    const { tokens, markup } = this;
    const { text } = this.cursor;
    const stop = tokens.count + count;
    while (this.at < text.length && tokens.count < stop) {
      if (!markup.inSubset) this.at = this.plain.read(this.at, stop);
      if (this.at === text.length || tokens.count === stop) break;
      const end = this.scanCarefully(this.at);
      if (end === this.at) break;
      this.at = end;
    }
    return tokens.count >= stop;
  }

  /** Starts again at the front of a source whose window has moved. */
  restart(final: boolean): void {
    this.cursor.refresh();
    this.cursor.final = final;
    this.plain.restart();
    this.tokens.recycle();
    this.at = 0;
  }

  /** Returns the token's end, or `start` when it cannot be told without more text. */
  private scanCarefully(start: number): number {
    const { cursor, tokens } = this;
    tokens.dropPendingAttributes();
    cursor.starved = false;
    const { wordingsLeft } = cursor;
    const scanned = this.markup.read(start);
    const problems = cursor.problems.length > 0 ? cursor.takeProblems() : undefined;
    if (cursor.starved) {
      cursor.wordingsLeft = wordingsLeft;
      tokens.dropPendingAttributes();
      return start;
    }
    if (problems) {
      tokens.problems.set(tokens.count, problems);
      cursor.troubleCount++;
    }
    tokens.add(scanned.kind | (problems ? TROUBLED : 0), scanned.end, scanned.name ?? 0);
    this.markup.accept(scanned);
    if (scanned.kind === Kind.Declaration) this.followDeclaration(start, scanned.end);
    return scanned.end;
  }

  private followDeclaration(start: number, end: number): void {
    const { cursor, source } = this;
    if (source.base + start > 1 || source.entity || this.tokens.starts[0] > 0) return;
    if (!cursor.text.slice(start, end).includes('1.1')) return;
    const { version } = readXmlDeclaration(cursor, start, false);
    cursor.takeProblems();
    if (version !== '1.1') return;
    source.dialect = cursor.version = version;
    cursor.refresh();
    this.plain.restart();
  }
}
