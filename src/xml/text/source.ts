import type { Dialect } from './characters.ts';
import type { Span } from './edits.ts';
import { LineIndex, type Position } from './lines.ts';

export interface Place extends Span {
  readonly source: Source;
}

/**
 * One text that the parser reads: the document, an external file, or an internal entity's replacement text.
 * A stream holds only a window of it, which starts at the offset `base`.
 */
export class Source {
  base = 0;
  dialect: Dialect = '1.0';
  /** The encoding of the bytes that this text came from, if it came from bytes. */
  encoding: string | undefined;
  /** For replacement text: the entity's reference as written, and its declaration. */
  entity: { readonly reference: string; readonly place: Place } | undefined;
  /** For the text that stands in place of an include: where a part of it was copied from. */
  copiedFrom: ((span: Span) => Place) | undefined;
  streamed = false;
  private index: LineIndex | undefined;
  private foundReturn: boolean | undefined;
  private basePosition: Position = { line: 1, column: 1 };
  private readonly kept = new Map<number, Position>();
  private carried = new Map<number, Position>();

  constructor(
    public text: string,
    readonly uri: string,
  ) {}

  /** Whether there is a CR anywhere in the window. */
  get hasReturns(): boolean {
    return (this.foundReturn ??= this.text.includes('\r'));
  }

  get lines(): LineIndex {
    return (this.index ??= new LineIndex(this.text, this.base === 0));
  }

  positionAt(offset: number): Position {
    if (offset === 0) return { line: 1, column: 1 };
    if (offset < this.base) return this.carried.get(offset) ?? this.kept.get(offset) ?? this.basePosition;
    const position = this.lines.positionAt(offset - this.base);
    if (this.base === 0) return position;
    const { line, column } = this.basePosition;
    return { line: line + position.line - 1, column: position.column + (position.line === 1 ? column - 1 : 0) };
  }

  /** Makes sure that this offset's position can still be told after the window has moved on. */
  keep(offset: number): void {
    if (this.streamed) this.kept.set(offset, this.positionAt(offset));
  }

  /** Drops `count` units from the window's front and adds `more`. The `needed` offsets stay known until the next move. */
  advance(count: number, more: string, needed: Iterable<number>): void {
    const carried = new Map<number, Position>();
    for (const offset of needed) carried.set(offset, this.positionAt(offset));
    this.carried = carried;
    if (count > 0) this.basePosition = this.positionAt(this.base + count);
    this.base += count;
    // Joining gives a flat string, which scans faster than the rope that `+` gives.
    this.text = [this.text.slice(count), more].join('');
    this.index = this.foundReturn = undefined;
  }
}
