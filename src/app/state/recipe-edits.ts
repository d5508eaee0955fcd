/** Changes to the recipe. A step is known by its id, and a list of steps by what their ids start with. */
import { type CsvOutput, listsIn, type Recipe, type Step } from '../../xml/recipes/catalogue.ts';
import { notify } from './notices.ts';
import { CONFLICT, reverted } from './reverting.ts';
import { getState, setState, setView, type State } from './store.ts';

export function withLists(step: Step, lists: readonly (readonly Step[])[]): Step {
  if (step.step === 'manifold') return { ...step, branches: lists };
  return step.step === 'tee' || step.step === 'by-record' ? { ...step, steps: lists[0] } : step;
}

type ListChange = (steps: readonly Step[]) => readonly Step[];

function changedAt(steps: readonly Step[], own: string, prefix: string, change: ListChange): readonly Step[] {
  if (own === prefix) return change(steps);
  return steps.map((step, index) => {
    const id = own + (index + 1);
    return prefix.startsWith(`${id}.`)
      ? withLists(
          step,
          listsIn(step, id).map((list) => changedAt(list.steps, list.prefix, prefix, change)),
        )
      : step;
  });
}

export function placeOf(id: string): { prefix: string; index: number } {
  const [, prefix, number] = /^(.*?)(\d+)$/.exec(id)!;
  return { prefix, index: Number(number) - 1 };
}

export function listAt(recipe: Recipe, prefix: string): readonly Step[] | undefined {
  let found: readonly Step[] | undefined;
  changedAt(recipe.steps, '', prefix, (steps) => (found = steps));
  return found;
}

export function stepAt(recipe: Recipe, id: string): Step | undefined {
  const { prefix, index } = placeOf(id);
  return listAt(recipe, prefix)?.[index];
}

/** Whether steps flow through this joint: it exists, and nothing around it is switched off. */
export function hasJoint(recipe: Recipe, joint: string): boolean {
  if (!/^\d+(\.\d+)*$/.test(joint)) return false;
  const { prefix, index } = placeOf(joint);
  return index < (listAt(recipe, prefix)?.length ?? -1);
}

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
