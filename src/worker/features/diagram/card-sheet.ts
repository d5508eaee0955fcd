import type { Box, Card, CardCell, Fold, FoldKind, Label } from '../../../protocol/questions/diagram.ts';
import type { Colour, Segment } from '../../../protocol/rows.ts';
import { grouped } from '../../../xml/text/wording.ts';
import type { Claim, Target } from './claims.ts';
import type { Contents, Entry } from './contents.ts';
import { COLUMN, columnsOf, fitted } from './measure.ts';

/** The space between a card's edge and its text. */
export const PADDING = 11;
/** The columns that a chevron takes. */
export const HANDLE = 2;
export const SEPARATOR = ' › ';
/** A click shows this many more rows, until a card has the most. */
const [STEP, MOST_ROWS] = [100, 500];

/** What the making of a card needs to know. */
export interface Drawing {
  readonly contents: Contents;
  readonly isTouch: boolean;
  /** What must not be left out. */
  readonly target: Target | undefined;
  /** What opens only `on request` is left closed by Expand all. */
  isOpen(kind: FoldKind, node: number, holdsTarget: boolean, when?: 'on request'): boolean;
  /** How many rows to show, and whether the user asked for them. */
  limit(kind: 'rows' | 'records', node: number): { count: number; isChosen: boolean };
}

/** Which card to make, and how wide. */
export interface CardOrder {
  readonly entry: Entry;
  readonly columns: number;
  /** A table may be wider than another card. */
  readonly tableColumns: number;
  /** It takes all of `columns`, even if it needs fewer. */
  readonly isStretched: boolean;
  readonly isTop: boolean;
  /** For a record of a table: its place, from 1. */
  readonly position?: number | undefined;
  readonly caption?: (CellContent & { readonly text: string }) | undefined;
}

export interface Branch {
  readonly entry: Entry;
  /** For a record of a table: its place, and the middle of its row. */
  readonly position?: number;
  readonly y?: number;
}

export interface CellContent extends Pick<
  CardCell,
  'name' | 'pointer' | 'goesTo' | 'fold' | 'isOpen' | 'opens' | 'opensByHandle'
> {
  /** Unique in its card, and the same whatever else is open. */
  readonly key: string;
  readonly claims?: readonly Claim[];
}

export interface HeadingName extends Segment {
  readonly content: CellContent;
}

export const foldOf = (entry: Entry, value: number): Fold =>
  typeof entry === 'number' ? { kind: 'card', node: entry, value } : { kind: 'table', node: entry.records[0], value };

export function cardIdOf(entry: Entry): string {
  const { kind, node } = foldOf(entry, 1);
  return `${kind}-${node}`;
}

/** A note's face is narrower than the document's. */
export const noteColumns = (text: string): number => text.length * 0.88;

export function headingName(contents: Contents, node: number): HeadingName {
  const text = contents.name(node);
  const content = { key: `${node}`, name: text, pointer: contents.pointer(node), claims: [contents.rangeOf(node)] };
  return { text, colour: contents.colour(node), content };
}

/** The width of a heading's longest line, if it has `most` columns to run in. */
export function headingColumns(names: readonly Segment[], note: string, most: number): number {
  const lines = [noteColumns(note) + HANDLE + 2 - SEPARATOR.length];
  for (const [index, { text }] of names.entries()) {
    const columns = SEPARATOR.length + columnsOf(text);
    if (index > 0 && lines.at(-1)! + columns > most) lines.push(columns - 1);
    else lines[lines.length - 1] += columns;
  }
  return Math.max(...lines);
}

/** A card as it is written, from the top down. */
export class CardSheet {
  readonly id: string;
  readonly width: number;
  readonly cells: CardCell[] = [];
  readonly labels: Card['labels'][number][] = [];
  readonly rules: number[] = [];
  readonly claims: [Claim, CardCell][] = [];
  /** The cards that hang from it. */
  readonly branches: Branch[] = [];
  /** What could be opened if there is room, and how many rows it was allowed. */
  readonly closed: Entry[] = [];
  length!: Fold;
  hasMoreRows = false;
  isTable = false;
  colour: Colour = 'tag';
  top = 0;
  headingBottom = 0;
  y = 0;
  readonly rowHeight: number;
  /** Of a row that opens or closes something. */
  readonly buttonHeight: number;
  private line = 0;

  constructor(
    private readonly order: CardOrder,
    readonly columns: number,
    isTouch: boolean,
  ) {
    this.id = cardIdOf(order.entry);
    this.width = Math.ceil(columns * COLUMN + 2 * PADDING);
    [this.rowHeight, this.buttonHeight] = isTouch ? [32, 36] : [22, 22];
    if (!order.caption) return;
    const box = this.nextLine(this.buttonHeight);
    this.cell('note', order.caption, box).labels.push(this.note(fitted(order.caption.text, columns / 0.88), 0, box));
    this.top = this.y;
  }

