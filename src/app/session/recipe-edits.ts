/** Changes to the recipe. */
import type { CsvOutput, Step } from '../../xml/recipes/catalogue.ts';
import { changedAt, listAt, type ListChange, placeOf } from '../../xml/recipes/step-ids.ts';
import { notify } from './notices.ts';
import { CONFLICT, reverted } from './reverting.ts';
import { getState, setState, setView, type State } from './store.ts';

function changeList(prefix: string, change: ListChange): void {
  setState(({ recipe }) => ({ recipe: { ...recipe, steps: changedAt(recipe.steps, '', prefix, change) } }));
}

/** Ids shift when steps come, go or move, so the joint that was chosen is let go. */
function rearrange(prefix: string, change: ListChange): void {
  setView({ joint: undefined });
  changeList(prefix, change);
}

export function addStep(prefix: string, step: Step): string {
  rearrange(prefix, (steps) => [...steps, step]);
  return prefix + listAt(getState().recipe, prefix)!.length;
}

/** A field that is undefined is left out. */
export function changeStep(id: string, fields: Record<string, unknown>): void {
  const { prefix, index } = placeOf(id);
  const changed = (step: Step) =>
    Object.fromEntries(Object.entries({ ...step, ...fields }).filter(([, value]) => value !== undefined)) as Step;
  if ('off' in fields || 'branches' in fields) setView({ joint: undefined });
  changeList(prefix, (steps) => steps.with(index, changed(steps[index])));
}

/** Gives the step's id after the move. */
export function moveStep(id: string, by: 1 | -1): string {
  const { prefix, index } = placeOf(id);
  if (!listAt(getState().recipe, prefix)![index + by]) return id;
  rearrange(prefix, (steps) => steps.with(index, steps[index + by]).with(index + by, steps[index]));
  return prefix + (index + by + 1);
}

/** Makes a change that can be taken back for a few seconds, for as long as that loses nothing done since. */
export function undoably(text: string, change: () => void): void {
  const before = getState();
  change();
  const after = getState();
  const undone = (now: State) =>
    now.documentId === before.documentId ? reverted(before.recipe, after.recipe, now.recipe) : CONFLICT;
  const undo = () => {
    const now = getState();
    const recipe = undone(now);
    if (recipe === CONFLICT) return;
    setView({ joint: undefined });
    // Scripts that were not allowed must not come back as allowed.
    setState({
      recipe,
      hasForeignScripts: before.hasForeignScripts || (recipe !== before.recipe && now.hasForeignScripts),
    });
  };
  notify({ text, action: { label: 'Undo', run: undo }, holdsWhile: (now) => undone(now) !== CONFLICT });
}

export function removeStep(id: string): void {
  const { prefix, index } = placeOf(id);
  undoably('The step was removed.', () => rearrange(prefix, (steps) => steps.toSpliced(index, 1)));
}

export function setCsv(output: CsvOutput | undefined): void {
  setView({ joint: undefined });
  setState(({ recipe }) => ({ recipe: { ...recipe, output } }));
}
