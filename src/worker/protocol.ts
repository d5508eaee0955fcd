/** What passes between the page and the worker. All of it is plain data. */
import type { CompareOptions } from '../xml/compare/side.ts';
import type { Diagnostic } from '../xml/diagnostics/diagnostic.ts';
import type { Recipe } from '../xml/recipes/catalogue.ts';
import type { TokenKind } from '../xml/syntax/tokens.ts';
import type { Edit, Span } from '../xml/text/edits.ts';
import type { WriteOptions } from '../xml/write/options.ts';
import type { Answers } from './answers/index.ts';

export type { Diagnostic, Edit, Span, TokenKind, WriteOptions };
export type { Fix } from '../xml/diagnostics/diagnostic.ts';

const MEGABYTE = 2 ** 20;
export const EDITABLE_SIZE = 20 * MEGABYTE;
export const EDITABLE_LINE = MEGABYTE;
export const WHOLE_SIZE = 250 * MEGABYTE;

/** The IndexedDB database and store. */
export const DRAFTS = ['xylem', 'drafts'] as const;

export const CANCELLED = 'Cancelled.';

export interface ParseSettings {
  readonly namespaces: boolean;
  readonly fragment: boolean;
  readonly validate: boolean;
  readonly externalDtd: boolean;
  readonly ignorableWhitespace: boolean;
  readonly mergeCdata: boolean;
  readonly stopAtFirstError: boolean;
  readonly literalElements: readonly string[];
  readonly literalForm: 'cdata' | 'escaped';
}

export interface AddedFile {
  readonly name: string;
  readonly text: string;
  /** What it was decoded from, if it came from a file and has not been edited. */
  readonly encoding?: string | undefined;
}

/** Where a text came from, if it came from a file. */
export interface Origin {
  readonly encoding: string;
  /** The file itself, where the text alone does not give its bytes back, or is too large for the page to hold. */
  readonly bytes?: Blob | undefined;
  /** Too large to hold at all, so it is read from `bytes`, which may be gzipped, each time. The panes show its start. */
  readonly isStreamed?: boolean | undefined;
}

/** All that decides a parse, apart from the text. */
export interface Setup {
  readonly origin: Origin | undefined;
  readonly files: readonly AddedFile[];
  readonly settings: ParseSettings;
}

export interface Decoded {
  readonly origin: Origin;
  /** The text, in parts. Absent for a file that is too large to edit. */
  readonly parts?: readonly string[];
}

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

/** `xquery` is XPath 3.1 and XQuery. */
export type Reading = 'text' | 'xpath' | 'xquery' | 'bookmark';

export interface Query {
  readonly text: string;
  /** Undefined leaves it to be guessed. */
  readonly reading?: Reading | undefined;
  /** Changes to the document's own prefixes. An empty URI unbinds one. */
  readonly bindings: readonly (readonly [prefix: string, uri: string])[];
}

/** Whatever is left out is suggested. */
export interface TableChoice {
  readonly record?: string | undefined;
  readonly columns?: readonly string[] | undefined;
  readonly sort?: { readonly column: string; readonly isDescending: boolean } | undefined;
  /** What a cell holds where a record has several values for it. They are joined by default. */
  readonly repeats?: 'first' | 'last' | 'count' | undefined;
  readonly guardsFormulas?: boolean | undefined;
  readonly delimiter?: ',' | ';' | undefined;
  /** Default true. */
  readonly byteOrderMark?: boolean | undefined;
}

export interface PipelineRequest {
  /** Its only output is CSV. Any other is the Output pane's to choose. */
  readonly recipe: Recipe;
  readonly bindings: Query['bindings'];
  /** The joint whose stream is wanted instead of the result. */
  readonly joint?: string | undefined;
}

/** An entry of the Errors pane that the parser did not find. */
export interface Complaint extends Span, Pick<Diagnostic, 'severity' | 'message' | 'rule' | 'line' | 'column'> {
  readonly code: string;
  /** The added file that it is in. */
  readonly file?: string | undefined;
  /** A file that the user could add. */
  readonly missingFile?: string | undefined;
}

export interface CompareChoice extends Omit<CompareOptions, 'prefixes'> {
  /** The tab to compare with. */
  readonly file: string;
}

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A window of a list. */
export interface Rows<Row> {
  readonly count: number;
  readonly from: number;
  readonly rows: readonly Row[];
}

export type Colour = 'tag' | 'name' | 'value' | 'text' | 'entity' | 'cdata' | 'comment' | 'meta' | 'error' | 'faint';

export interface Segment {
  readonly text: string;
  readonly colour: Colour;
}

export type Question = keyof Answers;
export type Arguments<Name extends Question> = Parameters<Answers[Name]> extends [unknown, ...infer Rest] ? Rest : [];
export type Answer<Name extends Question> = Awaited<ReturnType<Answers[Name]>>;

export type Reply<Value> = { readonly revision: number } & (
  | { readonly status: 'answered'; readonly value: Value }
  /** The document, or the question, has been replaced by a newer one. */
  | { readonly status: 'stale' }
  | { readonly status: 'failed'; readonly message: string }
);

export interface Engine {
  /** Without the parts of a text, it is decoded from the setup's bytes. */
  open(revision: number, parts: readonly string[] | undefined, setup: Setup): void;
  /** Each list of edits applies to the result of the one before. */
  change(revision: number, edits: readonly (readonly Edit[])[], setup?: Setup): void;
  ask(revision: number, question: Question, args: unknown[]): Promise<Reply<unknown>>;
  /** Leaves the open document as it is. */
  decode(file: Blob, encoding?: string): Promise<Decoded>;
  /** Stores a draft with this revision's text as its `source`, which would block the page. False if it has not. */
  storeDraft(revision: number, draft: { readonly id: string }): Promise<boolean>;
  /** How much of the work in hand is done, from 0 to 1, where that can be told. */
  ping(): number | undefined;
  /** Makes all the work in hand fail with `CANCELLED`. */
  cancel(): void;
}
