import { type Edit, inOrder } from '../../xml/text/edits.ts';

const MOST_PIECES = 500;

/** A text that an edit does not copy. Copying 20 MB on each keystroke would block the page for longer than a frame. */
export class Pieces {
  private pieces: string[];

  /** The pieces added up. The engine keeps such a sum as a rope, and copies it only when someone reads its characters. */
  constructor(public text: string) {
    this.pieces = [text];
  }

  private between(from: number, to: number): string[] {
    const found: string[] = [];
    let at = 0;
    for (const piece of this.pieces) {
      if (at >= to) break;
      if (at + piece.length > from) found.push(piece.slice(Math.max(0, from - at), to - at));
      at += piece.length;
    }
    return found;
  }

  slice(from: number, to: number): string {
    return this.between(from, to).join('');
  }

  apply(edits: readonly Edit[]): void {
    const pieces: string[] = [];
    let at = 0;
    for (const { start, end, text } of inOrder(edits)) {
      pieces.push(...this.between(at, start), text);
      at = end;
    }
    const all = [...pieces, ...this.between(at, Infinity)].filter(Boolean);
    this.pieces = all.length > MOST_PIECES ? [all.join('')] : all;
    this.text = this.pieces.reduce((sum, piece) => sum + piece, '');
  }
}
