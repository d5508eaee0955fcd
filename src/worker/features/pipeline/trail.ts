/** Where each piece of a pipeline's output comes from. */
import type { XmlEvent } from '../../../xml/events/events.ts';
import { grown } from '../../../xml/syntax/columns.ts';
import type { Span } from '../../../xml/text/edits.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';

/** Three numbers a piece: its offset in the output, and its span in the source. The last marks the end. */
export type Trail = Int32Array;

export class TrailMaker {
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

  finish(length: number): Trail {
    this.add(length, { start: 0, end: 0, line: 0 });
    return this.numbers.slice(0, this.count);
  }
}

export function spanBehind(trail: Trail, span: Span): Span {
  const behind = (offset: number, isEnd: boolean) => {
    const at =
      3 *
      Math.max(
        0,
        lastAtMost(trail.length / 3, offset - Number(isEnd), (index) => trail[index * 3]),
      );
    const isCopy = trail[at + 3] - trail[at] === trail[at + 2] - trail[at + 1];
    return isCopy ? trail[at + 1] + offset - trail[at] : trail[at + (isEnd ? 2 : 1)];
  };
  const start = behind(span.start, false);
  return { start, end: span.end > span.start ? Math.max(start, behind(span.end, true)) : start };
}

/** Where the piece that starts here in the source is in the output, or -1. */
export function offsetIn(trail: Trail, start: number): number {
  for (let at = 0; at < trail.length; at += 3) if (trail[at + 1] === start && trail[at + 2] > start) return trail[at];
  return -1;
}
