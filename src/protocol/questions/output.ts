import type { Edit, Span } from '../../xml/text/edits.ts';
import type { WriteOptions } from '../../xml/write/options.ts';
import type { Pointer } from '../pointer.ts';
import type { Range, Rows, Segment } from '../rows.ts';
import type { PipelineRequest } from './pipeline.ts';

export const DIGEST_NAMES = ['SHA-1', 'SHA-256', 'SHA-512'] as const;
export type DigestName = (typeof DIGEST_NAMES)[number];

export interface OutputRequest {
  /** The read-only Source is an output too, and must not take the Output pane's place. */
  readonly pane: 'source' | 'output';
  readonly options: WriteOptions;
  /** Only the element that is selected. */
  readonly element?: Pointer | undefined;
  readonly pipeline?: PipelineRequest | undefined;
}

export interface TextRow {
  /** Absent on a row that continues a long line. */
  readonly line?: number | undefined;
  /** The columns by which a row that continues a line is indented, as its line is. */
  readonly indent: number;
  readonly segments: (Segment & Span)[];
}

export type OutputFormat = 'xml' | 'json' | 'yaml' | 'csv' | 'html' | 'text';

export interface OutputFacts {
  readonly assumedFixes: number;
  /** How many of those are guesses. */
  readonly guesses: number;
  readonly format: OutputFormat;
  readonly digest: { name: DigestName; hex: string; base64: string } | undefined;
  readonly relation: 'identical' | 'layout' | 'content' | undefined;
}

export interface OutputQuestions {
  textRows(range: Range, request: OutputRequest, columns: number): Rows<TextRow>;
  textRowOf(offset: number, request: OutputRequest, columns: number): number;
  /** What the Output pane says about its text. The relation is found by parsing the output again. */
  outputFacts(request: OutputRequest, digest?: DigestName): OutputFacts;
  outputText(request: OutputRequest): string;
  outputParts(request: OutputRequest): string[];
  /** The output as edits of the source. */
  outputEdit(request: OutputRequest): { edits: Edit[]; encoding: string };
  outputFile(request: OutputRequest): Blob;
  outputFormat(request: OutputRequest): OutputFormat;
}
