import type { Dtd, DtdItem, EntityDeclaration } from '../dtd/declarations.ts';
import type { Name, NameTable } from '../syntax/names.ts';
import type { TokenTable } from '../syntax/tokens.ts';
import type { XmlDeclaration } from '../syntax/xml-declaration.ts';
import type { Version } from '../text/characters.ts';
import type { Span } from '../text/edits.ts';
import type { Place, Source } from '../text/source.ts';
import type { Scope } from './scope.ts';

/** One reading of a source's tokens: the document, or one use of an entity. */
export interface Expansion {
  readonly source: Source;
  readonly tokens: TokenTable;
  readonly entity: EntityDeclaration | undefined;
  readonly parent: Expansion | undefined;
  /** For an entity, the outermost reference: where in the document all this came from. */
  readonly use: Span | undefined;
  /** How many elements were open when it began. */
  readonly depth: number;
  /** The next token to read. */
  next: number;
}

export function placeOf({ source, tokens }: Expansion, row: number): Place {
  return { source, start: source.base + tokens.starts[row], end: source.base + tokens.starts[row + 1] };
}

/** What it takes to work out names and values from tokens. */
export interface ParseContext {
  readonly names: NameTable;
  readonly namespaces: boolean;
  readonly version: Version;
  readonly dtd: Dtd | undefined;
}

/**
 * Takes the driver's findings as token rows, so that nothing is allocated that the taker does not want.
 * Starts and ends always balance, whatever the errors, unless the parse stops early.
 */
export interface Sink {
  declaration(at: Expansion, row: number, declaration: XmlDeclaration): void;
  startDoctype(at: Expansion, row: number, dtd: Dtd): void;
  /** `row` is the token being read, and `span` is the item in the document, or what brought it in. */
  dtdItem(at: Expansion, row: number, item: DtdItem, span: Span): void;
  /** `row` and `implied` are as for `endElement`. */
  endDoctype(at: Expansion, row: number, implied: boolean): void;
  startElement(at: Expansion, row: number, name: Name, scope: Scope): void;
  /** `row` is the end tag or empty tag or, when the end is `implied`, the token before which the element ends. */
  endElement(at: Expansion, row: number, implied: boolean): void;
  /** A token that stands for characters. `ignorable` is whitespace where the DTD allows only elements. */
  text(at: Expansion, row: number, ignorable: boolean): void;
  cdata(at: Expansion, row: number): void;
  comment(at: Expansion, row: number): void;
  instruction(at: Expansion, row: number): void;
  startEntity(expansion: Expansion): void;
  endEntity(expansion: Expansion): void;
  /** A reference that is not expanded. */
  skippedEntity(at: Expansion, row: number): void;
}

const ignore = () => {};

/** For a parse that wants only the verdict. */
export const NO_SINK: Sink = {
  declaration: ignore,
  startDoctype: ignore,
  dtdItem: ignore,
  endDoctype: ignore,
  startElement: ignore,
  endElement: ignore,
  text: ignore,
  cdata: ignore,
  comment: ignore,
  instruction: ignore,
  startEntity: ignore,
  endEntity: ignore,
  skippedEntity: ignore,
};
