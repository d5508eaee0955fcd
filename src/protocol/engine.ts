/** What the page can tell and ask the worker. All that passes is plain data. */
import type { Edit } from '../xml/text/edits.ts';
import type { Failure } from './failure.ts';
import type { Question } from './questions/index.ts';
import type { Decoded, Setup } from './setup.ts';

/** The IndexedDB database and store. */
export const DRAFTS = ['xylem', 'drafts'] as const;

export type Result<Value> =
  { readonly status: 'answered'; readonly value: Value } | { readonly status: 'failed'; readonly failure: Failure };

/** It is `stale` if the document, or the question, has been replaced by a newer one. */
export type Reply<Value> = { readonly revision: number } & (Result<Value> | { readonly status: 'stale' });

export interface Engine {
  /** Without the parts of a text, it is decoded from the setup's bytes. */
  open(revision: number, parts: readonly string[] | undefined, setup: Setup): void;
  /** Each list of edits applies to the result of the one before. */
  change(revision: number, edits: readonly (readonly Edit[])[], setup?: Setup): void;
  ask(revision: number, question: Question, args: unknown[]): Promise<Reply<unknown>>;
  /** Leaves the open document as it is. */
  decode(file: Blob, encoding?: string): Promise<Result<Decoded>>;
  /** Stores a draft with this revision's text as its `source`, which would block the page. False if it has not. */
  storeDraft(revision: number, draft: { readonly id: string }): Promise<boolean>;
  /** How much of the work in hand is done, from 0 to 1, where that can be told. */
  ping(): number | undefined;
  /** Makes all the work in hand fail with `CANCELLED`. */
  cancel(): void;
}
