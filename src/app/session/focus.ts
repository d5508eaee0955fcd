import { request } from './engine.ts';
import { getState, setState, useStore } from './store.ts';

/** Keeps the store's `focus` in step with the selection and the parse. */
export function followSelection(): void {
  useStore.subscribe(({ selection, summary }, before) => {
    if (!selection || !summary || (selection === before.selection && summary === before.summary)) return;
    void request(summary.revision, 'focus', selection).then((reply) => {
      if (reply.status === 'answered' && getState().selection === selection) setState({ focus: reply.value });
    });
  });
}
