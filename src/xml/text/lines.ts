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
  count = 1;

  constructor(
    readonly text: string,
    mayHaveBom = true,
  ) {
    if (mayHaveBom && text.startsWith('\ufeff')) this.starts[0] = 1;
    if (text.includes('\r')) {
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) this.add(at + 1);
      }
    } else {
      for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.add(at + 1);
    }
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
    const index = Math.max(
      0,
      lastAtMost(this.count, offset, (i) => this.starts[i]),
    );
    return { line: index + 1, column: Math.max(0, offset - this.starts[index]) + 1 };
  }

  offsetAt({ line, column }: Position): number {
    return line > this.count ? this.text.length : Math.min(this.start(line) + column - 1, this.end(line));
  }

  start(line: number): number {
    return this.starts[line - 1];
  }

  /** Where the line's text stops, before its line end. */
  end(line: number): number {
    if (line >= this.count) return this.text.length;
    const next = this.starts[line];
    return this.text.charCodeAt(next - 1) === LF && this.text.charCodeAt(next - 2) === CR ? next - 2 : next - 1;
  }
}
