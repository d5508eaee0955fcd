/** The parts of two long texts that differ, a page at a time. The editor then draws the exact difference of each page. */
import { LONG_TEXT } from '../../../worker/long-texts.ts';
import type { Position } from '../../../xml/text/lines.ts';
import type { Pieces } from '../../state/pieces.ts';

/** A line, or a part of a long one. */
export interface Row extends Position {
  readonly text: string;
}

export interface Page {
  readonly sides: readonly (readonly Row[])[];
  readonly isLast: boolean;
}

/** Stands for what is left out. */
export const GAP: Row = { text: '⋯', line: 0, column: 0 };

const CONTEXT = 3;
/** How many rows ahead the texts may come together again, and how many a page has on one side, about. */
const REACH = 200;
const LONG_LINE = 1000;
const PAGE_LENGTH = 30_000;
/** A long line is cut before each tag, so that the cuts fall in the same places on both sides. */
const PARTS = new RegExp(`<[^<]{0,${LONG_LINE}}|[^<]{1,${LONG_LINE}}`, 'gu');

/** A text's rows, read as far ahead as they are asked for. */
class Rows {
  private ready: Row[] = [];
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
      for (const text of parts) {
        this.ready.push({ text, line, column });
        column += text.length;
      }
      if (unfinished !== undefined) this.rest = { text: unfinished, line, column, isLong };
      [line, column, isLong] = [line + 1, 1, false];
    }
  }

  at(ahead: number): Row | undefined {
    while (this.next + ahead >= this.ready.length && this.offset <= this.pieces.length) this.read();
    return this.ready[this.next + ahead];
  }

  take(count: number): Row[] {
    this.at(count);
    return this.ready.slice(this.next, (this.next += count));
  }
}

/** How many rows of each side differ before both go on alike. */
function reunion(left: Rows, right: Rows): number[] {
  const isAlike = (i: number, j: number) => [0, 1].every((k) => left.at(i + k)?.text === right.at(j + k)?.text);
  for (let sum = 1; sum <= REACH; sum++) for (let i = 0; i <= sum; i++) if (isAlike(i, sum - i)) return [i, sum - i];
  return [REACH / 2, REACH / 2];
}

const isFull = (side: readonly Row[]) =>
  side.length >= REACH || side.reduce((sum, { text }) => sum + text.length, 0) >= PAGE_LENGTH;

/** The page of differences with this number, from 0. It has no rows if nothing differs. */
export function* differences(texts: readonly Pieces[], wanted: number): Generator<void, Page> {
  const [left, right] = texts.map((text) => new Rows(text));
  let sides: Row[][] = [[], []];
  let page = 0;
  /** The latest rows that are alike and not yet on the page, and how many there have been since the last difference. */
  let [alike, count] = [[] as Row[][], 0];
  while (left.at(0) ?? right.at(0)) {
    if (left.at(0)?.text === right.at(0)?.text) {
      const pair = [left.take(1)[0], right.take(1)[0]];
      if (count++ < CONTEXT && sides.some((side) => side.length > 0)) pair.forEach((row, at) => sides[at].push(row));
      else alike = [...alike.slice(-CONTEXT), pair];
      if (count % 1000 === 0) yield;
      continue;
    }
    if (sides.some(isFull)) {
      if (page++ === wanted) return { sides, isLast: false };
      sides = [[], []];
    }
    const lead = alike.length > CONTEXT ? [[GAP, GAP], ...alike.slice(1)] : alike;
    for (const [at, differing] of reunion(left, right).entries())
      sides[at].push(...lead.map((pair) => pair[at]), ...[left, right][at].take(differing));
    [alike, count] = [[], 0];
    yield;
  }
  return { sides, isLast: true };
}

export const isUpTo = (row: Position, place: Position): boolean =>
  (row.line - place.line || row.column - place.column) <= 0;

/** The rows around a place in each text. */
export function* around(texts: readonly Pieces[], places: readonly Position[]): Generator<void, Page> {
  const sides: Row[][] = [];
  for (const [side, text] of texts.entries()) {
    const rows = new Rows(text);
    for (let count = 1; rows.at(CONTEXT + 1) && isUpTo(rows.at(CONTEXT + 1)!, places[side]); count++) {
      rows.take(1);
      if (count % 1000 === 0) yield;
    }
    sides.push(rows.take(30));
  }
  return { sides, isLast: true };
}
