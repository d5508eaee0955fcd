import type { TreeEdit } from '../../../worker/answers/tree-edits.ts';
import { ask } from '../../client/engine.ts';
import { changeText } from '../../state/changes.ts';
import { attempt, notify, reasonOf } from '../../state/notices.ts';
import { select } from '../../state/selection.ts';
import { getState, openDialog } from '../../state/store.ts';
import { counted, MODIFIER } from '../../ui/words.ts';

/** Throws if the edit would make the document malformed. */
export async function makeEdit(edit: TreeEdit): Promise<void> {
  const result = await ask('treeEdit', getState().selection!, edit);
  if (!result) return;
  if (result.edit.start < result.edit.end || result.edit.text) changeText([result.edit]);
  const start = result.follow ?? result.edit.start;
  select({ start, end: start }, 'elsewhere');
}

/** Makes the edit or, if it needs words, asks for them. */
export async function startEdit(action: TreeEdit['action']): Promise<void> {
  const { selection } = getState();
  try {
    const details = selection && (await ask('details', selection));
    if (!details) return;
    if (action === 'duplicate' || action === 'up' || action === 'down' || action === 'delete')
      return await makeEdit({ action });
    const chosen = action === 'value' && details.value === undefined ? 'rename' : action;
    const value = chosen === 'value' ? await ask('nodeText', selection, 'value') : '';
    openDialog({
      name: 'tree-edit',
      edit: { action: chosen, name: chosen === 'rename' ? (details.tagName ?? '') : '', value: value ?? '' },
    });
  } catch (error) {
    notify({ text: `Nothing was changed. ${reasonOf(error)}` });
  }
}

export function deleteMatches(): void {
  attempt('Nothing was deleted.', async () => {
    const deleted = await ask('deleteMatches', getState().query);
    if (!deleted) return;
    changeText([deleted.edit]);
    notify({ text: `${counted(deleted.count, 'match', 'matches')} deleted. ${MODIFIER} Z brings them back.` });
  });
}
