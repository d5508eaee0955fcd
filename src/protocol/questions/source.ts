import type { Wrapping } from '../../xml/repair/layers.ts';
import type { Edit, Span } from '../../xml/text/edits.ts';
import type { Pointer } from '../pointer.ts';
import type { SchemaChoice } from './errors.ts';

export interface Completion {
  readonly label: string;
  readonly kind: 'element' | 'end' | 'attribute' | 'value' | 'entity';
  readonly detail?: string | undefined;
  readonly documentation?: string | undefined;
  /** What to insert, as a snippet, and how much of the text after the cursor it replaces. */
  readonly snippet?: { readonly text: string; readonly replaces: number } | undefined;
}

/** What a schema says of an element or an attribute. */
export interface SchemaDescription {
  readonly name: string;
  /** Of the name that it is about. */
  readonly span: Span;
  readonly facts: readonly (readonly [label: string, text: string])[];
  readonly documentation: string | undefined;
  readonly declared: (Span & { readonly file: string | undefined; readonly line: number }) | undefined;
}

export interface SourceQuestions {
  /** The next place of a text after `from`, or the last before it, whatever its letter case. The search goes round. */
  textPlace(wanted: string, from: number, by: 1 | -1): Span | null;
  /** The first character on a line that is not a blank or, past the last line, the end of the text. */
  lineStart(line: number): number;
  /** A file too large for the page to hold, with these edits made. */
  editedFile(edits: readonly Edit[], encoding: string): Blob;
  /** The edits that make the declaration true for a file saved as UTF-8. */
  utf8Declaration(): Edit[];
  /** The first step of each way to XML, for a text that is not XML but may hold some. */
  wrappings(): { wrapping: Wrapping; line: number; preview: string; text: string }[];
  /** Ranges of lines that fold. A large document has only its shallowest, and those that start in the spans in view. */
  folds(inView: readonly Span[]): { folds: Span[]; isAll: boolean };
  /** What could stand at the cursor, and how much of it has been typed. */
  completions(offset: number, choice?: SchemaChoice): { typed: number; items: Completion[] };
  /** Of the name at an offset, or of what is selected. */
  description(at: number | Pointer, choice: SchemaChoice): SchemaDescription | null;
}
