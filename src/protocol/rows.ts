/** A pane asks only for the rows that it shows. */

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A window of a list. */
export interface Rows<Row> {
  readonly count: number;
  readonly from: number;
  readonly rows: readonly Row[];
}

export type Colour = 'tag' | 'name' | 'value' | 'text' | 'entity' | 'cdata' | 'comment' | 'meta' | 'error' | 'faint';

export interface Segment {
  readonly text: string;
  readonly colour: Colour;
}
