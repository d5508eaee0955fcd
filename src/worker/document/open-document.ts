import { createStore, set, type UseStore } from 'idb-keyval';
import { DRAFTS, type Engine, type Reply, type Result } from '../../protocol/engine.ts';
import { CANCELLED, failureOf } from '../../protocol/failure.ts';
import type { Question } from '../../protocol/questions/index.ts';
import type { Decoded, Setup } from '../../protocol/setup.ts';
import { cancelAll, Cancelled, inSlices, progress, Stale, unlessCancelled, Work } from '../../protocol/slices.ts';
import { analyse } from '../../xml/repair/analyse.ts';
import { applyEdits, type Edit } from '../../xml/text/edits.ts';
import { UnencodableError } from '../../xml/text/encode.ts';
import { answererOf } from '../features/index.ts';
import { decodeFile, textOf } from './decode-file.ts';
import { cancelHelpers } from './helper-worker.ts';
import { OutlineState } from './outline-state.ts';
import { parseOptionsOf } from './parse-options.ts';
import { Snapshot } from './snapshot.ts';

function failed(error: unknown): Result<never> {
  if (error instanceof UnencodableError)
    return { status: 'failed', failure: { code: 'unencodable', message: error.message } };
  return { status: 'failed', failure: error instanceof Cancelled ? CANCELLED : failureOf(error) };
}

/** The worker's one document. Edits only queue up; the first question about a revision has it parsed. */
export class OpenDocument implements Engine {
  private revision = -1;
  private text: string | undefined = '';
  private setup: Setup | undefined;
  private drafts: UseStore | undefined;
  private outlineState = new OutlineState();
  private snapshot: Promise<Snapshot> | undefined;

  open(revision: number, parts: readonly string[] | undefined, setup: Setup): void {
    this.text = parts?.join('');
    this.outlineState = new OutlineState();
    this.change(revision, [], setup);
  }

  change(revision: number, edits: readonly (readonly Edit[])[], setup = this.setup): void {
    for (const step of edits) {
      this.text = applyEdits(this.text!, step);
      this.outlineState.follow(step);
    }
    this.revision = revision;
    this.setup = setup;
    this.snapshot = undefined;
    cancelHelpers();
  }

  private async parse(revision: number, setup: Setup): Promise<Snapshot> {
    const isCurrent = () => this.revision === revision;
    const work = new Work(isCurrent);
    // Edits that are already on their way go first.
    await work.pause(undefined);
    const { origin } = setup;
    const text =
      this.text ??
      (origin!.isStreamed
        ? await (await import('./preview.ts')).previewOf(origin!, parseOptionsOf(setup))
        : await textOf(origin!, work));
    if (isCurrent()) this.text = text;
    const survey = origin?.isStreamed ? await (await import('./survey.ts')).surveyOf(setup, work) : undefined;
    work.check();
    const tree = await inSlices(analyse({ text, encoding: setup.origin?.encoding }, parseOptionsOf(setup)), isCurrent);
    return new Snapshot(revision, tree, setup, this.outlineState, isCurrent, survey);
  }

  private async answer(revision: number, question: Question, args: unknown[]): Promise<unknown> {
    if (revision !== this.revision) throw new Stale();
    const work = new Work();
    const snapshot = await (this.snapshot ??= this.parse(revision, this.setup!));
    const answerer = (await answererOf(question)) as (snapshot: Snapshot, ...args: unknown[]) => unknown;
    work.check();
    return answerer(snapshot, ...args);
  }

  async ask(revision: number, question: Question, args: unknown[]): Promise<Reply<unknown>> {
    try {
      return { revision, status: 'answered', value: await unlessCancelled(this.answer(revision, question, args)) };
    } catch (error) {
      const isStale = error instanceof Stale && !(error instanceof Cancelled);
      return isStale ? { revision, status: 'stale' } : { revision, ...failed(error) };
    }
  }

  decode(file: Blob, encoding?: string): Promise<Result<Decoded>> {
    return unlessCancelled(decodeFile(file, encoding)).then((value) => ({ status: 'answered', value }), failed);
  }

  async storeDraft(revision: number, draft: { readonly id: string }): Promise<boolean> {
    if (revision !== this.revision || this.text === undefined) return false;
    await set(draft.id, { ...draft, source: this.text }, (this.drafts ??= createStore(...DRAFTS)));
    return true;
  }

  ping(): number | undefined {
    return progress();
  }

  cancel(): void {
    cancelAll();
    cancelHelpers(new Cancelled());
  }
}
