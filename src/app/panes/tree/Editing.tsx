import { type SyntheticEvent, useRef, useState } from 'react';
import type { Pointer } from '../../../protocol/pointer.ts';
import type { Answer } from '../../../protocol/questions/index.ts';
import type { TreeEdit, WordedEdit } from '../../../protocol/questions/tree-edits.ts';
import { reasonOf } from '../../session/notices.ts';
import { useSession } from '../../session/session.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { Divider, Item, Menu } from '../../ui/Menu.tsx';
import { Message } from '../../ui/Text.tsx';
import { inTreeTurn, makeEdit, selectAfterEdit, startEdit } from './edits.ts';

const LABELS: Record<TreeEdit['action'], string> = {
  value: 'Change value',
  rename: 'Rename',
  'add-element': 'Add element',
  'add-attribute': 'Add attribute',
  'add-text': 'Add text',
  'add-comment': 'Add comment',
  duplicate: 'Duplicate',
  up: 'Move up',
  down: 'Move down',
  delete: 'Delete',
};

export function EditMenu({
  details: { path, value, tagName, isElement, isAttribute },
}: {
  details: NonNullable<Answer<'details'>>;
}) {
  const session = useSession();
  const start = (action: TreeEdit['action']) => {
    // The keys that the menu names work in the Tree, so the keyboard goes on from there, and a dialog returns it there.
    document.querySelector<HTMLElement>('[role=tree]')?.focus();
    inTreeTurn(() => startEdit(session, action));
  };
  const item = (action: TreeEdit['action'], isPossible: boolean, keys?: string) => (
    <Item disabled={!path || !isPossible} keys={keys} onSelect={() => start(action)}>
      {LABELS[action]}
    </Item>
  );
  return (
    <Menu label="Edit">
      {item('value', value !== undefined, 'F2')}
      {item('rename', tagName !== undefined, 'Shift F2')}
      <Divider />
      {item('add-element', isElement)}
      {item('add-attribute', isElement)}
      {item('add-text', isElement)}
      {item('add-comment', isElement)}
      <Divider />
      {item('duplicate', !isAttribute)}
      {item('up', !isAttribute, 'Alt ↑')}
      {item('down', !isAttribute, 'Alt ↓')}
      {item('delete', true, 'Delete')}
    </Menu>
  );
}

export function TreeEditDialog({ subject, initial }: { subject: Pointer; initial: WordedEdit }) {
  const session = useSession();
  const [edit, setEdit] = useState(initial);
  const [refusal, setRefusal] = useState<string>();
  const isApplying = useRef(false);
  const { action } = edit;
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    // A second Enter must not add the same node again.
    if (isApplying.current) return;
    isApplying.current = true;
    makeEdit(session, subject, edit).then(
      (selected) => {
        closeDialog(session);
        inTreeTurn(() => selectAfterEdit(session, selected));
      },
      (error: unknown) => {
        isApplying.current = false;
        setRefusal(reasonOf(error));
      },
    );
  };
  return (
    <Dialog title={LABELS[action]} description="Only this part of the text changes, and it is escaped for you.">
      <form className="edit-form" onSubmit={submit}>
        {(action === 'rename' || action === 'add-element' || action === 'add-attribute') && (
          <label className="field">
            Name
            <input
              className="code"
              spellCheck={false}
              value={edit.name}
              onChange={({ target }) => setEdit({ ...edit, name: target.value.trim() })}
            />
          </label>
        )}
        {action !== 'rename' && (
          <label className="field">
            Value
            <textarea
              className="code"
              spellCheck={false}
              rows={3}
              onFocus={({ target }) => edit.value === initial.value && target.select()}
              value={edit.value}
              onChange={({ target }) => setEdit({ ...edit, value: target.value })}
              onKeyDown={(event) =>
                event.key === 'Enter' && !event.shiftKey && !event.nativeEvent.isComposing && submit(event)
              }
            />
          </label>
        )}
        {refusal && (
          <p className="c-error" role="alert">
            <Message text={refusal} />
          </p>
        )}
        <div className="dialog-actions">
          <button type="button" onClick={() => closeDialog(session)}>
            Cancel
          </button>
          <button className="primary">Apply</button>
        </div>
      </form>
    </Dialog>
  );
}
