import { useEffect, useState } from 'react';
import { compareWith } from '../session/comparing.ts';
import { editorOf } from '../session/editor-port.ts';
import { droppedFiles, pickedFrom } from '../session/files/picking.ts';
import { notify } from '../session/notices.ts';
import { openFiles, openText } from '../session/opening.ts';
import { pasteOver } from '../session/pasting.ts';
import { type Session, useSession } from '../session/session.ts';

/** Whoever has last clicked or typed in one of these is working on the chosen file's text. */
const AT_THE_TEXT = 'section:is([aria-label=Source], [aria-label=Errors], [aria-label=Files])';

function pasteText(session: Session, text: string, isAtTheText: boolean): void {
  const { file, files } = session.getState();
  const { paste } = editorOf(session);
  const isAwaited = file.pieces?.length === 0 && files.size > 1;
  if (!isAwaited && !(isAtTheText && file.pieces && !file.obstacle)) openText(session, text);
  else if (paste) paste(text);
  else if (isAwaited) pasteOver(session, text);
  else notify(session, { text: 'Nothing was pasted. Put the cursor in Source first.' });
}

/** Files and folders can be dropped anywhere, and XML pasted wherever no field takes it. */
export function Intake() {
  const session = useSession();
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    /** The focus does not tell: a button may have gone, and some browsers do not focus one that is clicked. */
    let workedIn: number | undefined;
    const note = ({ target }: Event) => {
      if (
        !(target instanceof Element) ||
        target === document.body ||
        target.closest('[role=menu], [role=dialog], .notices')
      )
        return;
      workedIn = target.closest(AT_THE_TEXT) ? session.getState().workspaceId : undefined;
    };
    /** What is entered is told before what is left, so to leave the last that was entered is to leave the page. */
    let entered: EventTarget | null = null;
    const drag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === 'dragenter') entered = event.target;
      setDragging(event.type === 'dragleave' ? event.target !== entered : event.type !== 'drop');
      if (event.type !== 'drop') return;
      if (session.getState().dialog?.name === 'compare') compareWith(session, pickedFrom(event.dataTransfer.files));
      else openFiles(session, droppedFiles(event.dataTransfer));
    };
    const paste = (event: ClipboardEvent) => {
      const { clipboardData } = event;
      // A paste can make the text read-only, and then its target has left the editor by the time it is heard here.
      const isTaken = event
        .composedPath()
        .some((each) => each instanceof Element && each.matches('input:not([type=file]), textarea, .monaco-editor'));
      if (!clipboardData || session.getState().dialog || isTaken) return;
      const text = clipboardData.getData('text/plain');
      event.preventDefault();
      if (clipboardData.files.length > 0) openFiles(session, pickedFrom(clipboardData.files));
      else if (text) pasteText(session, text, workedIn === session.getState().workspaceId);
    };
    const listening = new AbortController();
    const early = { capture: true, signal: listening.signal };
    // Entering must be accepted too, or a drop is lost when what is under the pointer has only just changed.
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) addEventListener(type, drag, early);
    for (const type of ['pointerdown', 'keyup']) addEventListener(type, note, early);
    addEventListener('paste', paste, { signal: listening.signal });
    return () => listening.abort();
  }, [session]);
  // The zone takes the drop itself, since one on an element that is being redrawn is lost. No pointer moves in a drag.
  return (
    isDragging && (
      <div className="drop-zone" onPointerMove={() => setDragging(false)}>
        Drop files, a folder or an archive. They stay on your computer.
      </div>
    )
  );
}
