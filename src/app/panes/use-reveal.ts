import { useEffect, useEffectEvent } from 'react';
import { useSession, useStore } from '../session/session.ts';
import type { PaneName, Selection } from '../session/state.ts';

/** Scrolls a pane to the selection when it is made elsewhere, or when the pane's `view` changes. Typing scrolls nothing. */
export function useReveal(
  pane: PaneName | undefined,
  view: unknown,
  reveal: (selection: Selection, isCurrent: () => boolean) => Promise<void>,
): void {
  const session = useSession();
  const selection = useStore((state) => state.selection);
  const isParsed = useStore((state) => state.summary !== undefined);
  const viewKey = JSON.stringify(view);
  const run = useEffectEvent((isNewView: boolean) => {
    const now = session.getState().selection;
    if (!now || !isParsed || (!isNewView && (now.from === pane || now.from === 'typing'))) return;
    // A failure here shows where the pane asks for its rows.
    reveal(now, () => session.getState().selection === now).catch(() => {});
  });
  useEffect(() => run(false), [selection]);
  useEffect(() => run(true), [viewKey, isParsed]);
}

/** Runs key presses one after another, so that each starts from the selection that the last one made. */
export function inTurn(): (work: () => Promise<unknown>) => void {
  let queue: Promise<unknown> = Promise.resolve();
  return (work) => void (queue = queue.then(work).catch(() => {}));
}

/** How many rows a key moves by in a list. */
export function rowsFor(key: string, page: number): number | undefined {
  const far = 2 ** 30;
  return { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: far, Home: -far }[key];
}
