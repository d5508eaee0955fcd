import type { Code } from '../../xml/diagnostics/catalogue.ts';
import type { SignaturesReport } from '../../xml/diagnostics/signature-report.ts';
import type { Finding } from '../../xml/diagnostics/finding.ts';
import type { Verdict } from '../../xml/parse/parser.ts';
import type { Edit } from '../../xml/text/edits.ts';
import type { Position } from '../../xml/text/lines.ts';
import type { PipelineRequest } from './pipeline.ts';

/** A `binary` file is also one that cannot be read. */
export type FileKind = 'xml' | 'dtd' | 'text' | 'binary';

export interface SchemaChoice {
  /** The path of a schema to take in place of the others of its sort, or '' for none. Undefined takes the schemas that fit. */
  readonly schema?: string | undefined;
  /** The schemas were not added for this document, so one that has nothing to do with it is passed over. */
  readonly schemaMustFit?: boolean | undefined;
  /** For each Schematron schema that has it. Undefined takes the phase that the document or the schema names. */
  readonly phase?: string | undefined;
  /** The bytes of the secret for a signature's HMAC. */
  readonly secret?: readonly number[] | undefined;
}

export interface Summary extends Pick<Verdict, 'wellFormed' | 'valid'> {
  readonly revision: number;
  readonly kind: FileKind;
  /** It is a DTD, or an entity of another file. */
  readonly isPart: boolean;
  readonly verdict: string;
  readonly errors: number;
  readonly namesSchema: boolean;
  readonly isSigned: boolean;
  /** An `xml-stylesheet` instruction names an XSLT stylesheet. */
  readonly namesStylesheet: boolean;
  /** It does not start as markup does, and so may be JSON or CSV. */
  readonly startsWithText: boolean;
  /** Many elements stand on one long line, where Format would part them. */
  readonly isMinified: boolean;
  /** An external DTD or entity was read for it. */
  readonly readsEntities: boolean;
  readonly usesXInclude: boolean;
  readonly diagnostics: readonly Finding<Code>[];
  readonly omitted: number;
  /** The DTDs, entities and includes that were read for it. */
  readonly pathsRead: readonly string[];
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
  readonly choice: SchemaChoice;
  /** The paths that could be chosen, and those that were read. */
  readonly candidates: readonly string[];
  readonly pathsRead: readonly string[];
  readonly against: string;
  readonly valid: boolean | undefined;
  readonly verdict: string | undefined;
  /** A sentence that names the schemas which were not used, or nothing. */
  readonly unused: string;
  readonly unusedPaths: readonly string[];
  /** Not all that is there was checked, so the verdict must be read to its end. */
  readonly hasCaveat: boolean;
  /** The paths of the Schematron schemas that were run, and their phases. */
  readonly ruleSets: readonly string[];
  readonly phases: readonly string[];
  /** Without the bytes that were hashed. */
  readonly signatures?: SignaturesReport | undefined;
  readonly findings: readonly Finding[];
}

/** An error whose fix is a guess, with the fixes that could be taken for it. */
export interface Guess {
  /** It stays the same when the choices for other errors change. */
  readonly key: string;
  /** Where it is before the fixes, and after them. */
  readonly places: readonly [Position, Position];
  readonly message: string;
  readonly titles: readonly string[];
}

/** For a guess's key, the index of the fix to take, or -1 for none. `others` is for the guesses that are not named. */
export interface GuessChoices {
  readonly chosen: Readonly<Record<string, number>>;
  readonly others: 0 | -1;
}

export interface ErrorQuestions {
  /** Of the chosen file, or of the pipeline's input. */
  summary(of?: Pick<PipelineRequest, 'input'>): Summary;
  /** What Fix all would do, to every error or to those with one code. */
  repairs(
    only: Code | undefined,
    choices: GuessChoices,
    mostListed: number,
  ): {
    edits: Edit[];
    count: number;
    /** Of the fixes that are no guesses. */
    titles: [title: string, count: number][];
    /** The first of them, and how many there are. */
    guesses: Guess[];
    guessCount: number;
    remaining: number;
  };
  validation(choice: SchemaChoice): SchemaVerdict;
  draft(kind: 'dtd' | 'xsd'): string;
  /** Of a signature's reference or, without one, of its `SignedInfo`. */
  hashedBytes(choice: SchemaChoice, signature: number, reference: number | undefined): Blob | null;
  breaksSignature(edits: readonly Edit[]): boolean;
  /** As SVRL. */
  ruleReport(choice: SchemaChoice, path: string): string;
  /** The schemas that a document could be made from, and the roots that one of them allows. */
  sampleOptions(
    path: string | undefined,
    choice: SchemaChoice,
  ): { schemas: string[]; schema: string | undefined; roots: string[] };
  sample(path: string, root: string, isFull: boolean): { text: string; unsatisfied: readonly string[] };
}
