/** The editor is most of the page's weight, so an embedded view shows plain text until its reader starts to edit. */
import { type KeyboardEvent, type MouseEvent, type ReactNode, Suspense, useRef } from 'react';
import { LineIndex, type Position } from '../../xml/text/lines.ts';
import { editorOf, KEY_COMMANDS } from '../session/editor-port.ts';
import { isEmbedded } from '../session/embedding.ts';
import { sideStore, useSession } from '../session/session.ts';

export const useIsEditing = sideStore(!isEmbedded);

/** Where in a `TextView` or in `PlainCode` the click has put the caret. */
function clickedPosition(): Position | undefined {
  const { anchorNode, anchorOffset } = getSelection()!;
  if (anchorNode instanceof Text && anchorNode.parentElement?.matches('.plain-code'))
    return new LineIndex(anchorNode.data).positionAt(anchorOffset);
  let row = anchorNode?.parentElement?.closest<HTMLElement>('.text-row');
  while (row && !row.dataset.line) row = row.previousElementSibling as HTMLElement | null;
  if (!row) return undefined;
  const before = new Range();
  before.setStart(row, 0);
  before.setEnd(anchorNode!, anchorOffset);
  return { line: Number(row.dataset.line), column: before.toString().length + 1 };
}

const isTyping = ({ key, ctrlKey, metaKey }: KeyboardEvent) =>
  !ctrlKey && !metaKey && (/^.$/u.test(key) || key === 'Enter');

/** `standIn` is shown while the editor loads too. */
export function OnceEditing({ standIn, children }: { standIn: ReactNode; children: ReactNode }) {
  const session = useSession();
  const isEditing = useIsEditing();
  const box = useRef<HTMLDivElement>(null);
  if (!isEmbedded) return <Suspense fallback={standIn}>{children}</Suspense>;
  const isWaiting = () => !box.current!.querySelector('.monaco-editor');
  const start = (position?: Position) => {
    editorOf(session).headStart = { position, keys: [] };
    // The box holds the keyboard until the editor takes it.
    box.current!.focus({ preventScroll: true });
    useIsEditing.of(session).setState(true, true);
  };
  const click = ({ target }: MouseEvent) => {
    const isScrollBar = (target as Element).matches('.scroller');
    if (isWaiting() && getSelection()!.isCollapsed && !isScrollBar) start(clickedPosition());
  };
  const press = (event: KeyboardEvent) => {
    if (!isWaiting() || !(isTyping(event) || (isEditing && KEY_COMMANDS[event.key]))) return;
    event.preventDefault();
    if (isEditing) editorOf(session).headStart?.keys.push(event.key);
    else start();
  };
  return (
    <div className="once-editing" ref={box} tabIndex={-1} onClick={click} onKeyDown={press}>
      {isEditing ? <Suspense fallback={standIn}>{children}</Suspense> : standIn}
    </div>
  );
}

/** For an editor of code, which has no coloured stand-in. The page itself shows nothing while that loads. */
export const PlainCode = ({ label, text }: { label: string; text: string }) =>
  isEmbedded && (
    <pre className="plain-code code" tabIndex={0} role="group" aria-label={`${label}. Press Enter to edit.`}>
      {text}
    </pre>
  );

/** Starts editing in the pane that it stands in, for whoever does not know that the text can be clicked. */
export function EditButton() {
  const isEditing = useIsEditing();
  const edit = ({ currentTarget }: MouseEvent) => {
    getSelection()!.removeAllRanges();
    currentTarget.closest('.pane')!.querySelector<HTMLElement>('.once-editing')?.click();
  };
  return !isEditing && <button onClick={edit}>Edit</button>;
}
