import type { Reply } from '../../protocol/engine.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import { request } from './engine.ts';
import { getState, type State, useStore } from './store.ts';

type Settled<Name extends Question> = Exclude<Reply<Answer<Name>>, { status: 'stale' }>;

/** Keeps asking a question as the parse and the `watched` fields change. Without arguments, `take` gets no reply. */
export function follow<Name extends Question>(
  question: Name,
  watched: readonly (keyof State)[],
  argumentsOf: (state: State) => Arguments<Name> | undefined,
  take: (reply: Settled<Name> | undefined) => void,
): void {
  let asked: string | undefined;
  const update = async () => {
    const state = getState();
    const args = state.summary?.length ? argumentsOf(state) : undefined;
    const key = args && JSON.stringify([state.summary!.revision, args]);
    if (key === asked) return;
    asked = key;
    if (!args) return take(undefined);
    const reply = await request(state.summary!.revision, question, ...args);
    if (asked !== key) return;
    if (reply.status !== 'stale') return take(reply);
    asked = undefined;
    if (reply.revision === getState().revision) await update();
  };
  useStore.subscribe((state, before) => {
    if (state.summary !== before.summary || watched.some((field) => state[field] !== before[field])) void update();
  });
}
