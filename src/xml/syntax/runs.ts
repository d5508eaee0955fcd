/**
 * Long runs of plain characters. Reading a string one character at a time is several times slower than the engine's own
 * searches, so a text is checked in blocks, ahead of the scanner.
 */
import type { Dialect } from '../text/characters.ts';

// The engine searches many characters at once only for a small class, so two searches are faster than one for both.
const CONTROL = /[\0-\x08\v\f\x0e-\x1f]/;
const NONCHARACTER = /[\ufffe\uffff]/;
/** XML 1.1 forbids more controls, and has two more line ends. */
const SPECIAL_IN_1_1 = /[\x7f-\x9f\u2028]/;
const HALF_OF_A_PAIR = /\p{Surrogate}/u;

const BLOCK = 16384;
const SMALLEST_BLOCK = 64;

function upTo(stop: RegExp, text: string): string {
  const found = text.search(stop);
  return found < 0 ? text : text.slice(0, found);
}

/** How many units at the start of a text need no second look. */
export function plainLength(text: string, dialect: Dialect): number {
  let plain = upTo(NONCHARACTER, upTo(CONTROL, text));
  if (dialect === '1.1') plain = upTo(SPECIAL_IN_1_1, plain);
  return (plain.isWellFormed() ? plain : upTo(HALF_OF_A_PAIR, plain)).length;
}

/** Tells whether parts of a text are plain. They must be asked about in order. */
export class PlainRuns {
  private end = 0;
  /** It follows the length of the runs, so that a text full of faults is not checked far ahead for each. */
  private block = BLOCK;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  covers(start: number, end: number): boolean {
    return end <= this.end || this.extend(start, end);
  }

  private extend(start: number, end: number): boolean {
    let at = Math.max(start, this.end);
    for (let length = 1; at < end && length > 0; at += length) {
      length = plainLength(this.text.slice(at, at + this.block), this.dialect);
      this.block = Math.min(BLOCK, SMALLEST_BLOCK + length * 2);
    }
    this.end = at;
    return at >= end;
  }
}
