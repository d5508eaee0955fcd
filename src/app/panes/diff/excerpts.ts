/** The parts of two long texts that differ, a page at a time. The editor then draws the exact difference of each page. */
import { LONG_TEXT } from '../../../protocol/long-texts.ts';
import type { Position } from '../../../xml/text/lines.ts';
import type { Pieces } from '../../session/pieces.ts';

/** A line, or a part of a long one. A part ends in `GOES_ON` unless it is the last. */
export interface DiffRow extends Position {
  readonly text: string;
}

export interface Page {
  readonly sides: readonly (readonly DiffRow[])[];
  /** From 0. */
  readonly number: number;
  readonly isLast: boolean;
}

/** Stands for what is left out. */
export const GAP: DiffRow = { text: '⋯', line: 0, column: 0 };

const GOES_ON = ' ⋯';
const CONTEXT = 3;
/** How many rows a page has on one side, about. */
const PAGE_ROWS = 200;
/** How many rows ahead the texts may come together again. */
const REACH = 50_000;
const LONG_LINE = 1000;
const PAGE_LENGTH = 30_000;
/** A long line is cut before each tag, so that the cuts fall in the same places on both sides. */
const PARTS = new RegExp(`<[^<]{0,${LONG_LINE}}|[^<]{1,${LONG_LINE}}`, 'gu');

/** A text's rows, read as far ahead as they are asked for. */
class Rows {
  private ready: DiffRow[] = [];
  private next = 0;
  private offset: number;
  private rest = { text: '', line: 1, column: 1, isLong: false };

  constructor(private readonly pieces: Pieces) {
    this.offset = pieces.slice(0, 1) === '\ufeff' ? 1 : 0;
  }

  private read(): void {
    const end = this.offset + LONG_TEXT / 4;
    const chunk = this.pieces.slice(this.offset, end + Number(this.pieces.slice(end - 1, end + 1) === '\r\n'));
    this.offset += chunk.length || 1;
    this.ready = this.ready.slice(this.next);
    this.next = 0;
    const lines = (this.rest.text + chunk).split(/\r\n?|\n/);
    let { line, column, isLong } = this.rest;
    for (const [index, whole] of lines.entries()) {
      isLong ||= whole.length > LONG_LINE;
      const parts = (isLong && whole.match(PARTS)) || [whole];
      const unfinished = chunk && index === lines.length - 1 ? parts.pop() : undefined;
      for (const [at, text] of parts.entries()) {
        const isLast = unfinished === undefined && at === parts.length - 1;
        this.ready.push({ text: isLast ? text : text + GOES_ON, line, column });
        column += text.length;
      }
      if (unfinished !== undefined) this.rest = { text: unfinished, line, column, isLong };
      [line, column, isLong] = [line + 1, 1, false];
    }
  }

  at(ahead: number): DiffRow | undefined {
    while (this.next + ahead >= this.ready.length && this.offset <= this.pieces.length) this.read();
    return this.ready[this.next + ahead];
  }

  take(count: number): DiffRow[] {
    this.at(count);
    return this.ready.slice(this.next, (this.next += count));
  }
}

/** How many rows of each side differ before both go on alike for a `run` of rows, if that is within `reach`. */
function* reunion(texts: readonly Rows[], run: number, reach: number): Generator<void, number[] | undefined> {
  const seen = texts.map(() => new Map<string, number>());
  for (let ahead = 0; ahead < reach; ahead++) {
    for (const [side, rows] of texts.entries()) {
      const key = Array.from({ length: run }, (_, index) => rows.at(ahead + index)?.text ?? '\r').join('\n');
      const other = seen[1 - side].get(key);
      if (other !== undefined) return side === 0 ? [ahead, other] : [other, ahead];
      if (!seen[side].has(key)) seen[side].set(key, ahead);
    }
    if (ahead % 100 === 99) yield;
  }
  return undefined;
}

const isFull = (side: readonly DiffRow[]) =>
  side.length >= PAGE_ROWS || side.reduce((sum, { text }) => sum + text.length, 0) >= PAGE_LENGTH;

/** The page of differences with this number, or else the last. It has no rows if nothing differs. */
export function* differences(texts: readonly Pieces[], wanted: number): Generator<void, Page> {
  const both = texts.map((text) => new Rows(text));
  const [left, right] = both;
  let sides: DiffRow[][] = [[], []];
  let number = 0;
  /** The latest rows that are alike and not yet on the page, and how many there have been since the last difference. */
  let [alike, count] = [[] as DiffRow[][], 0];
  /** For how many more rows it is known that no long run is near. */
  let barren = 0;
  while (left.at(0) ?? right.at(0)) {
    if (left.at(0)?.text === right.at(0)?.text) {
      const pair = both.map((rows) => rows.take(1)[0]);
      if (count++ < CONTEXT && sides.some((side) => side.length > 0)) pair.forEach((row, at) => sides[at].push(row));
      else alike = [...alike.slice(-CONTEXT), pair];
      barren--;
      if (count % 1000 === 0) yield;
      continue;
    }
    // Records share a tag or two with any other record, so a short run is trusted only where there is no long one.
    let differing = barren > 0 ? undefined : yield* reunion(both, 8, REACH);
    if (!differing && barren <= 0) barren = REACH / 2;
    differing ??= (yield* reunion(both, 2, PAGE_ROWS)) ?? [PAGE_ROWS, PAGE_ROWS];
    barren -= Math.max(...differing);
    let lead = alike.length > CONTEXT ? [[GAP, GAP], ...alike.slice(1)] : alike;
    const steps = Math.ceil(Math.max(...differing) / (PAGE_ROWS / 4));
    for (let step = 0; step < steps; step++, lead = []) {
      if (sides.some(isFull)) {
        if (number === wanted) return { sides, number, isLast: false };
        [sides, number] = [[[], []], number + 1];
      }
      for (const [at, total] of differing.entries()) {
        const share = Math.floor((total * (step + 1)) / steps) - Math.floor((total * step) / steps);
        sides[at].push(...lead.map((pair) => pair[at]), ...both[at].take(share));
      }
      yield;
    }
    [alike, count] = [[], 0];
  }
  return { sides, number, isLast: true };
}

export const isUpTo = (row: Position, place: Position): boolean =>
  (row.line - place.line || row.column - place.column) <= 0;

/** The rows around a place in each text. */
export function* around(texts: readonly Pieces[], places: readonly Position[]): Generator<void, Page> {
  const sides: DiffRow[][] = [];
  for (const [side, text] of texts.entries()) {
    const rows = new Rows(text);
    for (let count = 1; rows.at(CONTEXT + 1) && isUpTo(rows.at(CONTEXT + 1)!, places[side]); count++) {
      rows.take(1);
      if (count % 1000 === 0) yield;
    }
    sides.push(rows.take(30));
  }
  return { sides, number: 0, isLast: true };
}
