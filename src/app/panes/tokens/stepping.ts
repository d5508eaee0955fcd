import { useEffect, useState } from 'react';
import type { Pointer } from '../../../protocol/pointer.ts';
import { ask } from '../../session/engine.ts';
import { select } from '../../session/selection.ts';
import { type Session, useSession } from '../../session/session.ts';

/** The row `by` rows on from a pointer's, in whichever stream is shown. */
export function locate(session: Session, pointer: Pointer | undefined, by: number) {
  const { view, openedTag } = session.getState();
  if (view.stream === 'events') return ask(session, 'eventStep', pointer, by, view.hiddenTokens.includes('whitespace'));
  return ask(session, 'tokenStep', pointer, by, { hidden: view.hiddenTokens, opened: openedTag });
}

/** Moves the selection along the stream. Every pane follows it, this one too. Returns whether there is more. */
export async function step(session: Session, by: number): Promise<boolean> {
  const next = await locate(session, session.getState().selection, by);
  if (next) select(session, next.row, 'elsewhere');
  return next?.isLast === false;
}

const BEAT_MS = 650;

export function usePlayback(): [isPlaying: boolean, toggle: () => void] {
  const session = useSession();
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return undefined;
    let isStopped = false;
    const play = async () => {
      const { selection } = session.getState();
      let by = selection && (await locate(session, selection, 0))?.isLast ? -Infinity : 1;
      while (!isStopped && (await step(session, by))) {
        by = 1;
        const made = session.getState().selection;
        await new Promise((resolve) => setTimeout(resolve, BEAT_MS));
        // The user has taken over.
        if (session.getState().selection !== made) break;
      }
    };
    void play()
      .catch(() => {})
      .then(() => !isStopped && setPlaying(false));
    return () => void (isStopped = true);
  }, [session, isPlaying]);
  return [isPlaying, () => setPlaying(!isPlaying)];
}
