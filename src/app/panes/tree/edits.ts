import type { NodeAddress } from '../../../protocol/pointer.ts';
import type { TreeEdit } from '../../../protocol/questions/tree-edits.ts';
import { applyChange } from '../../session/changes.ts';
import { ask } from '../../session/engine.ts';
import { focusOnceShown } from '../../session/layout.ts';
import { attempt, notify, reasonOf } from '../../session/notices.ts';
import { select } from '../../session/selection.ts';
import { getState, openDialog, setState } from '../../session/store.ts';
import { travelInText } from '../../session/text-history.ts';
import { counted, MODIFIER } from '../../ui/words.ts';
import { inTurn } from '../use-reveal.ts';
import { outlineViewOf } from './shown.ts';

/** The Tree's moves and edits, from keys and menus alike. Each waits until the one before has said what is selected. */
export const inTreeTurn = inTurn();

/** Says what has just been done, with an Undo that is offered only while that is still the last change. */
function notifyWithUndo(text: string): void {
  const { revision } = getState();
  notify({
    text,
    action: { label: 'Undo', run: () => travelInText('undo') },
    holdsWhile: (now) => now.revision === revision && !now.activeFile,
  });
}

/** Gives what is to be selected after the edit. Throws if it would make the document malformed. */
export async function makeEdit(edit: TreeEdit): Promise<NodeAddress | undefined> {
  const result = await ask('treeEdit', getState().selection!, edit, outlineViewOf(getState()));
  if (!result) return undefined;
  const isChange = result.edit.start < result.edit.end || result.edit.text !== '';
  if (isChange && !(await applyChange([result.edit]))) return undefined;
  if (result.expanded)
    notifyWithUndo(`The change is inside \`${result.expanded}\`, so its text is now written out here.`);
  return result.selected;
}

export async function selectAfterEdit(address: NodeAddress | undefined): Promise<void> {
  const before = getState().selection;
  const pointer = address && (await ask('pointerAfterEdit', address));
  const { selection } = getState();
  // A click that came while the new text was parsed is the later word.
  if (!pointer || (selection !== before && selection?.from !== 'typing')) return;
  select(pointer, 'elsewhere');
  // The Edit menu goes when nothing is selected, and a huge text is opened anew. The keyboard must not be lost with them.
  if (pointer.isGap || document.activeElement === document.body) focusOnceShown('[role=tree]');
}

/** Makes the edit or, if it needs words, asks for them. */
export async function startEdit(action: TreeEdit['action']): Promise<void> {
  const { selection } = getState();
  try {
    const details = selection && (await ask('details', selection));
    if (!details) return;
    if (action === 'duplicate' || action === 'up' || action === 'down' || action === 'delete')
      return await selectAfterEdit(await makeEdit({ action }));
    const chosen = action === 'value' && details.value === undefined ? 'rename' : action;
    if (chosen === 'rename' && details.tagName === undefined) return notify({ text: 'This has no name to change.' });
    const value = chosen === 'value' ? await ask('editableValue', selection) : '';
    if (value === undefined) return;
    openDialog({
      name: 'tree-edit',
      edit: { action: chosen, name: chosen === 'rename' ? details.tagName! : '', value },
    });
  } catch (error) {
    notify({ text: `Nothing was changed. ${reasonOf(error)}` });
  }
}

export function deleteMatches(): void {
  attempt('Nothing was deleted.', async () => {
    const deleted = await ask('deleteMatches', getState().query);
    if (!deleted || !(await applyChange([deleted.edit]))) return;
    // What was selected may be gone, and its place must not stand for another node.
    setState({ selection: undefined, focus: undefined });
    const { count, left } = deleted;
    const rest = left > 0 ? ` ${counted(left, 'is', 'are')} not written in the document, and stayed.` : '';
    notifyWithUndo(
      `${counted(count, 'match', 'matches')} deleted. ${MODIFIER} Z brings ${count === 1 ? 'it' : 'them'} back.${rest}`,
    );
  });
}
