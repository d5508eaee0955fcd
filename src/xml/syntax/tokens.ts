import type { Problem } from '../diagnostics/diagnostic.ts';
import type { Span } from '../text/edits.ts';
import { lastAtMost } from '../text/lines.ts';
import { borrow, grown, trimmed } from './columns.ts';

export enum Kind {
  Text,
  Whitespace,
  StartTag,
  EndTag,
  EmptyTag,
  EntityReference,
  CharacterReference,
  Cdata,
  Comment,
  Instruction,
  Declaration,
  Bom,
  Doctype,
  DoctypeEnd,
  MarkupDeclaration,
  ParameterReference,
  Error,
}

/** The public spelling of each `Kind`, in the same order. */
export const KIND_NAMES = [
  'text',
  'whitespace',
  'start-tag',
  'end-tag',
  'empty-tag',
  'entity-reference',
  'character-reference',
  'cdata',
  'comment',
  'processing-instruction',
  'xml-declaration',
  'bom',
  'doctype',
  'doctype-end',
  'markup-declaration',
  'parameter-entity-reference',
  'error',
] as const;

export type TokenKind = (typeof KIND_NAMES)[number];

/** Set beside the kind of a token in which the scanner found a problem. */
export const TROUBLED = 0x80;

// The fields of an attribute's row. The value's span leaves out the quotes.
export const ATTRIBUTE_NAME = 0;
/** Four times where the attribute starts, plus the two flags below. */
const ATTRIBUTE_START = 1;
export const VALUE_START = 2;
export const VALUE_END = 3;
export const ATTRIBUTE_SIZE = 4;

/** Something else than one quote follows the value. */
const ENDS_ODDLY = 1;
/** The value refers to an entity other than the five predefined ones. */
const HAS_ENTITIES = 2;

/** The tokens of one source, as columns of numbers. Each token ends where the next one starts. */
export class TokenTable {
  count = 0;
  kinds: Uint8Array;
  starts: Int32Array;
  /** A name's id, or the code point of a character reference. */
  names: Int32Array;
  /** Each token's attributes are the fields from its entry here up to the next token's. */
  firstAttributes: Int32Array;
  attributes: Int32Array;
  attributesEnd = 0;
  /** The scanner's findings by row, until the driver reaches the row and reports them. */
  readonly problems = new Map<number, Problem[]>();

  private readonly oddEnds = new Map<number, number>();
  private capacity: number;
  private kindBeforeFirst = Kind.Whitespace;

  constructor(textLength: number) {
    const capacity = 8 + (textLength >> 3);
    this.kinds = borrow(Uint8Array, capacity);
    this.starts = borrow(Int32Array, capacity);
    this.names = borrow(Int32Array, capacity);
    this.firstAttributes = borrow(Int32Array, capacity);
    this.attributes = borrow(Int32Array, capacity * 2);
    this.starts[0] = this.firstAttributes[0] = 0;
    this.capacity = capacity;
  }

  /** Adds the token that runs from the previous one's end to `end`, with the attributes added since. */
  add(kind: number, end: number, name: number): void {
    const row = this.count++;
    if (row + 2 > this.capacity) this.grow();
    this.kinds[row] = kind;
    this.names[row] = name;
    this.starts[row + 1] = end;
    this.firstAttributes[row + 1] = this.attributesEnd;
  }

  private grow(): void {
    const capacity = (this.capacity *= 2);
    if (this.kinds.length < capacity) this.kinds = grown(this.kinds, capacity);
    if (this.starts.length < capacity) this.starts = grown(this.starts, capacity);
    if (this.names.length < capacity) this.names = grown(this.names, capacity);
    if (this.firstAttributes.length < capacity) this.firstAttributes = grown(this.firstAttributes, capacity);
  }

  addAttribute(
    name: number,
    start: number,
    valueStart: number,
    valueEnd: number,
    end: number,
    entities: boolean,
  ): void {
    const at = this.attributesEnd;
    this.addPlainAttribute(name, start, valueStart, valueEnd);
    const isOdd = end !== valueEnd + 1;
    if (isOdd) this.oddEnds.set(at, end);
    this.attributes[at + ATTRIBUTE_START] |= (isOdd ? ENDS_ODDLY : 0) | (entities ? HAS_ENTITIES : 0);
  }

  /** One that ends with its quote, and refers to no declared entity. */
  addPlainAttribute(name: number, start: number, valueStart: number, valueEnd: number): void {
    const at = this.attributesEnd;
    if (at + ATTRIBUTE_SIZE > this.attributes.length) this.attributes = grown(this.attributes, at * 2 + ATTRIBUTE_SIZE);
    const { attributes } = this;
    attributes[at + ATTRIBUTE_NAME] = name;
    attributes[at + ATTRIBUTE_START] = start << 2;
    attributes[at + VALUE_START] = valueStart;
    attributes[at + VALUE_END] = valueEnd;
    this.attributesEnd = at + ATTRIBUTE_SIZE;
  }

  /** Forgets the attributes of a tag that did not become a token. */
  dropPendingAttributes(): void {
    this.attributesEnd = this.firstAttributes[this.count];
  }

  /** Gives back the room that was not needed. */
  trim(): void {
    this.kinds = trimmed(this.kinds, this.count + 1);
    this.starts = trimmed(this.starts, this.count + 1);
    this.names = trimmed(this.names, this.count + 1);
    this.firstAttributes = trimmed(this.firstAttributes, this.count + 1);
    this.attributes = trimmed(this.attributes, this.attributesEnd);
  }

  /** Empties the table for the next window of a stream. */
  recycle(): void {
    this.kindBeforeFirst = this.lastKind;
    this.count = this.attributesEnd = 0;
    this.oddEnds.clear();
  }

  get lastKind(): Kind {
    return this.count > 0 ? this.kind(this.count - 1) : this.kindBeforeFirst;
  }

  kind(row: number): Kind {
    return this.kinds[row] & ~TROUBLED;
  }

  isTroubled(row: number): boolean {
    return this.kinds[row] >= TROUBLED;
  }

  attributeStart(field: number): number {
    return this.attributes[field + ATTRIBUTE_START] >>> 2;
  }

  /** The ids of the names of a tag's attributes, in their order. */
  attributeNames(row: number): number[] {
    const ids: number[] = [];
    for (let field = this.firstAttributes[row]; field < this.firstAttributes[row + 1]; field += ATTRIBUTE_SIZE)
      ids.push(this.attributes[field + ATTRIBUTE_NAME]);
    return ids;
  }

  /** From its name to its closing quote. */
  attributeSpan(field: number): Span {
    return { start: this.attributeStart(field), end: this.attributeEnd(field) };
  }

  /** Between its quotes. */
  valueSpan(field: number): Span {
    return { start: this.attributes[field + VALUE_START], end: this.attributes[field + VALUE_END] };
  }

  attributeEnd(field: number): number {
    return this.attributes[field + ATTRIBUTE_START] & ENDS_ODDLY
      ? this.oddEnds.get(field)!
      : this.attributes[field + VALUE_END] + 1;
  }

  refersToEntities(field: number): boolean {
    return (this.attributes[field + ATTRIBUTE_START] & HAS_ENTITIES) !== 0;
  }

  /** The token that holds this offset. */
  rowAt(offset: number): number {
    return lastAtMost(this.count, offset, (row) => this.starts[row]);
  }
}
