/** How an editor gets the keyboard, and lets it go. */
import { editorOf, KEY_COMMANDS } from '../session/editor-port.ts';
import type { Session } from '../session/session.ts';
import { monaco } from './monaco.ts';

/** Tab indents, so the keyboard needs another way out of an editor: Escape, then Tab. */
export function letEscapeFreeTab(editor: monaco.editor.ICodeEditor): void {
  editor.onKeyDown(({ keyCode }) => {
    if (keyCode !== monaco.KeyCode.Tab && keyCode !== monaco.KeyCode.Shift)
      editor.updateOptions({ tabFocusMode: keyCode === monaco.KeyCode.Escape });
  });
}

/** While an editor loads, a box around it holds the keyboard for it. */
export function takeWaitingFocus(session: Session, editor: monaco.editor.ICodeEditor): void {
  const take = () => {
    const holder = document.activeElement;
    if (!holder?.matches('[tabindex="-1"]') || !holder.contains(editor.getContainerDomNode())) return;
    const { position, keys = [] } = editorOf(session).headStart ?? {};
    editorOf(session).headStart = undefined;
    if (position) {
      const place = { lineNumber: position.line, column: position.column };
      editor.setPosition(place);
      editor.revealPositionInCenterIfOutsideViewport(place, monaco.editor.ScrollType.Immediate);
    }
    editor.focus();
    for (const key of keys)
      editor.trigger('keyboard', KEY_COMMANDS[key] ?? 'type', { text: key === 'Enter' ? '\n' : key });
  };
  // One that was loaded already is there before the box has been given the keyboard.
  setTimeout(() => {
    removeEventListener('keydown', take, true);
    take();
  });
  // On a busy page a key can come before the timer.
  addEventListener('keydown', take, true);
}
