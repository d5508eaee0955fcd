import { useMemo } from 'react';
import type { OutlineView } from '../../../worker/outline-view.ts';
import { useStore } from '../../state/store.ts';

export function useOutlineView(): OutlineView {
  const hidden = useStore((state) => state.view.hiddenNodes);
  return { hidden, only: useStore(({ view, query }) => (view.onlyMatches && query.text ? query : undefined)) };
}

/** A node that was clicked is known at once. Any other selection waits for the worker to say which node it is in. */
export const useSelectedNode = (): number | undefined =>
  useStore(
    ({ selection, focus, summary }) =>
      (selection?.revision === summary?.revision ? selection?.node : undefined) ?? focus?.node,
  );

export function useMatchedNodes(): ReadonlySet<number | undefined> {
  const matches = useStore((state) => state.matches);
  return useMemo(() => new Set(matches.map(({ node }) => node)), [matches]);
}
