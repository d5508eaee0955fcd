import type { Span } from '../xml/text/edits.ts';

/** What the user has pointed at. An empty span is a cursor, and stands for the node that it is in. */
export interface Pointer extends Span {
  /** Several nodes or events can come from one reference. These tell them apart, within `revision`. */
  readonly node?: number | undefined;
  readonly event?: number | undefined;
  /** Its place among the query's results, which in XPath 3.1 may hold one node twice. */
  readonly result?: number | undefined;
  readonly revision?: number | undefined;
  /** It means this attribute of the element, by its name as written. A default has no span of its own to tell it by. */
  readonly attribute?: string | undefined;
  /** It means XPath's text node, even where the outline shows that text in its element's row. */
  readonly isText?: boolean | undefined;
  /** It means nothing: what was selected just below this node's row has been deleted. It only keeps the keyboard's place. */
  readonly isGap?: boolean | undefined;
}

export interface NodeAddress {
  /** From the top down, how many elements, comments and instructions come before. Texts are not counted, since they merge. */
  readonly path: readonly number[];
  readonly attribute?: string;
  /** The text that follows this many of that element's children. */
  readonly textAfter?: number;
  /** Of that text, only the row that starts here. */
  readonly offset?: number;
  /** No node, but the place of one that was deleted just below that node's row. */
  readonly isGap?: boolean;
}

/** Where a key has moved to in a list. */
export interface ListPlace {
  readonly index: number;
  readonly pointer: Pointer;
}
