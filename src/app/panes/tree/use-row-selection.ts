import { type KeyboardEvent, type RefObject, useEffect, useEffectEvent } from 'react';
import type { Pointer } from '../../../protocol/pointer.ts';
import { select } from '../../session/selection.ts';
import { useSession } from '../../session/session.ts';
import type { ScrollerHandle } from '../../ui/Scroller.tsx';
import { inTurn, rowsFor } from '../use-reveal.ts';

const queue = inTurn();

/** Keeps the selection's row in view, and gives the key handler that moves it. */
export function useRowSelection(
  scroller: RefObject<ScrollerHandle | null>,
  current: number | undefined,
  step: (from: Pointer | undefined, by: number) => Promise<{ pointer: Pointer } | undefined>,
  /** What Enter does. */
  open?: (selection: Pointer | undefined) => Promise<void>,
): (event: KeyboardEvent) => void {
  const session = useSession();
  const reveal = useEffectEvent(
    () => current !== undefined && session.getState().selection?.from !== 'typing' && scroller.current?.reveal(current),
  );
  useEffect(() => {
    reveal();
  }, [current]);
  return (event) => {
    if (event.key === 'Enter' && open) return queue(() => open(session.getState().selection));
    const by = rowsFor(event.key, scroller.current!.page());
    if (by === undefined) return;
    event.preventDefault();
    queue(async () => {
      const next = await step(session.getState().selection, by);
      if (next) select(session, next.pointer, 'Tree');
    });
  };
}
