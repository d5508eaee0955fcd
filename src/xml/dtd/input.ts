import type { Code } from '../diagnostics/catalogue.ts';
import { type Fix, fix, type Problem } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { Cursor, END } from '../syntax/cursor.ts';
import { checkCharacters } from '../syntax/legal-characters.ts';
import { isQuote, PERCENT, SEMICOLON, type Version } from '../text/characters.ts';
import { insert } from '../text/edits.ts';
import type { Place, Source } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import type { Dtd, EntityDeclaration } from './declarations.ts';
import type { Entities } from './entities.ts';
import type { EntityText } from './external-files.ts';

/** One text being read: a token of the internal subset, the external subset, or a parameter entity. */
export interface Frame {
  readonly cursor: Cursor;
  at: number;
  readonly end: number;
  readonly entity?: EntityDeclaration | undefined;
  /** Entered inside a declaration, so it may end inside one. */
  readonly inDeclaration: boolean;
  /** In or under an external file, where parameter entities may stand inside declarations. */
  readonly inFile: boolean;
  readonly baseUri: string;
}

/** Thrown to give up on one declaration, after the reason has been reported. */
export class Abandoned extends Error {}
// One object serves for all, since making an error's stack trace is slow.
const ABANDONED = new Abandoned();

/** The DTD as a run of characters, with parameter entities opened and closed along the way. */
export class DtdInput {
  readonly frames: Frame[] = [];
  /** Broken validity constraints, kept until it is known whether the document will be validated. */
  readonly invalidities: { place: Place; code: Code; message: string; details?: Partial<Problem> | undefined }[] = [];
  private readonly checked = new Set<Source>();

  constructor(
    readonly dtd: Dtd,
    readonly entities: Entities,
    readonly reporter: Reporter,
    readonly version: Version,
    readonly namespaces: boolean,
  ) {}

  get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  /** §2.9: whether a declaration here is an external one. */
  get external(): boolean {
    return this.frame.inFile || this.frames.length > 1;
  }

  pushRange(source: Source, at: number, end: number): void {
    this.frames.push({
      cursor: new Cursor(source, this.version),
      at,
      end,
      inDeclaration: false,
      inFile: false,
      baseUri: source.uri,
    });
  }

  push({ source, offset }: EntityText, entity: EntityDeclaration | undefined, inDeclaration: boolean): void {
    const cursor = new Cursor(source, this.version);
    const isFile = !source.entity;
    if (isFile && !this.checked.has(source)) {
      this.checked.add(source);
      checkCharacters(cursor, offset, source.text.length);
      for (const problem of cursor.takeProblems()) this.reporter.report(source, problem);
    }
    const inFile = isFile || this.frame.inFile;
    const baseUri = isFile ? source.uri : this.frame.baseUri;
    this.frames.push({ cursor, at: offset, end: source.text.length, entity, inDeclaration, inFile, baseUri });
  }

  pop(): void {
    const { entity } = this.frames.pop()!;
    if (entity) this.entities.leave(entity);
  }

  /** Reports what the shared productions found. Each text's characters have been checked as a whole already. */
  flush(): void {
    const { cursor } = this.frame;
    for (const problem of cursor.takeProblems()) {
      if (problem.code !== 'illegal-character' && problem.code !== 'undecodable-byte')
        this.reporter.report(cursor.source, problem);
    }
  }

  place(start: number, end: number, frame = this.frame): Place {
    const { source } = frame.cursor;
    return { source, start: source.base + start, end: source.base + Math.min(end, frame.end) };
  }

  peek(): number {
    const { frame } = this;
    return frame.at < frame.end ? frame.cursor.code(frame.at) : END;
  }

  take(literal: string): boolean {
    const { frame } = this;
    const found = frame.at + literal.length <= frame.end && frame.cursor.has(literal, frame.at);
    if (found) frame.at += literal.length;
    return found;
  }

  /** Takes one of these words, if it stands here whole. */
  takeKeyword<Word extends string>(words: readonly Word[]): Word | undefined {
    const { cursor, at } = this.frame;
    const written = cursor.text.slice(at, cursor.nameTokenEnd(cursor.text[at] === '#' ? at + 1 : at));
    return words.find((word) => word === written && this.take(word));
  }

