import type { TokenKind } from '../../xml/syntax/tokens.ts';
import type { Span } from '../../xml/text/edits.ts';
import type { Pointer } from '../pointer.ts';
import type { Colour, Range, Rows } from '../rows.ts';
import type { ParserState } from './selection.ts';

export interface TokenView {
  readonly hidden: readonly TokenKind[];
  /** Where the tag that is opened into its parts starts. */
  readonly opened: number | undefined;
}

/** A token, a part of a tag, or an event. */
export interface StreamRow extends Span {
  readonly label: string;
  readonly colour: Colour;
  readonly text: string;
  /** What a reference stands for. */
  readonly meaning?: string | undefined;
  readonly depth: number;
  readonly position: string;
  readonly token?: number;
  readonly event?: number;
  /** The node that an event belongs to. */
  readonly node?: number | undefined;
  /** For a tag: whether its parts are shown. */
  readonly isOpen?: boolean | undefined;
  readonly isTroubled?: boolean;
}

export interface StreamPlace {
  readonly index: number;
  readonly row: StreamRow;
  readonly isLast: boolean;
}

export interface TokenQuestions {
  tokenRows(range: Range, view: TokenView): Rows<StreamRow>;
  /** The row `by` rows on from the selection's. */
  tokenStep(pointer: Pointer | undefined, by: number, view: TokenView): StreamPlace | undefined;
  /** The whole document as a row of colours. */
  strip(): (Span & { colour: Colour })[];
  eventRows(range: Range, skipsBlank: boolean): Rows<StreamRow>;
  eventStep(pointer: Pointer | undefined, by: number, skipsBlank: boolean): StreamPlace & { state: ParserState };
}
