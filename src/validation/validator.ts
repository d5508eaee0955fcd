import type { Diagnostic } from '../xml/diagnostics/diagnostic.ts';
import type { Resolve } from '../xml/dtd/external-files.ts';
import type { Span } from '../xml/text/edits.ts';
import type { Task, Tree } from '../xml/tree/tree.ts';
import type { SchemaJob, SchemaResult } from './libxml2/job.ts';

/** A name of another file, and where its value is written. */
export interface Mention extends Span {
  readonly location: string;
}

export interface SchemaFile {
  readonly name: string;
  readonly text: string;
  readonly tree: Tree;
  /** Undefined for a file that is no schema. */
  readonly validator: Validator | undefined;
  readonly dependencies: readonly Mention[];
}

export interface SchemaFinding extends Span, Pick<Diagnostic, 'severity' | 'message'> {
  readonly code: 'schema-violation' | 'faulty-schema' | 'missing-schema' | 'newer-schema';
  /** The schema that it is in, if it is not in the document. */
  readonly file?: string | undefined;
  /** For a missing file: what it is called. */
  readonly location?: string | undefined;
}

export interface Validation {
  /** Undefined if the schema could not be used. */
  readonly valid: boolean | undefined;
  readonly findings: SchemaFinding[];
  /** The engine stopped at its limit of errors. */
  readonly isCut?: boolean;
}

/** What the page and the command line each supply in their own way. */
export interface ValidationHost {
  /** The file that a schema names, or undefined if it is not there. It gives the same object for the same file. */
  readonly find: (location: string, from: SchemaFile) => SchemaFile | undefined;
  readonly uriOf: (file: SchemaFile) => string;
  /** Reads what a chosen DTD refers to. Without it, that is read as the document's own files are. */
  readonly resolve?: Resolve | undefined;
  readonly run: <Result>(task: Task<Result>) => Promise<Result>;
  readonly libxml2: (job: SchemaJob) => Promise<SchemaResult>;
}

/** One kind of schema. */
export interface Validator {
  readonly kind: string;
  /** What a finding cites, and what a file of this kind is called in a sentence. */
  readonly standard: string;
  readonly noun: string;
  /** A file is of this kind by the namespace of its root or, failing that, by its name. A kind that is not XML has none. */
  readonly namespace?: string;
  readonly fileName: RegExp;
  /** The other files that a schema names. */
  readonly dependencies: (tree: Tree) => Mention[];
  /** Why a file of this kind cannot be used, if it is in a syntax or a version that is not supported. */
  readonly unsupported?: (file: SchemaFile) => SchemaFinding | undefined;
  readonly validate: (document: Tree, schemas: readonly SchemaFile[], host: ValidationHost) => Promise<Validation>;
}

/** A fault at `span` of a schema or, without a `file`, of the document. */
export const errorAt = (
  code: SchemaFinding['code'],
  message: string,
  { start, end }: Span,
  file?: string,
): SchemaFinding => ({
  code,
  severity: 'error',
  message,
  start,
  end,
  file,
});

export const malformationsIn = ({ name, tree }: SchemaFile): SchemaFinding[] =>
  tree.verdict.diagnostics.flatMap((each) =>
    each.severity === 'error' ? errorAt('faulty-schema', each.message, each, name) : [],
  );
