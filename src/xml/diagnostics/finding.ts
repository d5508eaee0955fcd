import type { Span } from '../text/edits.ts';
import type { Source } from '../text/source.ts';
import type { Diagnostic } from './diagnostic.ts';

/** The text around a diagnostic, and where in it the diagnostic starts. */
export interface Excerpt {
  readonly text: string;
  readonly at: number;
}

/** Whatever the page or the command line reports, whoever found it. */
export interface Finding<Code extends string = string> extends Omit<Diagnostic, 'code' | 'related'> {
  readonly code: Code;
  /** Who found it: `parser`, `step`, or a validator's `kind`. */
  readonly source: string;
  /** The path of the file that it is in, unless that is the document. */
  readonly file?: string | undefined;
  readonly related: readonly (Diagnostic['related'][number] & { readonly file?: string | undefined })[];
  /** The path at which the user could add a file that was not found, or that several files fit. */
  readonly missingFile?: string | undefined;
  /** The files that fit `missingFile` equally well, for the user to choose from. */
  readonly candidates?: readonly string[] | undefined;
  /** The name of `suggestedEncoding` for people. */
  readonly suggestedLabel?: string | undefined;
  /** Of a Schematron rule. */
  readonly id?: string | undefined;
  /** The end of the message, which tells the values that a rule has compared. */
  readonly compared?: string | undefined;
  /** For a reader that does not have the text. */
  readonly excerpt?: Excerpt | undefined;
}

export type Statement = Pick<
  Finding,
  'source' | 'code' | 'severity' | 'message' | 'rule' | 'file' | 'missingFile' | 'candidates'
>;

/** A finding with no fix, at a span of `text`. */
export function findingAt(text: Source, { start, end }: Span, statement: Statement): Finding {
  return { ...statement, start, end, ...text.positionAt(start), related: [], fixes: [] };
}
