import { X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { dismiss, useNotices } from '../session/notices.ts';
import { openFiles, openWorkspace } from '../session/opening.ts';
import { useSession, useStore } from '../session/session.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Message } from '../ui/Text.tsx';
import { Dialogs } from './Dialogs.tsx';
import { Panes } from './Panes.tsx';
import { StatusBar } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';

function Notices() {
  const session = useSession();
  return (
    <div className="notices" aria-live="polite">
      {useNotices().map((notice) => (
        <div
          key={notice.text}
          className={notice.isProblem ? 'notice problem' : 'notice'}
          role={notice.isProblem ? 'alert' : undefined}
        >
          <p>
            <Message text={notice.text} />
          </p>
          {notice.action && (
            <button
              className="link"
              onClick={() => {
                dismiss(session, notice);
                notice.action!.run();
              }}
            >
              {notice.action.label}
            </button>
          )}
          <IconButton icon={X} className="quiet" label="Dismiss" onClick={() => dismiss(session, notice)} />
        </div>
      ))}
    </div>
  );
}

/** A file can be dropped anywhere, and XML pasted wherever no field takes it. */
function Intake() {
  const session = useSession();
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const drag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setDragging(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') openFiles(session, [...event.dataTransfer.files]);
    };
    const paste = (event: ClipboardEvent) => {
      const { clipboardData } = event;
      // A paste can make the text read-only, and then its target has left the editor by the time it is heard here.
      const isTaken = event
        .composedPath()
        .some((each) => each instanceof Element && each.matches('input, textarea, .monaco-editor'));
      if (!clipboardData || session.getState().dialog || isTaken) return;
      const text = clipboardData.getData('text/plain');
      if (clipboardData.files.length > 0) openFiles(session, [...clipboardData.files]);
      else if (text) openWorkspace(session, { text });
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, drag, { capture: true, signal: listening.signal });
    addEventListener('paste', paste, { signal: listening.signal });
    return () => listening.abort();
  }, [session]);
  return isDragging && <div className="drop-zone">Drop to open. The file stays on your computer.</div>;
}

export function App() {
  const dialog = useStore((state) => state.dialog);
  return (
    <div className="app">
      <TopBar />
      <main>
        <Panes />
      </main>
      <StatusBar />
      {dialog && <Dialogs dialog={dialog} />}
      <Notices />
      <Intake />
    </div>
  );
}
