import type { Problem } from '../diagnostics/diagnostic.ts';

/** What to do at one of the document's tokens, in place of what the token says. */
export interface PlannedStep {
  /** How many open elements end before the token. */
  closeBefore: number;
  /** `end` closes the innermost element, whatever the token's name. */
  role?: 'start' | 'empty' | 'end' | 'ignore' | 'text';
  /** The token's own problems are part of one that the plan reports. */
  isExplained?: boolean;
  readonly problems: Problem[];
}

/**
 * How tags that do not nest were meant to, by token row; the row after the last is the end of the document.
 * The strict rules have given their verdict before there is a plan. It changes only the blame and the tree.
 */
export type NestingPlan = ReadonlyMap<number, PlannedStep>;

/** What an earlier pass over a broken document has found out. */
export interface RecoveryHints {
  readonly plan?: NestingPlan | undefined;
  /** The offsets of CDATA sections whose `]]>` belongs to a later one. */
  readonly unclosedSections?: ReadonlySet<number> | undefined;
}
