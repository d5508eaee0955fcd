import { EDITABLE_LINE } from '../../protocol/limits.ts';
import { type Edit, editBetween, inOrder, type Span } from '../../xml/text/edits.ts';
import { lastAtMost } from '../../xml/text/lines.ts';
import type { Pieces } from '../session/pieces.ts';

function pairsIn(stretch: string, base: number): number[] {
  const found: number[] = [];
  for (let at = stretch.indexOf('\r\n'); at >= 0; at = stretch.indexOf('\r\n', at + 2)) found.push(base + at);
  return found;
}

function joined(lists: readonly ArrayLike<number>[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** What some edits replace, and what stands there after them. */
interface Stretch {
  readonly before: Span;
  readonly after: Span;
}

/** The edited places, each with the character on either side, which may be or become half of a CR LF. They do not overlap. */
function stretchesOf(edits: readonly Edit[]): Stretch[] {
  const stretches: Stretch[] = [];
  let shift = 0;
  for (const { start, end, text } of inOrder(edits)) {
    const last = stretches.length > 0 && stretches.at(-1)!.before.end >= start - 1 ? stretches.pop() : undefined;
    const from = Math.max(0, start - 1);
    const starts = last ? [last.before.start, last.after.start] : [from, from + shift];
    shift += text.length - (end - start);
    stretches.push({ before: { start: starts[0], end: end + 1 }, after: { start: starts[1], end: end + 1 + shift } });
  }
  return stretches;
}

export const withLineFeeds = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

/**
 * The real text, and the way between its offsets and the editor's. Monaco allows one kind of line end and hides a byte
 * order mark, so its model has line feeds only and no mark, and the truth is kept here.
 */
export class TextMap {
  private readonly bom: number;

  private constructor(
    readonly pieces: Pieces,
    /** The offset of the CR in each CR LF. */
    private readonly pairs: Int32Array,
  ) {
    this.bom = pieces.slice(0, 1) === '\ufeff' ? 1 : 0;
  }

  /** Reads a text a chunk at a time, pausing between them. `take` gets each with line feeds only, and the mark left in. */
  static *read(pieces: Pieces, size: number, take: (chunk: string) => void): Generator<void, TextMap> {
    const pairs: number[][] = [];
    for (let at = 0; at < pieces.length;) {
      if (at > 0) yield;
      const isSplit = /^(\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(pieces.slice(at + size - 1, at + size + 1));
      const chunk = pieces.slice(at, at + size + Number(isSplit));
      pairs.push(pairsIn(chunk, at));
      take(withLineFeeds(chunk));
      at += chunk.length;
    }
    return new TextMap(pieces, joined(pairs));
  }

  get text(): string {
    return this.pieces.text;
  }

  get shownLength(): number {
    return this.text.length - this.bom - this.pairs.length;
  }

  /** The line end that a new line at this offset gets: that of the line which it splits, or else of the one before. */
  private lineEndAt(offset: number): string {
    return (
      // A CR at the end of what is read may have its LF after it.
      /\r\n|\n|\r(?=.)/s.exec(this.pieces.slice(offset, offset + 4096))?.[0] ??
      /\r\n?|\n/.exec(this.pieces.slice(offset, offset + EDITABLE_LINE + 2))?.[0] ??
      /(\r\n?|\n)[^\r\n]*$/.exec(this.pieces.slice(Math.max(0, offset - 4096), offset))?.[1] ??
      '\n'
    );
  }

  /** A text from the editor, with real line ends. If it has as many as the span that it replaces, it keeps those. */
  withLineEnds(text: string, { start, end }: Span): string {
    if (!text.includes('\n')) return text;
    const replaced = this.pieces.slice(start, end);
    const usual = this.lineEndAt(end);
    if (usual === '\n' && !replaced.includes('\r')) return text;
    const [lines, ends] = [text.split('\n'), replaced.match(/\r\n?|\n/g) ?? []];
    if (ends.length !== lines.length - 1) return lines.join(usual);
    // As in `keepingLines`, a lone CR must not join the LF of an empty line.
    const kept = (index: number) =>
      ends[index] === '\r' && !lines[index + 1] && ends[index + 1] === '\n' ? '\r\n' : ends[index];
    return lines.map((line, index) => line + (kept(index) ?? '')).join('');
  }

  private pairsBelow(offset: number): number {
    return lastAtMost(this.pairs.length, offset - 1, (i) => this.pairs[i]) + 1;
  }

  toShown(offset: number): number {
    return Math.max(0, offset - this.bom - this.pairsBelow(offset));
  }

  toReal(shown: number): number {
    const { pairs } = this;
    const offset = shown + this.bom;
    return offset + lastAtMost(pairs.length, offset - 1, (i) => pairs[i] - i) + 1;
  }

  with(edits: readonly Edit[]): TextMap {
    const pieces = this.pieces.with(edits);
    const pairs: ArrayLike<number>[] = [];
    let [kept, shift] = [0, 0];
    const keep = (upTo: number) => {
      const moved = this.pairs.slice(kept, upTo);
      for (let index = 0; index < moved.length; index++) moved[index] += shift;
      pairs.push(moved);
    };
    for (const { before, after } of stretchesOf(edits)) {
      keep(this.pairsBelow(before.start));
      pairs.push(pairsIn(pieces.slice(after.start, after.end), after.start));
      [kept, shift] = [this.pairsBelow(before.end - 1), after.end - before.end];
    }
    keep(this.pairs.length);
    return new TextMap(pieces, joined(pairs));
  }

  private shownIn({ start, end }: Span): string {
    return withLineFeeds(this.pieces.slice(this.toReal(this.toShown(start)), this.toReal(this.toShown(end))));
  }

  /** The same edits as the editor sees them. `edited` is their result. One that shows nowhere is left out. */
  shownEdits(edits: readonly Edit[], edited: TextMap): Edit[] {
    return stretchesOf(edits).flatMap(({ before, after }) => {
      const base = this.toShown(before.start);
      const { start, end, text } = editBetween(this.shownIn(before), edited.shownIn(after));
      return start < end || text ? [{ start: base + start, end: base + end, text }] : [];
    });
  }

  /** A lone CR that came to stand before an LF would make one line end of the editor's two, so it gets an LF of its own. */
  keepingLines({ start, end, text }: Edit): Edit {
    const joinsBefore =
      this.pieces.slice(start - 1, start) === '\r' && (text || this.pieces.slice(end, end + 1)).startsWith('\n');
    const joinsAfter = text.endsWith('\r') && this.pieces.slice(end, end + 1) === '\n';
    return { start, end, text: (joinsBefore ? '\n' : '') + text + (joinsAfter ? '\n' : '') };
  }
}
