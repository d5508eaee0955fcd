/** The one query, which the box above the Tree and the editor under Steps both change. */
import { useRef, useState } from 'react';
import type { Query } from '../../../protocol/questions/search.ts';
import { editBetween } from '../../../xml/text/edits.ts';
import { forkDraft } from '../../persistence/drafts.ts';
import { ask } from '../../session/engine.ts';
import { select } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { inTurn } from '../use-reveal.ts';
const TYPING_PAUSE_MS = 120;

export const setQuery = (session: Session, change: Partial<Query>) =>
  session.setState(({ query }) => ({ query: { ...query, ...change } }));
const queue = inTurn();

/** A reading that was chosen lasts while its query is edited, and ends when another query takes its place. */
export function setQueryText(session: Session, text: string, isInEditor = false): void {
  if (isInEditor) return setQuery(session, { text, reading: 'xquery' });
  const { text: before, reading } = session.getState().query;
  // A query of several lines is work, and stays under Recent.
  if (before.includes('\n') && text !== before) forkDraft(session);
  const { start, end } = editBetween(before, text);
  setQuery(session, { text, reading: text === '' || end - start > before.length / 2 ? undefined : reading });
}

/** It asks with the query as it is by its turn, so it needs no answer to have come yet. */
export function goToMatch(session: Session, by: number): void {
  queue(async () => {
    const { query, selection } = session.getState();
    const next = query.text ? await ask(session, 'resultStep', query, selection, by) : undefined;
    if (next && query === session.getState().query) select(session, next.pointer, 'elsewhere');
  });
}

/** What has been typed and is not the query yet. It becomes that at the next pause. */
export function useTypedQuery(isInEditor: boolean): [string | undefined, (typed: string | undefined) => void] {
  const session = useSession();
  const [typed, setTyped] = useState<string>();
  const pending = useRef<ReturnType<typeof setTimeout>>(undefined);
  // The timer outlives the box, which goes when another file is chosen, while the query stays.
  const type = (text: string | undefined) => {
    const { workspaceId } = session.getState();
    clearTimeout(pending.current);
    setTyped(text);
    if (text === undefined) return;
    pending.current = setTimeout(() => {
      if (session.getState().workspaceId === workspaceId) setQueryText(session, text, isInEditor);
      setTyped(undefined);
    }, TYPING_PAUSE_MS);
  };
  return [typed, type];
}

export function useQueryAnswer() {
  const query = useStore((state) => state.query);
  return { query, ...useAnswer('search', query.text ? [query] : undefined) };
}
