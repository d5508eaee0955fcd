import type { Span } from '../../xml/text/edits.ts';
import type { ListPlace, Pointer } from '../pointer.ts';
import type { Range, Rows, Segment } from '../rows.ts';
import type { Query } from './search.ts';

export type NodeType = 'text' | 'whitespace' | 'comment' | 'instruction' | 'prolog';

export interface OutlineView {
  readonly hidden: readonly NodeType[];
  /** Only the matches of this query, and their ancestors. */
  readonly only?: Query | undefined;
}

export interface Part extends Segment {
  readonly badge?: 'prefix' | 'namespace';
  /** Says where a part that is not written in place came from. */
  readonly origin?: string | undefined;
  /** Follows the part before it without a gap. */
  readonly joined?: boolean;
  /** For an attribute: what a click on it selects. */
  readonly pointer?: Pointer;
  /** It is the text of the row's element. */
  readonly isText?: boolean;
}

export interface OutlineRow extends Span {
  readonly node: number;
  readonly depth: number;
  readonly parts: readonly Part[];
  /** Undefined for a node that cannot be opened. */
  readonly isOpen: boolean | undefined;
  readonly children: number;
  readonly hasError: boolean;
}

/** Rows to move by, one of the arrows that open and close, attributes to move by, or the first letter of a name to go to. */
export type Move =
  number | 'left' | 'right' | 'toggle' | 'next-attribute' | 'previous-attribute' | { readonly letter: string };

export interface DiagramNode {
  /** For a fold, the first of the siblings that it stands for. */
  readonly node: number;
  readonly kind: 'element' | 'text' | 'comment' | 'fold';
  readonly label: string;
  readonly detail: string;
  /** The place of its namespace in the legend. Only an element has one. */
  readonly namespace: number;
  readonly isOpen: boolean | undefined;
  readonly pointer: Pointer;
  readonly children: DiagramNode[];
}

/** A `version` is not read. It changes with what is open, so that the question is asked again. */
export interface OutlineQuestions {
  outlineRows(range: Range, view: OutlineView, version: number): Rows<OutlineRow>;
  /** Opens what hides the selected node, and gives its row. */
  outlineReveal(pointer: Pointer, view: OutlineView): number;
  /** Opens or closes one node or, without one, all. */
  outlineSet(node: number | undefined, isOpen: boolean): void;
  outlineMove(pointer: Pointer | undefined, move: Move, view: OutlineView): ListPlace | undefined;
  /** What the diagram draws. `unfolded` are the folds that have been clicked, and the selected node is never folded away. */
  diagram(
    view: OutlineView,
    pointer: Pointer | undefined,
    unfolded: readonly number[],
    version: number,
  ): { roots: DiagramNode[]; legend: { uri: string; namespace: number }[] };
}