  /** [3] S? inside a declaration. Both ends of a parameter entity count as a space (§4.4.8). */
  skipSpace(): boolean {
    for (let skipped = false; ; skipped = true) {
      const { frame } = this;
      if (frame.at >= frame.end) {
        if (!frame.inDeclaration) return skipped;
        this.pop();
      } else if (frame.cursor.isSpace(frame.at)) frame.at++;
      else if (this.peek() === PERCENT && frame.cursor.startsName(frame.at + 1)) {
        if (!this.enterParameterEntity(true)) throw ABANDONED;
      } else return skipped;
    }
  }

  requireSpace(before: string): void {
    if (this.skipSpace()) return;
    if (this.peek() === END || this.frame.cursor.text[this.frame.at] === '>') this.expected(before);
    this.expected(`a space before ${before}`, ' ');
  }

  /** [69] PEReference. Returns false if the entity's text is not to be had. */
  enterParameterEntity(inDeclaration: boolean): boolean {
    const { frame, dtd } = this;
    const start = frame.at++;
    const name = this.name("a parameter entity's name after `%`");
    if (this.peek() !== SEMICOLON) this.expected(`\`;\` after ${quoted(`%${name}`)}`);
    const place = this.place(start, ++frame.at);
    if (inDeclaration && !frame.inFile) {
      this.fail(
        place,
        'In the internal subset, a parameter entity can stand only between declarations, not inside one.',
      );
    }
    dtd.mayHideEntities = true;
    const entity = dtd.parameterEntities.get(name);
    if (!entity) {
      this.invalid(
        place,
        'entity-not-in-dtd',
        `The DTD does not declare ${quoted(`%${name};`)} before this use of it.`,
      );
      return dtd.complete;
    }
    this.entities.used.add(entity);
    const text = this.entities.enter(entity, place);
    if (text) this.push(text, entity, inDeclaration);
    return text !== undefined;
  }

  /** [5] Name, or [7] Nmtoken */
  name(what: string, isToken = false): string {
    const { frame } = this;
    const end = Math.min(frame.end, isToken ? frame.cursor.nameTokenEnd(frame.at) : frame.cursor.nameEnd(frame.at));
    if (end <= frame.at) this.expected(what);
    return frame.cursor.text.slice(frame.at, (frame.at = end));
  }

  /** Passes a quoted literal, and returns the span inside its quotes. */
  literal(what: string): { start: number; end: number } {
    const { frame } = this;
    if (!isQuote(this.peek())) this.expected(`${what} in quotes`);
    const start = frame.at + 1;
    const end = frame.cursor.find(frame.cursor.text[frame.at], start);
    if (end === END || end >= frame.end)
      this.fail(this.place(frame.at, start), `The quotes around ${what} are never closed.`);
    frame.at = end + 1;
    return { start, end };
  }

  /** `closer` is what to add if the markup simply stops here, or a space if two of its parts touch. */
  expected(what: string, closer?: string): never {
    const { cursor, at, end } = this.frame;
    const wordEnd = Math.min(end, Math.max(cursor.nameTokenEnd(at + (cursor.text[at] === '#' ? 1 : 0)), at + 1));
    const found =
      at >= end ? 'it ends here' : `it has ${cursor.isSpace(at) ? 'a space' : quoted(cursor.text.slice(at, wordEnd))}`;
    const stop = cursor.source.base + cursor.spaceStart(at, 0);
    const mayAdd =
      closer === ' '
        ? /["'(#%]/.test(cursor.text[at]) || /["')]/.test(cursor.text[at - 1])
        : at >= end || cursor.has('<', at);
    const fixes = closer && mayAdd ? [fix(`Add ${closer.trim() || 'a space'}`, insert(stop, closer))] : [];
    this.fail(
      this.place(at >= end ? Math.max(0, end - 1) : at, wordEnd),
      `The DTD needs ${what}, but ${found}.`,
      fixes,
    );
  }

  fail(place: Place, message: string, fixes: Fix[] = []): never {
    this.reporter.at(place, 'malformed-dtd', message, { fixes });
    throw ABANDONED;
  }

  invalid(place: Place, code: Code, message: string, details?: Partial<Problem>): void {
    this.invalidities.push({ place: this.reporter.remember(place), code, message, details });
  }
}
