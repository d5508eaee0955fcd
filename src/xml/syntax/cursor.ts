import type { Code } from '../diagnostics/catalogue.ts';
import { type Fix, type Problem, UNWORDED } from '../diagnostics/diagnostic.ts';
import {
  classesOf,
  isHighSurrogate,
  isLowSurrogate,
  NAME,
  NAME_START,
  SPACE,
  type Version,
} from '../text/characters.ts';
import { isBadByte } from '../text/decode.ts';
import type { Source } from '../text/source.ts';

export const END = -1;

/**
 * Reading for the careful half of the grammar. Every look past the end of an unfinished text sets `starved`, and the
 * scanner then takes the whole construct back. So no production has to know about chunks, and the cut cannot change
 * what it finds. Offsets are within `text`.
 */
export class Cursor {
  text = '';
  classes = classesOf('1.0');
  final = true;
  starved = false;
  problems: Problem[] = [];
  /** How many tokens with problems have gone before. */
  troubleCount = 0;
  /** How many more problems are worth a message. */
  wordingsLeft = Infinity;
  /** Offsets of CDATA sections that a look at the whole document has shown to be unclosed. */
  unclosedSections: ReadonlySet<number> | undefined;
  private readonly searches = new Map<string, { from: number; found: number }>();

  constructor(
    readonly source: Source,
    public version: Version = '1.0',
  ) {
    this.refresh();
  }

  /** Catches up with a change to the source's text or dialect. */
  refresh(): void {
    this.text = this.source.text;
    this.classes = classesOf(this.source.dialect);
    this.searches.clear();
  }

  code(at: number): number {
    if (at < this.text.length) return this.text.charCodeAt(at);
    this.reachEnd();
    return END;
  }

  private reachEnd(): void {
    if (!this.final) this.starved = true;
  }

  has(literal: string, at: number): boolean {
    for (let i = 0; i < literal.length; i++) if (this.code(at + i) !== literal.charCodeAt(i)) return false;
    return true;
  }

  /** Like `indexOf`. It remembers its last answer, so that many unclosed constructs do not each search to the end. */
  find(needle: string, from: number): number {
    let search = this.searches.get(needle);
    if (!search || from < search.from || (search.found !== END && from > search.found)) {
      search = { from, found: this.text.indexOf(needle, from) };
      this.searches.set(needle, search);
    }
    if (search.found === END) this.reachEnd();
    return search.found;
  }

  findOrEnd(needle: string, from: number): number {
    const found = this.find(needle, from);
    return found === END ? this.text.length : found;
  }

  /** Text for guessing what the author meant. It gets short once errors abound, to keep the work linear. */
  ahead(from: number, length = 4096): string {
    const end = from + (this.troubleCount < 500 ? length : Math.min(length, 200));
    if (end > this.text.length) this.reachEnd();
    return this.text.slice(from, end);
  }

  isSpace(at: number): boolean {
    const code = this.code(at);
    return code !== END && (this.classes[code] & SPACE) !== 0;
  }

  /** [3] S? */
  spaceEnd(at: number): number {
    while (this.isSpace(at)) at++;
    return at;
  }

  /** Steps back over whitespace, no further than `limit`. */
  spaceStart(at: number, limit: number): number {
    while (at > limit && this.isSpace(at - 1)) at--;
    return at;
  }

  private nameUnits(at: number, flag: number): number {
    const code = this.code(at);
    if (code === END) return 0;
    // A bad byte has its own error, and is most likely a letter in another encoding.
    if (this.classes[code] & flag || isBadByte(code)) return 1;
    return isHighSurrogate(code) && code < 0xdb80 && isLowSurrogate(this.code(at + 1)) ? 2 : 0;
  }

  startsName(at: number): boolean {
    return this.nameUnits(at, NAME_START) > 0;
  }

  /** [7] Nmtoken? */
  nameTokenEnd(at: number): number {
    for (let units; (units = this.nameUnits(at, NAME)) > 0;) at += units;
    return at;
  }

  /** [5] Name? */
  nameEnd(at: number): number {
    return this.startsName(at) ? this.nameTokenEnd(at) : at;
  }

  /** Whether the text up to `at` has been little but errors, and no one will see those to come. */
  isSwamped(at: number): boolean {
    return this.wordingsLeft <= 0 && this.troubleCount * 16 > this.source.base + at;
  }

  /** Counts a problem, if no one would see its message. Where problems can be very many, their finders try this first. */
  reportsUnworded(): boolean {
    return this.wordingsLeft <= 0 && this.problems.push(UNWORDED) > 0;
  }

  report(code: Code, start: number, end: number, message: string, ...fixes: Fix[]): void {
    // Of many bad bytes only the first is an error.
    if (code !== 'undecodable-byte') {
      if (this.reportsUnworded()) return;
      this.wordingsLeft--;
    }
    const { base } = this.source;
    const moved = ({ edits, ...rest }: Fix): Fix => ({
      ...rest,
      edits: edits.map((edit) => ({ start: edit.start + base, end: edit.end + base, text: edit.text })),
    });
    this.problems.push({ code, message, start: start + base, end: end + base, fixes: base ? fixes.map(moved) : fixes });
  }

  takeProblems(): Problem[] {
    const { problems } = this;
    this.problems = [];
    return problems;
  }
}
