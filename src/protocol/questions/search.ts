import type { Span } from '../../xml/text/edits.ts';
import type { Explanation } from '../../xml/xpath/explain.ts';
import type { ListPlace, Pointer } from '../pointer.ts';
import type { Range, Rows } from '../rows.ts';

/** `xquery` is XPath 3.1 and XQuery. */
export type QueryReading = 'text' | 'xpath' | 'xquery' | 'bookmark';

export type ProgramLanguage = 'python' | 'browser' | 'node' | 'java' | 'csharp' | 'xylem' | 'xmllint';

export interface Query {
  readonly text: string;
  /** Undefined leaves it to be guessed. */
  readonly reading?: QueryReading | undefined;
  /** Changes to the document's own prefixes. An empty URI unbinds one. */
  readonly bindings: readonly (readonly [prefix: string, uri: string])[];
}

export interface ResultRow {
  readonly path?: string;
  readonly value: string;
  readonly pointer?: Pointer;
}

export interface SearchSummary {
  readonly reading: QueryReading;
  readonly error: (Span & { readonly message: string }) | undefined;
  readonly explanation: Explanation | undefined;
  /** It was read as XPath 1.0 on the user's word, but needs the later version. */
  readonly needsXPath31: boolean;
  /** How many results there are, and how many of them are nodes. */
  readonly count: number;
  readonly nodes: number;
  readonly lit: readonly Pointer[];
}

export interface SearchQuestions {
  search(query: Query): SearchSummary;
  resultRows(range: Range, query: Query): Rows<ResultRow>;
  /** The place in the list of the match that is selected. */
  resultIndex(query: Query, pointer: Pointer | undefined): number;
  /** The match `by` matches on from the selection. Past an end it goes round, or stops there. */
  resultStep(query: Query, pointer: Pointer | undefined, by: number, goesRound?: boolean): ListPlace | undefined;
  resultsText(query: Query): string;
  /** The query as a program that reads the chosen file. */
  queryProgram(query: Query, language: ProgramLanguage): string;
  bindings(query: Query): [prefix: string, uri: string][];
}
