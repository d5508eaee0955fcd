/** The one way to keep an answer of the worker in step with the document. */
import type { Reply } from '../../protocol/engine.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import { request } from './engine.ts';
import type { Session } from './session.ts';
import type { State } from './state.ts';

export type Settled<Name extends Question> = Exclude<Reply<Answer<Name>>, { status: 'stale' }>;

/** Tells one asking from another. */
export const keyOf = (revision: number, question: Question, args: readonly unknown[]): string =>
  JSON.stringify([revision, question, args]);

/**
 * Asks whenever what is wanted changes, and again if the worker has dropped the work. `take` also gets an answer that has
 * been overtaken, if it is newer than the last one that it got: showing it keeps a fast scroll filled.
 */
export class FreshAnswer<Name extends Question> {
  private wanted: string | undefined;
  private sent = 0;
  private taken = 0;

  constructor(
    private readonly session: Session,
    private readonly take: (reply: Settled<Name>, key: string, isLatest: boolean) => void,
  ) {}

  /** Takes what `keyOf` gives, or undefined to want nothing. Returns whether that is a change. */
  want(key: string | undefined): boolean {
    if (key === this.wanted) return false;
    this.wanted = key;
    if (key) void this.ask(key);
    return true;
  }

  private async ask(key: string): Promise<void> {
    const turn = ++this.sent;
    const [revision, question, args] = JSON.parse(key) as [number, Name, unknown[]];
    const reply = await request(
      this.session,
      revision,
      question,
      ...(args.map((arg) => arg ?? undefined) as Arguments<Name>),
    );
    if (turn < this.taken) return;
    const isLatest = key === this.wanted;
    if (reply.status !== 'stale') {
      this.taken = turn;
      this.take(reply, key, isLatest);
    } else if (isLatest && turn === this.sent && revision === this.session.getState().revision) await this.ask(key);
  }
}

/** For an answer that belongs in the store. It is asked as the parse and the `watched` fields change. Without arguments, `take` gets no reply. */
export function follow<Name extends Question>(
  session: Session,
  question: Name,
  watched: readonly (keyof State)[],
  argumentsOf: (state: State) => Arguments<Name> | undefined,
  take: (reply: Settled<Name> | undefined) => void,
): void {
  const answer = new FreshAnswer<Name>(session, (reply, _, isLatest) => isLatest && take(reply));
  session.subscribe((changed, before) => {
    if (changed.summary === before.summary && watched.every((field) => changed[field] === before[field])) return;
    // An earlier subscriber may have changed the state again.
    const state = session.getState();
    const { summary } = state;
    const args = summary && argumentsOf(state);
    if (answer.want(summary && args && keyOf(summary.revision, question, args)) && !args) take(undefined);
  });
}
