/** What a kind of schema gives to the registry, and what it gets to work with. */
import type { Found, NotFound } from '../workspace/resolver.ts';
import type { Severity } from '../xml/diagnostics/diagnostic.ts';
import { type Finding, findingAt } from '../xml/diagnostics/finding.ts';
import type { Resolve } from '../xml/dtd/external-files.ts';
import type { Span } from '../xml/text/edits.ts';
import type { Task, Tree } from '../xml/tree/tree.ts';
import type { SchemaJob, SchemaResult } from './libxml2/job.ts';
import type { Grammar } from './grammar/pattern.ts';
import type { RulesJob, RulesResult } from './schematron/rule-set.ts';
import type { Supplied, Wanted } from './supply.ts';
import { type Mention, SchemaFile } from './schema-file.ts';

export interface Validation {
  /** Undefined if the schema could not be used. */
  readonly valid: boolean | undefined;
  readonly findings: Finding[];
  /** The engine stopped at its limit of errors. */
  readonly isCut?: boolean;
  /** Some of its rules could not be evaluated. */
  readonly isPartial?: boolean;
  /** None of its rules applies to the document. */
  readonly isIdle?: boolean;
  /** What the schema holds besides, as in "the Schematron rules in a.rng". A finding says why. */
  readonly unchecked?: readonly string[];
  /** The phase that was run, unless that is all of the rules, and those that could be. */
  readonly phase?: string | undefined;
  readonly phases?: readonly string[];
  /** As SVRL, if it was wanted and every rule could be evaluated. */
  readonly report?: string | undefined;
}

/** What the page and the command line each do in their own way. */
export interface Runners {
  readonly libxml2: (job: SchemaJob) => Promise<SchemaResult>;
  readonly schematron: (job: RulesJob) => Promise<RulesResult>;
  readonly run: <Result>(task: Task<Result>) => Result | Promise<Result>;
  /** Reads, for a DTD's validation, an entity that the document declares and its own options leave unread. */
  readonly resolveEntity?: Resolve | undefined;
}

export interface RuleOptions {
  /** A phase's id, `#ALL` or `#DEFAULT`. */
  readonly phase?: string | undefined;
  readonly wantsReport?: boolean | undefined;
}

export interface SchemaRequest {
  /** The schemas, all of one kind. */
  readonly entries: readonly SchemaFile[];
  /** Gives the same object for the same file. */
  readonly find: (location: string, from?: Pick<SchemaFile, 'name'>) => SchemaFile | NotFound;
  /** The same files, for the parser. */
  readonly resolve: Resolve;
}

export interface ValidationRequest extends SchemaRequest, Runners, RuleOptions {
  readonly tree: Tree;
  /** The same files again, for rules that read one. */
  readonly supply: (wanted: Wanted) => Supplied;
  /** What `resolve` has found for a URI. */
  readonly answerTo: (uri: string) => Found | NotFound;
}

export interface Validator {
  /** The `source` of its findings. */
  readonly kind: string;
  /** As in "This is not an XSD schema". */
  readonly noun: string;
  /** The standard that its findings cite. */
  readonly rule: string;
  /** A file is known by the namespace of its root, and failing that by its extension. */
  readonly namespace?: string;
  /** An earlier one, of a version that it only refuses. */
  readonly oldNamespace?: string;
  readonly extensions: readonly string[];
  /** The local names that its root can have, which spare parsing a file that cannot be one. */
  readonly rootNames: readonly string[];
  dependencies(file: SchemaFile): Mention[];
  validate(request: ValidationRequest): Promise<Validation>;
  /** For completions, descriptions and samples. A kind without one checks beside the others, and not in their place. */
  readonly grammar?: (request: SchemaRequest) => Grammar;
}

export interface SchemaProblem
  extends Span, Pick<Finding, 'missingFile' | 'candidates'>, Partial<Pick<Finding, 'fixes'>> {
  readonly code:
    'schema-violation' | 'broken-rule' | 'unused-schema' | 'faulty-schema' | 'missing-schema' | 'newer-schema';
  readonly message: string;
  readonly severity?: Severity;
}

/** A validator's finding in a schema or in the document. It is an error unless it says otherwise. */
export function schemaFinding(
  { kind, rule }: Pick<Validator, 'kind' | 'rule'>,
  where: SchemaFile | Tree,
  { code, message, severity = 'error', missingFile, candidates, fixes = [], start, end }: SchemaProblem,
): Finding {
  const [{ source }, file] = where instanceof SchemaFile ? [where.tree, where.name] : [where];
  const statement = { code, severity, message, source: kind, rule, file, missingFile, candidates };
  return { ...findingAt(source, { start, end }, statement), fixes };
}

export function relatedPlace(
  message: string,
  where: SchemaFile | Tree,
  { start, end }: Span,
): Finding['related'][number] {
  const [{ source }, file] = where instanceof SchemaFile ? [where.tree, where.name] : [where];
  return { message, file, start, end, ...source.positionAt(start) };
}

export const hasExtension = ({ extensions }: Validator, name: string): boolean =>
  extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`));
