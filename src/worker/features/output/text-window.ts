import type { TextRow } from '../../../protocol/questions/output.ts';
import type { Range, Rows } from '../../../protocol/rows.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';
import type { Task } from '../../../xml/tree/tree.ts';
import { blockOf, type Rendering } from '../../../xml/write/rendering.ts';
import { coloured } from '../tokens/colours.ts';
import { RowBreaker } from './row-breaker.ts';

/** Pieces that are broken into rows together, and the place where they start. */
interface Block extends Range {
  readonly start: RowBreaker;
}

/** Shows any part of a rendering as rows. It keeps only where its blocks start, and makes the text of a window anew. */
export class TextWindow {
  length = 0;
  private rowCount = 0;
  private readonly blocks: Block[] = [];

  constructor(
    readonly rendering: Rendering,
    private readonly columns: number,
  ) {}

  *measure(): Task<this> {
    const breaker = new RowBreaker(this.columns);
    const { rendering } = this;
    for (let piece = 0; piece < rendering.count;) {
      const { text, to } = blockOf(rendering, piece, 8192);
      this.blocks.push({ from: piece, to, start: breaker.copy() });
      piece = to;
      breaker.skip(text);
      this.length += text.length;
      yield piece / rendering.count;
    }
    this.rowCount = breaker.row + 1;
    return this;
  }

  private textsOf({ from, to }: Range): string[] {
    return Array.from({ length: to - from }, (_, index) => this.rendering.piece(from + index));
  }

  private segmentsOf(piece: number, text: string): TextRow['segments'] {
    const { start, end } = this.rendering.origin(piece);
    // The line break that the writer puts before a tag is no part of that tag.
    const lead = /^\s*(?=[<"}\]])/.exec(text.slice(0, 4096))?.[0] ?? '';
    const rest = coloured(text.slice(lead.length), this.rendering.kind(piece));
    return [{ text: lead, colour: 'text', start, end: start }, ...rest.map((part) => ({ ...part, start, end }))];
  }

  /** Gives the segments of stretches of a block's text, which must be asked for in order. Only their pieces are coloured. */
  private cutter(block: Block, texts: readonly string[]): (from: number, to: number) => TextRow['segments'] {
    let [index, offset] = [0, 0];
    let parts: TextRow['segments'] | undefined;
    return (from, to) => {
      const segments: TextRow['segments'] = [];
      for (; index < texts.length && offset < to; offset += texts[index++].length, parts = undefined) {
        if (offset + texts[index].length <= from) continue;
        let at = offset;
        for (const part of (parts ??= this.segmentsOf(block.from + index, texts[index]))) {
          const text = part.text.slice(Math.max(0, from - at), Math.max(0, to - at));
          if (text) segments.push({ ...part, text });
          at += part.text.length;
        }
        if (at > to) break;
      }
      return segments;
    };
  }

  rows({ from, to }: Range): Rows<TextRow> {
    const { blocks } = this;
    const rows: TextRow[] = [];
    const first = Math.max(
      0,
      lastAtMost(blocks.length, from - 1, (index) => blocks[index].start.row),
    );
    for (let index = first; index < blocks.length && blocks[index].start.row < to; index++) {
      const texts = this.textsOf(blocks[index]);
      const [breaker, cut] = [blocks[index].start.copy(), this.cutter(blocks[index], texts)];
      breaker.write(texts.join(''), (start, end) => {
        const { row, line, startsLine, indent } = breaker;
        if (row >= from && row < to)
          (rows[row - from] ??= startsLine
            ? { line, indent: 0, segments: [] }
            : { indent, segments: [] }).segments.push(...cut(start, end));
        return row >= to;
      });
    }
    return { count: this.rowCount, from, rows };
  }

  /** The row that shows this offset of the source. */
  rowOf(offset: number): number {
    const { rendering, blocks } = this;
    if (rendering.count === 0) return 0;
    let target = Math.max(
      0,
      lastAtMost(rendering.count, offset, (piece) => rendering.origin(piece).start),
    );
    while (target > 0 && rendering.origin(target - 1).start === offset) target--;
    const block = blocks[lastAtMost(blocks.length, target, (index) => blocks[index].from)];
    const texts = this.textsOf(block);
    const text = texts[target - block.from];
    const { start, end } = rendering.origin(target);
    const place =
      texts.slice(0, target - block.from).join('').length +
      (text.length === end - start ? offset - start : /^\s*/.exec(text)![0].length);
    const breaker = block.start.copy();
    breaker.write(texts.join(''), (_, stretchEnd) => stretchEnd > place);
    return breaker.row;
  }
}
