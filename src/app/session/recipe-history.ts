/** Undo for the pipeline. It reaches back to the last change of the text, and the text's own undo goes on from there. */
import type { Way } from './editor-port.ts';
import { setState, type State, useStore } from './store.ts';
import { travelInText } from './text-history.ts';

type Version = Pick<State, 'recipe' | 'hasForeignScripts'>;

/** Changes that follow each other this closely, as in typing, are undone together. */
const PAUSE_MS = 800;

const history = { undo: [] as Version[], redo: [] as Version[] };
let changedAt = -Infinity;
let isTravelling = false;

const versionOf = ({ recipe, hasForeignScripts }: State): Version => ({ recipe, hasForeignScripts });
const shapeOf = ({ recipe }: State) =>
  JSON.stringify(recipe)
    .match(/"(step|mode)":"[^"]*"|"off"/g)
    ?.join();

useStore.subscribe((state, before) => {
  const isEdit =
    state.revision !== before.revision &&
    state.settings === before.settings &&
    (state.files === before.files || state.activeFile === before.activeFile);
  if (state.documentId !== before.documentId || isEdit) Object.assign(history, { undo: [], redo: [] });
  else if (state.recipe !== before.recipe && !isTravelling) {
    if (performance.now() - changedAt > PAUSE_MS || shapeOf(state) !== shapeOf(before) || history.undo.length === 0)
      history.undo.push(versionOf(before));
    history.redo = [];
    changedAt = performance.now();
  }
});

export function travel(way: Way): void {
  const version = history[way].pop();
  if (!version) return travelInText(way);
  isTravelling = true;
  setState((state) => {
    history[way === 'undo' ? 'redo' : 'undo'].push(versionOf(state));
    return { ...version, view: { ...state.view, joint: undefined } };
  });
  [isTravelling, changedAt] = [false, -Infinity];
}
