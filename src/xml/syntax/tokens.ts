import type { Problem } from '../diagnostics/diagnostic.ts';
import { lastAtMost } from '../text/lines.ts';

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
export const ATTRIBUTE_START = 1;
export const VALUE_START = 2;
export const VALUE_END = 3;
/** Where the attribute ends, negated when its value refers to an entity other than the five predefined ones. */
const ATTRIBUTE_END = 4;
export const ATTRIBUTE_SIZE = 5;

export function grown<T extends Int32Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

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

  private kindBeforeFirst = Kind.Whitespace;

  constructor(textLength: number) {
    const capacity = 8 + (textLength >> 4);
    this.kinds = new Uint8Array(capacity);
    this.starts = new Int32Array(capacity);
    this.names = new Int32Array(capacity);
    this.firstAttributes = new Int32Array(capacity);
    this.attributes = new Int32Array(capacity * 2);
  }

  /** Adds the token that runs from the previous one's end to `end`, with the attributes added since. */
  add(kind: number, end: number, name: number): void {
    const row = this.count++;
    if (row + 2 > this.kinds.length) this.grow();
    this.kinds[row] = kind;
    this.names[row] = name;
    this.starts[row + 1] = end;
    this.firstAttributes[row + 1] = this.attributesEnd;
  }

  private grow(): void {
    const capacity = this.kinds.length * 2;
    this.kinds = grown(this.kinds, capacity);
    this.starts = grown(this.starts, capacity);
    this.names = grown(this.names, capacity);
    this.firstAttributes = grown(this.firstAttributes, capacity);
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
    if (at + ATTRIBUTE_SIZE > this.attributes.length) this.attributes = grown(this.attributes, at * 2 + ATTRIBUTE_SIZE);
    const { attributes } = this;
    attributes[at + ATTRIBUTE_NAME] = name;
    attributes[at + ATTRIBUTE_START] = start;
    attributes[at + VALUE_START] = valueStart;
    attributes[at + VALUE_END] = valueEnd;
    attributes[at + ATTRIBUTE_END] = entities ? -end : end;
    this.attributesEnd = at + ATTRIBUTE_SIZE;
  }

  /** Forgets the attributes of a tag that did not become a token. */
  dropPendingAttributes(): void {
    this.attributesEnd = this.firstAttributes[this.count];
  }

  /** Gives back the room that was not needed. */
  trim(): void {
    this.kinds = this.kinds.slice(0, this.count + 1);
    this.starts = this.starts.slice(0, this.count + 1);
    this.names = this.names.slice(0, this.count + 1);
    this.firstAttributes = this.firstAttributes.slice(0, this.count + 1);
    this.attributes = this.attributes.slice(0, this.attributesEnd);
  }

  /** Empties the table for the next window of a stream. */
  recycle(): void {
    this.kindBeforeFirst = this.lastKind;
    this.count = this.attributesEnd = 0;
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

  attributeEnd(field: number): number {
    return Math.abs(this.attributes[field + ATTRIBUTE_END]);
  }

  refersToEntities(field: number): boolean {
    return this.attributes[field + ATTRIBUTE_END] < 0;
  }

  /** The token that holds this offset. */
  rowAt(offset: number): number {
    return lastAtMost(this.count, offset, (row) => this.starts[row]);
  }
}
