import { create } from 'zustand';
import { ask } from '../../session/engine.ts';
import { attempt } from '../../session/notices.ts';

/** The worker knows which nodes are open. This number tells the pane that it should ask again. */
export const useOutlineVersion = create<number>(() => 0);

export const outlineChanged = (): void => useOutlineVersion.setState((version) => version + 1, true);

/** Opens or closes one node or, without one, all. */
export function setOpen(node: number | undefined, isOpen: boolean): void {
  attempt('The tree could not be changed.', () => ask('outlineSet', node, isOpen).then(outlineChanged));
}
