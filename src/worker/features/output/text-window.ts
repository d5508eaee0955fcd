import type { TextRow } from '../../../protocol/questions/output.ts';
import type { Range, Rows } from '../../../protocol/rows.ts';
import { isLowSurrogate } from '../../../xml/text/characters.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';
import type { Task } from '../../../xml/tree/tree.ts';
import type { Rendering } from '../../../xml/write/rendering.ts';
import { coloured } from '../tokens/colours.ts';

/** A place in the text as it is shown: in rows of at most so many columns. */
class Pen {
  row = 0;
  column = 0;
  line = 1;
  startsLine = true;
  private afterCr = false;

  constructor(private readonly columns: number) {}

  copy(): Pen {
    return Object.assign(new Pen(this.columns), this);
  }

  /** Moves over a text, and tells `visit` of each stretch of it that stands in one row, up to the row `stop`. */
  write(text: string, visit?: (start: number, end: number) => void, stop = Infinity): void {
    let start = 0;
    let at = 0;
    for (; at < text.length && this.row < stop; at++) {
      const code = text.charCodeAt(at);
      if (code === 10 || code === 13) {
        if (!(code === 10 && this.afterCr)) {
          visit?.(start, at);
          this.nextRow(true);
        }
        start = at + 1;
      } else {
        if (this.column >= this.columns && !isLowSurrogate(code)) {
          visit?.(start, at);
          this.nextRow(false);
          start = at;
        }
        this.column += code === 9 ? 4 : code >= 0x2e80 && code < 0xd800 ? 2 : 1;
      }
      this.afterCr = code === 13;
    }
    visit?.(start, at);
  }

  /** The same with nothing to tell, which can pass a short line without looking at it. */
  skip(text: string): void {
    const isNarrow = !/[\t\u2e80-\ud7ff]/.test(text);
    let at = 0;
    for (
      let end = this.afterCr || /\r(?!\n)/.test(text) ? -1 : text.indexOf('\n');
      end >= 0;
      end = text.indexOf('\n', at)
    ) {
      if (this.column + (end - at) * (isNarrow ? 1 : 4) <= this.columns) this.nextRow(true);
      else this.write(text.slice(at, end + 1));
      at = end + 1;
    }
    this.write(text.slice(at));
  }

  private nextRow(startsLine: boolean): void {
    this.row++;
    this.column = 0;
    this.startsLine = startsLine;
    if (startsLine) this.line++;
  }
}

/** Shows any part of a rendering as rows. It keeps only where some pieces start, and makes the text of a window anew. */
export class TextWindow {
  length = 0;
  private rowCount = 0;
  private readonly marks: { piece: number; pen: Pen }[] = [];

  constructor(
    readonly rendering: Rendering,
    private readonly columns: number,
  ) {}

  *measure(): Task<this> {
    const pen = new Pen(this.columns);
    const { rendering } = this;
    for (let piece = 0; piece < rendering.count;) {
      this.marks.push({ piece, pen: pen.copy() });
      let text = rendering.stretch?.(piece, (piece = Math.min(rendering.count, piece + 512))) ?? '';
      while (!rendering.stretch && text.length < 8192 && piece < rendering.count) text += rendering.piece(piece++);
      pen.skip(text);
      this.length += text.length;
      yield piece / rendering.count;
    }
    this.rowCount = pen.row + 1;
    return this;
  }

  private from(mark: number): { piece: number; pen: Pen } {
    const found = this.marks[Math.max(0, mark)];
    return { piece: found?.piece ?? 0, pen: found?.pen.copy() ?? new Pen(this.columns) };
  }

  rows({ from, to }: Range): Rows<TextRow> {
    const { rendering, marks } = this;
    const rows: TextRow[] = [];
    const { piece: first, pen } = this.from(lastAtMost(marks.length, from - 1, (mark) => marks[mark].pen.row));
    for (let piece = first; piece < rendering.count && pen.row < to; piece++) {
      const text = rendering.piece(piece);
      const origin = rendering.origin(piece);
      // The line break that the writer puts before a tag is no part of that tag.
      const lead = /^\s*(?=[<"}\]])/.exec(text.slice(0, 4096))?.[0] ?? '';
      const parts = [
        { text: lead, colour: 'text' as const, start: origin.start, end: origin.start },
        ...coloured(text.slice(lead.length), rendering.kind(piece)),
      ];
      for (const part of parts) {
        const visit = (start: number, end: number) => {
          if (pen.row < from || pen.row >= to) return;
          const row = (rows[pen.row - from] ??= { line: pen.startsLine ? pen.line : undefined, segments: [] });
          if (end > start)
            row.segments.push({ start: origin.start, end: origin.end, ...part, text: part.text.slice(start, end) });
        };
        pen.write(part.text, visit, to);
      }
    }
    return { count: this.rowCount, from, rows };
  }

  /** The row that shows this offset of the source. */
  rowOf(offset: number): number {
    const { rendering, marks } = this;
    if (rendering.count === 0) return 0;
    let target = Math.max(
      0,
      lastAtMost(rendering.count, offset, (piece) => rendering.origin(piece).start),
    );
    while (target > 0 && rendering.origin(target - 1).start === offset) target--;
    const { piece: first, pen } = this.from(lastAtMost(marks.length, target, (mark) => marks[mark].piece));
    for (let piece = first; piece < target; piece++) pen.write(rendering.piece(piece));
    if (target >= rendering.count) return pen.row;
    const text = rendering.piece(target);
    const { start, end } = rendering.origin(target);
    pen.write(text.slice(0, text.length === end - start ? offset - start : /^\s*/.exec(text)![0].length + 1));
    return pen.row;
  }
}
