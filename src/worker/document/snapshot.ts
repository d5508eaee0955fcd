import type { Setup } from '../../protocol/setup.ts';
import { inSlices, Stale } from '../../protocol/slices.ts';
import type { ParseOptions } from '../../xml/parse/options.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import type { OutlineState } from './outline-state.ts';
import { parseOptionsOf } from './parse-options.ts';
import type { Survey } from './survey.ts';

/** One revision of the document, parsed, and whatever the panes have had worked out from it. */
export class Snapshot {
  readonly options: ParseOptions;
  private readonly memos = new Map<string, { key: string; result: Promise<unknown> }>();

  constructor(
    readonly revision: number,
    readonly tree: Tree,
    readonly setup: Setup,
    readonly outlineState: OutlineState,
    readonly isCurrent: () => boolean,
    /** For a streamed file, of which `tree` is only the start. */
    readonly survey?: Survey,
  ) {
    this.options = parseOptionsOf(setup);
  }

  /** Works in slices, and gives up when the document changes. */
  run<Result>(task: Task<Result>): Promise<Result> {
    return inSlices(task, this.isCurrent);
  }

  /** Keeps one result for each `slot`, of work that is done elsewhere. */
  once<Result>(
    slot: string,
    parameters: unknown,
    start: (isWanted: () => boolean) => Promise<Result>,
  ): Promise<Result> {
    const key = JSON.stringify(parameters) ?? '';
    if (this.memos.get(slot)?.key !== key) {
      const memo = { key, result: Promise.resolve<unknown>(undefined) };
      this.memos.set(slot, memo);
      memo.result = start(() => this.isCurrent() && this.memos.get(slot) === memo);
      // Whoever asks again after the work was given up must get a new start.
      memo.result.catch(
        (error: unknown) => error instanceof Stale && this.memos.get(slot) === memo && this.memos.delete(slot),
      );
    }
    return this.memos.get(slot)!.result as Promise<Result>;
  }

  /** Works in slices, keeping one result for each `slot`. Work for a key that has been replaced is given up too. */
  memo<Result>(slot: string, parameters: unknown, start: () => Task<Result>): Promise<Result> {
    return this.once(slot, parameters, (isWanted) => inSlices(start(), isWanted));
  }
}
