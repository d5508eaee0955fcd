import type { Pointer } from '../pointer.ts';
import type { Colour, Segment } from '../rows.ts';
import type { OutlineView } from './outline.ts';
import type { Query } from './search.ts';

/** The space that the picture is to open in, in CSS pixels. */
export interface Room {
  readonly width: number;
  readonly height: number;
  /** Whatever opens or closes must be large enough for a finger. */
  readonly isTouch: boolean;
}

/** The picture never opens smaller than this, where its text is 11 pixels high. */
export const READABLE_SCALE = 11 / 12;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Its point is the middle of its left end or, with `isRightAligned`, of its right end. */
export interface Label extends Segment, Point {
  /** A note is the diagram's own words, and not the document's. */
  readonly style?: 'strong' | 'note' | undefined;
  readonly isRightAligned?: boolean;
}

/** `rows` and `records` take how many to show. The others take 1 for open and 0 for closed. */
export type FoldKind = 'card' | 'table' | 'rows' | 'records' | 'columns' | 'namespaces' | 'nodes' | 'document';

/** A change to how much is shown of a node. A run of siblings is known by its first. */
export interface Fold {
  readonly kind: FoldKind;
  readonly node: number;
  readonly value: number;
}

/** Whatever can be clicked, marked or reached by the keyboard. Its places are relative to its card. */
export interface CardCell {
  readonly id: string;
  readonly kind: 'heading' | 'row' | 'inline' | 'note';
  /** Cells with the same number are side by side. */
  readonly line: number;
  /** An inline element has one for each line that it runs over. */
  readonly boxes: Box[];
  readonly labels: Label[];
  /** What it says, for a screen reader and as a tooltip. */
  readonly name: string;
  readonly pointer?: Pointer | undefined;
  /** What a click selects, if that is something that the cell does not draw. */
  readonly goesTo?: Pointer | undefined;
  /** What a click changes. */
  readonly fold?: Fold | undefined;
  readonly isOpen?: boolean | undefined;
  /** A click on its words only selects, and it takes one on its chevron to open it. */
  readonly opensByHandle?: boolean;
  /** Where its chevron is. */
  readonly handle?: Point | undefined;
  /** The id of the card that it opens. */
  readonly opens?: string | undefined;
}

export interface Card extends Box {
  readonly id: string;
  readonly parent: string | undefined;
  readonly level: number;
  /** Stands for its element's namespace. */
  readonly colour: Colour;
  /** Where its frame starts, below any caption, and where its heading ends. */
  readonly top: number;
  readonly headingBottom: number;
  readonly cells: readonly CardCell[];
  /** A table's column headings, and the heights of its rules. */
  readonly labels: readonly (Label & { readonly name: string })[];
  readonly rules: readonly number[];
  /** The SVG path from its parent. */
  readonly link: string | undefined;
}

export interface Diagram {
  /** In reading order. */
  readonly cards: readonly Card[];
  readonly width: number;
  readonly height: number;
  /** The room that it was made for. */
  readonly room: Room;
  /** Ids of cells. What is not drawn is marked on the cell that it is folded into. */
  readonly selected: string | undefined;
  /** Where the arrow keys go on from after a deletion that left nothing selected. */
  readonly gap?: string | undefined;
  readonly errors: readonly string[];
  readonly matches: readonly string[];
}

export interface DiagramMarks {
  readonly selection?: Pointer | undefined;
  /** Where the errors start that the parser does not know of, such as a schema's. */
  readonly errors?: readonly number[];
  readonly query?: Query | undefined;
}

export interface DiagramQuestions {
  /** The cards, laid out. It opens whatever hides a new selection. `version` is as for the outline. */
  diagram(view: OutlineView, room: Room, marks: DiagramMarks, version: number): Diagram;
  diagramFold(fold: Fold): void;
}
