import { editsOf } from '../../protocol/long-texts.ts';
import { type Edit, inOrder } from '../../xml/text/edits.ts';

/** Neighbours that are this short together become one piece, which keeps the pieces few. */
const SHORT = 1 << 16;

/**
 * A text that an edit does not copy. Copying 20 MB would block the page for longer than a frame. The engine keeps a sum
 * of strings as a rope, and copies it only when someone reads its characters, so whatever reads goes through `slice`.
 */
export class Pieces {
  readonly text: string;

  constructor(readonly parts: readonly string[]) {
    this.text = parts.reduce((sum, piece) => sum + piece, '');
  }

  get length(): number {
    return this.text.length;
  }

  private between(from: number, to: number): string[] {
    const found: string[] = [];
    let at = 0;
    for (const piece of this.parts) {
      if (at >= to) break;
      if (at + piece.length > from) found.push(piece.slice(Math.max(0, from - at), to - at));
      at += piece.length;
    }
    return found;
  }

  slice(from: number, to: number): string {
    return this.between(from, to).join('');
  }

  /** The edits that take the edited text back to this one. What they put back is not copied. */
  inverseOf(edits: readonly Edit[]): Edit[] {
    let shift = 0;
    return inOrder(edits).flatMap(({ start, end, text }) => {
      const from = start + shift;
      shift += text.length - (end - start);
      return editsOf(from, from + text.length, this.between(start, end));
    });
  }

  with(edits: readonly Edit[]): Pieces {
    const result: string[] = [];
    const add = (piece: string) => {
      if (result.length > 0 && result.at(-1)!.length + piece.length <= SHORT) result.push(result.pop() + piece);
      else if (piece) result.push(piece);
    };
    let [index, base] = [0, 0];
    const keep = (from: number, to: number) => {
      for (; index < this.parts.length; base += this.parts[index++].length) {
        add(this.parts[index].slice(Math.max(0, from - base), to - base));
        if (base + this.parts[index].length >= to) return;
      }
    };
    let at = 0;
    for (const { start, end, text } of inOrder(edits)) {
      keep(at, start);
      add(text);
      at = end;
    }
    keep(at, this.length);
    return new Pieces(result);
  }
}
