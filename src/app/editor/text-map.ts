import { EDITABLE_LINE } from '../../worker/protocol.ts';
import { type Edit, inOrder } from '../../xml/text/edits.ts';
import { lastAtMost } from '../../xml/text/lines.ts';
import { Pieces } from './pieces.ts';

function pairsIn(text: Pieces, from: number, to: number): number[] {
  const found: number[] = [];
  const stretch = text.slice(from, to);
  for (let at = stretch.indexOf('\r\n'); at >= 0; at = stretch.indexOf('\r\n', at + 2)) found.push(from + at);
  return found;
}

export const withLineFeeds = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

/**
 * The real text, and the way between its offsets and the editor's. Monaco allows one kind of line end and hides a byte
 * order mark, so its model has line feeds only and no mark, and the truth is kept here.
 */
export class TextMap {
  /** The offset of the CR in each CR LF. */
  private pairs: number[];

  readonly pieces: Pieces;

  constructor(text: string) {
    this.pieces = new Pieces(text);
    this.pairs = pairsIn(this.pieces, 0, text.length);
  }

  get text(): string {
    return this.pieces.text;
  }

  private get bom(): number {
    return this.pieces.slice(0, 1) === '\ufeff' ? 1 : 0;
  }

  get shown(): string {
    return withLineFeeds(this.text.slice(this.bom));
  }

  get shownLength(): number {
    return this.text.length - this.bom - this.pairs.length;
  }

  /** The line end that a new line at this offset gets: that of the line which it splits, or else of the one before. */
  lineEndAt(offset: number): string {
    return (
      /\r\n?|\n/.exec(this.pieces.slice(offset, offset + EDITABLE_LINE + 2))?.[0] ??
      /(\r\n?|\n)[^\r\n]*$/.exec(this.pieces.slice(Math.max(0, offset - 4096), offset))?.[1] ??
      '\n'
    );
  }

  toShown(offset: number): number {
    const { pairs } = this;
    return Math.max(0, offset - this.bom - lastAtMost(pairs.length, offset - 1, (i) => pairs[i]) - 1);
  }

  toReal(shown: number): number {
    const { pairs } = this;
    const offset = shown + this.bom;
    return offset + lastAtMost(pairs.length, offset - 1, (i) => pairs[i] - i) + 1;
  }

  apply(edits: readonly Edit[]): void {
    const sorted = inOrder(edits);
    const before = this.text.length;
    this.pieces.apply(sorted);
    if (sorted.length === 0) return;
    const shift = this.text.length - before;
    const [from, to] = [Math.max(0, sorted[0].start - 1), sorted.at(-1)!.end];
    const countBelow = (offset: number) => lastAtMost(this.pairs.length, offset - 1, (i) => this.pairs[i]) + 1;
    const later = this.pairs.slice(countBelow(to)).map((offset) => offset + shift);
    this.pairs = this.pairs.slice(0, countBelow(from)).concat(pairsIn(this.pieces, from, to + shift + 1), later);
  }

  /** A lone CR that came to stand before an LF would make one line end of the editor's two, so it gets an LF of its own. */
  keepingLines({ start, end, text }: Edit): Edit {
    const joinsBefore =
      this.pieces.slice(start - 1, start) === '\r' && (text + this.pieces.slice(end, end + 1)).startsWith('\n');
    const joinsAfter = text.endsWith('\r') && this.pieces.slice(end, end + 1) === '\n';
    return { start, end, text: (joinsBefore ? '\n' : '') + text + (joinsAfter ? '\n' : '') };
  }
}
