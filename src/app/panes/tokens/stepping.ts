import { useEffect, useState } from 'react';
import type { Pointer } from '../../../protocol/pointer.ts';
import { ask } from '../../session/engine.ts';
import { select } from '../../session/selection.ts';
import { getState } from '../../session/store.ts';

/** The row `by` rows on from a pointer's, in whichever stream is shown. */
export function locate(pointer: Pointer | undefined, by: number) {
  const { view, openedTag } = getState();
  if (view.stream === 'events') return ask('eventStep', pointer, by, view.hiddenTokens.includes('whitespace'));
  return ask('tokenStep', pointer, by, { hidden: view.hiddenTokens, opened: openedTag });
}

/** Moves the selection along the stream. Every pane follows it, this one too. Returns whether there is more. */
export async function step(by: number): Promise<boolean> {
  const next = await locate(getState().selection, by);
  if (next) select(next.row, 'elsewhere');
  return next?.isLast === false;
}

const BEAT_MS = 650;

export function usePlayback(): [isPlaying: boolean, toggle: () => void] {
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return undefined;
    let isStopped = false;
    const play = async () => {
      const { selection } = getState();
      let by = selection && (await locate(selection, 0))?.isLast ? -Infinity : 1;
      while (!isStopped && (await step(by))) {
        by = 1;
        const made = getState().selection;
        await new Promise((resolve) => setTimeout(resolve, BEAT_MS));
        // The user has taken over.
        if (getState().selection !== made) break;
      }
    };
    void play()
      .catch(() => {})
      .then(() => !isStopped && setPlaying(false));
    return () => void (isStopped = true);
  }, [isPlaying]);
  return [isPlaying, () => setPlaying(!isPlaying)];
}
