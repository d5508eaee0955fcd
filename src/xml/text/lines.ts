import { CR, LF } from './characters.ts';

/** Both count from 1, and columns are in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The index of the last of `count` ascending values that is at most `target`, or -1. */
export function lastAtMost(count: number, target: number, valueAt: (index: number) => number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (valueAt(middle) <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Where each line starts. A line ends with LF, CR LF or a lone CR, and a BOM takes no column, as in an editor. */
export class LineIndex {
  private starts = new Int32Array(256);
  private count = 1;
  private latest = 0;

  private readonly hasReturns: boolean;
  /** Lines are found only as far as they are asked for. */
  private searched = 0;

  constructor(
    private readonly text: string,
    mayHaveBom = true,
  ) {
    if (mayHaveBom && text.startsWith('\ufeff')) this.starts[0] = 1;
    this.hasReturns = text.includes('\r');
  }

  private search(offset: number): void {
    const { text } = this;
    const stop = Math.min(text.length, offset + 4096);
    let at = this.searched;
    if (this.hasReturns) {
      for (; at < stop; at++) {
        const code = text.charCodeAt(at);
        if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) this.add(at + 1);
      }
    } else {
      while (at < stop) {
        at = text.indexOf('\n', at) + 1 || Infinity;
        if (at < Infinity) this.add(at);
      }
    }
    this.searched = at < text.length ? at : Infinity;
  }

  private add(start: number): void {
    if (this.count === this.starts.length) {
      const larger = new Int32Array(this.count * 2);
      larger.set(this.starts);
      this.starts = larger;
    }
    this.starts[this.count++] = start;
  }

  positionAt(offset: number): Position {
    if (offset >= this.searched) this.search(offset);
    const { starts, count } = this;
    // A stream asks in order, so the answer is usually the last one's line, or the next.
    let index = this.latest;
    if (index + 1 < count && starts[index + 1] <= offset) index++;
    if (starts[index] > offset || (index + 1 < count && starts[index + 1] <= offset))
      index = Math.max(
        0,
        lastAtMost(count, offset, (i) => starts[i]),
      );
    this.latest = index;
    return { line: index + 1, column: Math.max(0, offset - starts[index]) + 1 };
  }
}