  get height(): number {
    return this.y > this.headingBottom ? this.y + 4 : this.y;
  }

  /** Where a link meets it. */
  get port(): number {
    return this.top + Math.max(14, this.buttonHeight / 2);
  }

  xOf = (column: number): number => Math.round((PADDING + column * COLUMN) * 10) / 10;

  nextLine(height: number): Box {
    const box = { x: 0, y: this.y, width: this.width, height };
    this.y += height;
    this.line++;
    return box;
  }

  /** The part of a line that these columns take. */
  part(line: Box, column: number, columns: number, margin = 4): Box {
    return { ...line, x: this.xOf(column) - margin, width: columns * COLUMN + 2 * margin };
  }

  label({ text, colour }: Segment, column: number, { y, height }: Box, style?: Label['style']): Label {
    return { text, colour, x: this.xOf(column), y: y + height / 2, style };
  }

  note(text: string, column: number, line: Box): Label {
    return this.label({ text, colour: 'faint' }, column, line, 'note');
  }

  cell(kind: CardCell['kind'], { key, claims = [], ...content }: CellContent, box: Box): CardCell {
    const handle =
      content.isOpen === undefined
        ? undefined
        : { x: this.width - PADDING - 3, y: box.y + Math.min(box.height, Math.max(28, this.buttonHeight)) / 2 };
    const cell = { ...content, id: `${this.id}-${key}`, kind, line: this.line, boxes: [box], labels: [], handle };
    this.cells.push(cell);
    for (const claim of claims) this.claims.push([claim, cell]);
    return cell;
  }

  /** The names run on to further lines where one is too short for them. */
  heading(names: readonly HeadingName[], note: string): void {
    const { entry, isTop } = this.order;
    const first = this.nextLine(Math.max(28, this.buttonHeight));
    const noteEnd = this.columns - (isTop ? 0 : HANDLE + 0.5);
    let [line, column, room] = [first, 0, noteEnd - (note ? noteColumns(note) + 1 : 0)];
    for (const [index, name] of names.entries()) {
      if (index > 0 && column + SEPARATOR.length + columnsOf(name.text) > room) {
        [line, column, room] = [{ ...first, y: this.y - 8, height: 26 }, -1, this.columns];
        this.y += 18;
      }
      const separators = index > 0 ? [this.label({ text: '›', colour: 'faint' }, column + 1, line)] : [];
      if (index > 0) column += SEPARATOR.length;
      const text = fitted(name.text, room - column);
      const box = { ...this.part(line, column, columnsOf(text)), y: line.y + line.height / 2 - 10, height: 20 };
      this.cell('heading', name.content, box).labels.push(
        ...separators,
        this.label({ ...name, text }, column, line, 'strong'),
      );
      column += columnsOf(text);
    }
    if (note) this.labels.push({ ...this.note(note, noteEnd, first), isRightAligned: true, name: note });
    if (!isTop) {
      const content = { key: 'close', name: `Close ${names[0].text}`, fold: foldOf(entry, 0), isOpen: true };
      const width = Math.max(26, this.buttonHeight);
      this.cell('note', content, { ...first, x: this.width - width, width });
    }
    this.colour = names.at(-1)!.colour;
    this.headingBottom = this.y;
  }

  /** The card's own words on what it leaves out, side by side as far as they fit. */
  footer(notes: readonly CellContent[]): void {
    let line: Box | undefined;
    let column = 0;
    for (const content of notes) {
      const text = fitted(content.name, this.columns / 0.88);
      if (!line || column + noteColumns(text) > this.columns) [line, column] = [this.nextLine(this.buttonHeight), 0];
      const box = this.part(line, column, noteColumns(text), PADDING - 2);
      this.cell('note', content, box).labels.push(this.note(text, column, line));
      column += noteColumns(text) + 2.5;
    }
  }
}

/** The notes that show more or fewer rows. At the most, the note goes to the first that is left out, which is then shown. */
export function lengthNotes(
  fold: Fold,
  rows: { total: number; hidden: number; isChosen: boolean; next: CardCell['pointer']; claims: readonly Claim[] },
): CellContent[] {
  const { total, hidden, isChosen, next, claims } = rows;
  const notes: CellContent[] = [];
  if (hidden > 0 && fold.value >= MOST_ROWS) {
    notes.push({ key: 'more', name: `${grouped(hidden)} more${next ? ': go to the next' : ''}`, goesTo: next, claims });
  } else if (hidden > 0) {
    const all = fold.kind === 'records' ? `Show all ${grouped(total)}` : `Show ${grouped(hidden)} more`;
    const name = total <= fold.value + STEP ? all : `Show ${STEP} more of ${grouped(total)}`;
    notes.push({ key: 'more', name, fold: { ...fold, value: fold.value + STEP }, claims });
  }
  if (isChosen) notes.push({ key: 'fewer', name: 'Show fewer', fold: { ...fold, value: 0 } });
  return notes;
}
