import { createStore, set, type UseStore } from 'idb-keyval';
import { analyse } from '../xml/repair/analyse.ts';
import { applyEdits } from '../xml/text/edits.ts';
import { answererOf } from './answers/index.ts';
import { decodeFile, textOf } from './decode-file.ts';
import { Expansion } from './expansion.ts';
import { cancelHelpers } from './helper.ts';
import {
  CANCELLED,
  type Decoded,
  DRAFTS,
  type Edit,
  type Engine,
  type Question,
  type Reply,
  type Setup,
} from './protocol.ts';
import { cancelAll, Cancelled, inSlices, progress, Stale, unlessCancelled, Work } from './slices.ts';
import { parseOptionsOf, Snapshot } from './snapshot.ts';

/** The worker's one document. Edits only queue up; the first question about a revision has it parsed. */
export class OpenDocument implements Engine {
  private revision = -1;
  private text: string | undefined = '';
  private setup: Setup | undefined;
  private drafts: UseStore | undefined;
  private expansion = new Expansion();
  private snapshot: Promise<Snapshot> | undefined;

  open(revision: number, parts: readonly string[] | undefined, setup: Setup): void {
    this.text = parts?.join('');
    this.expansion = new Expansion();
    this.change(revision, [], setup);
  }

  change(revision: number, edits: readonly (readonly Edit[])[], setup = this.setup): void {
    for (const step of edits) {
      this.text = applyEdits(this.text!, step);
      this.expansion.follow(step);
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
    return new Snapshot(revision, tree, setup, this.expansion, isCurrent, survey);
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
      if (error instanceof Cancelled) return { revision, status: 'failed', message: CANCELLED };
      if (error instanceof Stale) return { revision, status: 'stale' };
      return { revision, status: 'failed', message: error instanceof Error ? error.message : String(error) };
    }
  }

  decode(file: Blob, encoding?: string): Promise<Decoded> {
    return unlessCancelled(decodeFile(file, encoding)).catch((error: unknown) =>
      Promise.reject(error instanceof Cancelled ? new Error(CANCELLED) : error),
    );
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
