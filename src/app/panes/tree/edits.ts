import type { NodeAddress, Pointer } from '../../../protocol/pointer.ts';
import type { TreeEdit } from '../../../protocol/questions/tree-edits.ts';
import { counted } from '../../../xml/text/wording.ts';
import { applyChange } from '../../session/changes.ts';
import { ask } from '../../session/engine.ts';
import { focusOnceShown } from '../../session/layout.ts';
import { attempt, notify, reasonOf } from '../../session/notices.ts';
import { select } from '../../session/selection.ts';
import type { Session } from '../../session/session.ts';
import { travelInText } from '../../session/text-history.ts';
import { openDialog } from '../../session/view.ts';
import { MODIFIER } from '../../ui/words.ts';
import { inTurn } from '../use-reveal.ts';
import { outlineViewOf } from './shown.ts';

/** The Tree's moves and edits, from keys and menus alike. Each waits until the one before has said what is selected. */
export const inTreeTurn = inTurn();

/** Says what has just been done, with an Undo that is offered only while that is still the last change. */
function notifyWithUndo(session: Session, text: string): void {
  const { revision } = session.getState();
  notify(session, {
    text,
    action: { label: 'Undo', run: () => travelInText(session, 'undo') },
    holdsWhile: (now) => now.revision === revision,
  });
}

/** Gives what is to be selected after the edit. Throws if it would make the document malformed. */
export async function makeEdit(session: Session, subject: Pointer, edit: TreeEdit): Promise<NodeAddress | undefined> {
  const result = await ask(session, 'treeEdit', subject, edit, outlineViewOf(session.getState()));
  if (!result) return undefined;
  const isChange = result.edit.start < result.edit.end || result.edit.text !== '';
  if (isChange && !(await applyChange(session, [result.edit]))) return undefined;
  if (result.expanded)
    notifyWithUndo(session, `The change is inside \`${result.expanded}\`, so its text is now written out here.`);
  return result.selected;
}

export async function selectAfterEdit(session: Session, address: NodeAddress | undefined): Promise<void> {
  const before = session.getState().selection;
  const pointer = address && (await ask(session, 'pointerAfterEdit', address));
  const { selection } = session.getState();
  // A click that came while the new text was parsed is the later word.
  if (!pointer || (selection !== before && selection?.from !== 'typing')) return;
  select(session, pointer, 'elsewhere');
  // The Edit menu goes when nothing is selected, and a huge text is opened anew. The keyboard must not be lost with them.
  if (pointer.isGap || document.activeElement === document.body) focusOnceShown('[aria-label=Tree] [role=tree]');
}

/** Makes the edit or, if it needs words, asks for them. */
export async function startEdit(session: Session, action: TreeEdit['action']): Promise<void> {
  const { selection, dialog } = session.getState();
  // A key that was pressed while a dialog was on its way was meant for the dialog.
  if (dialog) return;
  try {
    const details = selection && (await ask(session, 'details', selection));
    if (!details) return;
    if (action === 'duplicate' || action === 'up' || action === 'down' || action === 'delete')
      return await selectAfterEdit(session, await makeEdit(session, selection, { action }));
    const chosen = action === 'value' && details.value === undefined ? 'rename' : action;
    if (chosen === 'rename' && details.tagName === undefined)
      return notify(session, { text: 'This has no name to change.' });
    const value = chosen === 'value' ? await ask(session, 'editableValue', selection) : '';
    if (value === undefined) return;
    openDialog(session, {
      name: 'tree-edit',
      subject: selection,
      edit: { action: chosen, name: chosen === 'rename' ? details.tagName! : '', value },
    });
  } catch (error) {
    notify(session, { text: `Nothing was changed. ${reasonOf(error)}` });
  }
}

export function deleteMatches(session: Session): void {
  attempt(session, 'Nothing was deleted.', async () => {
    const deleted = await ask(session, 'deleteMatches', session.getState().query);
    if (!deleted || !(await applyChange(session, [deleted.edit]))) return;
    // What was selected may be gone, and its place must not stand for another node.
    session.setState({ selection: undefined, focus: undefined });
    const { count, left } = deleted;
    const rest = left > 0 ? ` ${counted(left, 'is', 'are')} not written in the document, and stayed.` : '';
    notifyWithUndo(
      session,
      `${counted(count, 'match', 'matches')} deleted. ${MODIFIER} Z brings ${count === 1 ? 'it' : 'them'} back.${rest}`,
    );
  });
}
