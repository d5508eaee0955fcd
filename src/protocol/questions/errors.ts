import type { Code } from '../../xml/diagnostics/catalogue.ts';
import type { Diagnostic } from '../../xml/diagnostics/diagnostic.ts';
import type { Excerpt } from '../../xml/parse/check-stream.ts';
import type { Verdict } from '../../xml/parse/parser.ts';
import type { Edit, Span } from '../../xml/text/edits.ts';

/** An entry of the Errors pane that the parser did not find. */
export interface Complaint extends Span, Pick<Diagnostic, 'severity' | 'message' | 'rule' | 'line' | 'column'> {
  readonly code: string;
  /** The added file that it is in. */
  readonly file?: string | undefined;
  /** A file that the user could add. */
  readonly missingFile?: string | undefined;
}

/** A diagnostic of the parser, with the added files that it points to. */
export interface ParserFinding extends Omit<Diagnostic, 'related'> {
  readonly file: string | undefined;
  readonly related: readonly (Diagnostic['related'][number] & { readonly file: string | undefined })[];
  /** A file that the user could add. */
  readonly missingFile: string | undefined;
  /** The name of `suggestedEncoding` for people. */
  readonly suggestedLabel: string | undefined;
  /** For a streamed file, whose text the page does not have. */
  readonly excerpt: Excerpt | undefined;
}

export interface Summary extends Pick<Verdict, 'wellFormed' | 'valid'> {
  readonly revision: number;
  readonly verdict: string;
  readonly errors: number;
  readonly namesSchema: boolean;
  readonly diagnostics: readonly ParserFinding[];
  readonly omitted: number;
  readonly length: number;
  /** Not known for a streamed file. */
  readonly tokens: number | undefined;
  readonly elements: number;
  readonly encoding: string;
  readonly encodingLabel: string;
  readonly lineEnds: string;
}

export interface SchemaVerdict {
  readonly revision: number;
  readonly choice: string | undefined;
  /** The added files that could be chosen, and those that were used. */
  readonly candidates: readonly string[];
  readonly against: string;
  readonly valid: boolean | undefined;
  readonly verdict: string | undefined;
  readonly complaints: readonly Complaint[];
}

export interface ErrorQuestions {
  summary(): Summary;
  /** What Fix all would do, to every error or to those with one code. */
  repairs(only: Code | undefined): {
    edits: Edit[];
    count: number;
    titles: [title: string, count: number][];
    remaining: number;
  };
  /** `choice` is a tab's name, or '' for none. Undefined leaves it to the document and the tabs. */
  validation(choice: string | undefined): SchemaVerdict;
  draft(kind: 'dtd' | 'xsd'): string;
}
