import type { Finding } from '../../xml/diagnostics/finding.ts';
import type { StepReport } from '../../xml/recipes/assemble.ts';
import type { Recipe } from '../../xml/recipes/catalogue.ts';
import type { Span } from '../../xml/text/edits.ts';
import type { Explanation } from '../../xml/xpath/explain.ts';
import type { Colour, Range, Rows } from '../rows.ts';
import type { Query } from './search.ts';

export interface PipelineRequest {
  /** Its only output is CSV. Any other is the Output pane's to choose. */
  readonly recipe: Recipe;
  readonly bindings: Query['bindings'];
  /** The joint whose stream is wanted instead of the result. */
  readonly joint?: string | undefined;
  /** The file that it runs on, if that is not the chosen one. */
  readonly input?: string | undefined;
}

export type EventChange = 'added' | 'changed' | 'dropped';

export interface JointRow extends Span {
  readonly label: string;
  readonly colour: Colour;
  readonly text: string;
  readonly depth: number;
  readonly change: EventChange | undefined;
  /** What a changed event was. */
  readonly was: string | undefined;
}

export interface RunFailure {
  /** The whole of it, and the part that follows the step's name. */
  readonly message: string;
  readonly reason: string;
  /** The step's id, or `output`. */
  readonly step: string | undefined;
  readonly place?: Span | undefined;
  readonly scriptLine?: number | undefined;
}

export interface PipelineReport {
  /** How many events have passed each joint. */
  readonly counts: Record<string, number>;
  readonly reports: Record<string, StepReport>;
  readonly log: readonly { step: string; text: string }[];
  readonly failure: RunFailure | undefined;
  /** The file that it ran on. */
  readonly path: string;
  readonly findings: readonly Finding[];
  /** Why a step matches nothing. */
  readonly hints: Record<string, Explanation | undefined>;
  /** Parts of a redaction's path, between its `|` signs, that match nothing in the source. */
  readonly unmasked: readonly string[];
  /** The parts of some such path could not be looked for. */
  readonly hasUncheckedUnion: boolean;
}

export interface PipelineQuestions {
  pipelineReport(request: PipelineRequest): PipelineReport;
  /** The recipe with the prefixes that it uses, so that it runs without the page. */
  portableRecipe(request: PipelineRequest): Recipe;
  /** The paths that the steps read, apart from those that the parser reads for the document. */
  pipelineFiles(request: PipelineRequest): string[];
  /** The file that the document's `xml-stylesheet` names, or the path at which it would be found. */
  namedStylesheet(): { path: string; isPresent: boolean } | undefined;
  jointRows(
    range: Range,
    request: PipelineRequest,
    onlyChanges: boolean,
    skipsBlank: boolean,
  ): Rows<JointRow> & { totals: Record<EventChange, number>; isCut: boolean };
}
