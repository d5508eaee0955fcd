/** Where each piece of a pipeline's output comes from. */
import type { XmlEvent } from '../../../xml/events/events.ts';
import { grown } from '../../../xml/syntax/columns.ts';
import type { Span } from '../../../xml/text/edits.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';

/** Three numbers a piece: its offset in the output, and its span in the source. The last marks the end. */
export type SourceMap = Int32Array;

export class SourceMapMaker {
  private numbers = new Int32Array(3 * 1024);
  private count = 0;
  private reached = 0;

  add(offset: number, { start, end, line }: Pick<XmlEvent, 'start' | 'end' | 'line'>): void {
    if (this.count + 3 > this.numbers.length) this.numbers = grown(this.numbers, this.count * 2);
    // What a step has made stands at the end of what came before it.
    this.numbers[this.count++] = offset;
    this.numbers[this.count++] = line > 0 ? start : this.reached;
    this.numbers[this.count++] = this.reached = line > 0 ? end : this.reached;
  }

  finish(length: number): SourceMap {
    this.add(length, { start: 0, end: 0, line: 0 });
    return this.numbers.slice(0, this.count);
  }
}

export function spanBehind(sourceMap: SourceMap, span: Span): Span {
  const behind = (offset: number, isEnd: boolean) => {
    const at =
      3 *
      Math.max(
        0,
        lastAtMost(sourceMap.length / 3, offset - Number(isEnd), (index) => sourceMap[index * 3]),
      );
    const isCopy = sourceMap[at + 3] - sourceMap[at] === sourceMap[at + 2] - sourceMap[at + 1];
    return isCopy ? sourceMap[at + 1] + offset - sourceMap[at] : sourceMap[at + (isEnd ? 2 : 1)];
  };
  const start = behind(span.start, false);
  return { start, end: span.end > span.start ? Math.max(start, behind(span.end, true)) : start };
}

/** Where the piece that starts here in the source is in the output, or -1. */
export function offsetIn(sourceMap: SourceMap, start: number): number {
  for (let at = 0; at < sourceMap.length; at += 3)
    if (sourceMap[at + 1] === start && sourceMap[at + 2] > start) return sourceMap[at];
  return -1;
}
