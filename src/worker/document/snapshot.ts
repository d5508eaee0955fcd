import type { ParseSettings } from '../../protocol/setup.ts';
import { inSlices, Stale } from '../../protocol/slices.ts';
import type { ParseOptions } from '../../xml/parse/options.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import { Inputs } from './file-store.ts';
import type { SentDocument } from './helper-tree.ts';
import type { HelperSetup } from './helper-setup.ts';
import type { OutlineState } from './outline-state.ts';
import type { ParsedFile, ParsedFiles } from './parsed-files.ts';
import type { Survey } from './survey.ts';

/** One file at one revision of the workspace, parsed, and whatever the panes have had worked out from it. */
export class Snapshot {
  readonly path: string;
  readonly tree: Tree;
  readonly options: ParseOptions;
  readonly settings: ParseSettings;
  readonly survey: Survey | undefined;
  readonly outlineState: OutlineState;
  private readonly memos = new Map<string, { key: string; result: Promise<unknown> }>();

  constructor(
    readonly revision: number,
    readonly parsed: ParsedFile,
    readonly workspace: ParsedFiles,
    readonly isCurrent: () => boolean,
    /** It is one of many files that are gone through, and no pane shows it. */
    readonly isInPassing = false,
  ) {
    ({ path: this.path, outlineState: this.outlineState } = parsed.file);
    ({ tree: this.tree, options: this.options, survey: this.survey } = parsed);
    this.settings = workspace.store.settings;
  }

  /** Another file at the same revision. */
  async other(path: string, isInPassing = false): Promise<Snapshot> {
    const { revision, workspace, isCurrent } = this;
    const parsed = await workspace.parsed(path, isCurrent, !isInPassing);
    return new Snapshot(revision, parsed, workspace, isCurrent, isInPassing);
  }

  /** With the files that the parser has read, and these. */
  setupForHelper(more: Iterable<string> = []): Promise<HelperSetup> {
    const { path, settings, parsed } = this;
    const { store } = this.workspace;
    const sent = [...parsed.resolver.pathsRead, ...more].filter((each) => store.files.has(each));
    return new Inputs(store).resolving(async (resolver) => ({
      path,
      origin: parsed.origin,
      settings,
      paths: [...store.files.keys()],
      opened: new Map(sent.map((each) => [each, resolver.open(each)])),
    }));
  }

  async documentForHelper(): Promise<SentDocument> {
    return { text: this.tree.source.text, setup: await this.setupForHelper(), fragment: !!this.options.fragment };
  }

  /** Works in slices, and gives up when the workspace changes. */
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
