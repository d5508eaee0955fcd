/** What the worker finds out about all the files, a batch at a time, whenever the chosen one leaves it idle. */
import type { StoreApi } from 'zustand';
import type { Batch, FileMatches, FileVerdict } from '../../../protocol/questions/files.ts';
import type { Answer, Arguments } from '../../../protocol/questions/index.ts';
import { request } from '../engine.ts';
import { type Session, sideStore } from '../session.ts';
import type { State } from '../state.ts';
import { isValidating, schemaChoiceOf } from '../validation.ts';

export interface SweepProgress<Result> {
  readonly results: ReadonlyMap<string, Result>;
  /** How many files have no result yet. Undefined once the work has stopped short. */
  readonly remaining: number | undefined;
}

export const useVerdicts = sideStore<SweepProgress<FileVerdict>>({ results: new Map(), remaining: 0 });
export const useFileMatches = sideStore<SweepProgress<FileMatches>>({ results: new Map(), remaining: 0 });

/** While the user types, the chosen file comes first. */
const PAUSE_MS = 150;

type SweepQuestion = 'fileVerdicts' | 'fileMatches';
type ResultOf<Name extends SweepQuestion> = NonNullable<Answer<Name>['results'][number][1]>;

function followSweep<Name extends SweepQuestion>(
  session: Session,
  question: Name,
  store: StoreApi<SweepProgress<ResultOf<Name>>>,
  argumentsOf: (state: State) => Arguments<Name> | undefined,
): void {
  /** What there should be results for, and the same while the worker is free to find them. */
  let [needed, wanted]: (string | undefined)[] = [];
  let isRunning = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const take = ({ results: news, remaining }: Batch<ResultOf<Name>>) => {
    const results = new Map(store.getState().results);
    for (const [path, result] of news) {
      if (result) results.set(path, result);
      else results.delete(path);
    }
    store.setState({ results, remaining });
  };
  const run = async () => {
    if (isRunning) return;
    isRunning = true;
    for (let done: string | undefined; wanted !== undefined && wanted !== done;) {
      const [asked, state] = [wanted, session.getState()];
      const reply = await request(session, state.revision, question, ...argumentsOf(state)!);
      if (state.workspaceId !== session.getState().workspaceId || reply.status === 'stale') continue;
      if (reply.status === 'answered') take(reply.value);
      else store.setState({ remaining: undefined });
      if (!store.getState().remaining) done = asked;
    }
    isRunning = false;
  };
  session.subscribe((_, before) => {
    // An earlier subscriber may have changed the state again.
    const state = session.getState();
    if (state.workspaceId !== before.workspaceId) store.setState({ results: new Map() });
    const args = state.files.size > 1 ? argumentsOf(state) : undefined;
    const isIdle = state.summary?.revision === state.revision && !isValidating(state);
    const latest = args && JSON.stringify([state.revision, args]);
    if (latest !== needed && !store.getState().remaining) store.setState({ remaining: 1 });
    if (state.failure && !before.failure) store.setState({ remaining: undefined });
    needed = latest;
    const key = isIdle ? latest : undefined;
    if (key === wanted) return;
    wanted = key;
    clearTimeout(timer);
    if (key) timer = setTimeout(() => void run(), state.lastMajorRevision === state.revision ? 0 : PAUSE_MS);
  });
}

export function followSweeps(session: Session): void {
  followSweep(session, 'fileVerdicts', useVerdicts.of(session), (state) => [schemaChoiceOf(state)]);
  followSweep(session, 'fileMatches', useFileMatches.of(session), ({ query, searchesAllFiles }) =>
    searchesAllFiles && query.text ? [query] : undefined,
  );
}
