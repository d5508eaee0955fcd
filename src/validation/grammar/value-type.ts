import type { QualifiedName } from '../schema-element.ts';

export interface ValueChoice {
  readonly value: string;
  /** If the value is a qualified name, which the document must spell with a prefix of its own. */
  readonly name?: QualifiedName | undefined;
  readonly documentation?: string | undefined;
}

/** What the value of an attribute, or the text of an element, may be. */
export interface ValueType {
  /** For people. */
  readonly name: string;
  /** The type of XSD's own that it comes from, if it is no list and no union. */
  readonly builtIn?: string | undefined;
  /** The values to offer. */
  readonly choices: readonly ValueChoice[];
  /** It takes no values but those. */
  readonly isEnumeration: boolean;
  /** The regular expressions that a value must match. */
  readonly patterns: readonly string[];
  /** What else its facets ask, as in "at most 10". */
  readonly limits: readonly string[];
  accepts(text: string): boolean;
  /** Values to try for a sample. Another `serial` gives others, where it can. */
  candidates(serial: number): string[];
}

export const sampleOf = (type: ValueType, serial: number): string | undefined =>
  type.candidates(serial).find((text) => type.accepts(text));

export const wordsOf = (text: string): string[] => text.match(/[^ \t\r\n]+/g) ?? [];

/** One of these words. */
export const enumeration = (choices: readonly ValueChoice[]): ValueType => ({
  name: choices.map(({ value }) => value).join(' | '),
  choices,
  isEnumeration: true,
  patterns: [],
  limits: [],
  accepts: (text) =>
    choices.some(({ value, name }) => name !== undefined || wordsOf(value).join(' ') === wordsOf(text).join(' ')),
  candidates: () => choices.map(({ value }) => value),
});
