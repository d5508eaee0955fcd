/** What pasting does beyond Monaco's own handling, and the commands that are added to its menu. */
import { BLANK } from '../../workspace/workspace.ts';
import { escapeText, unescapeText } from '../../xml/text/escapes.ts';
import { forkDraft } from '../persistence/drafts.ts';
import { changeText } from '../session/changes.ts';
import { notify } from '../session/notices.ts';
import { openFiles } from '../session/opening.ts';
import { Pieces } from '../session/pieces.ts';
import type { Session } from '../session/session.ts';
import { bufferOf, historyOf, onBufferArrived } from './buffers.ts';
import { monaco } from './monaco.ts';

type Editor = monaco.editor.IStandaloneCodeEditor;

export function handlePaste(session: Session, editor: Editor, event: ClipboardEvent): void {
  const buffer = bufferOf(session, editor.getModel());
  if (!buffer || !editor.hasTextFocus() || !event.clipboardData) return;
  const text = event.clipboardData.getData('text/plain');
  const selection = editor.getSelection()!;
  const isWhole = selection.equalsRange(buffer.model.getFullModelRange());
  const { files } = event.clipboardData;
  if (files.length === 0 && !(isWhole && text && buffer.file === undefined)) {
    buffer.pasted = text;
    return void setTimeout(() => (buffer.pasted = undefined));
  }
  event.preventDefault();
  event.stopPropagation();
  if (files.length > 0) return openFiles(session, [...files]);
  // A paste over everything is a new document: the old file's encoding and byte order mark do not apply to it.
  const opened = new Pieces([text]);
  forkDraft(session);
  session.setState(({ note, name }) => ({ opened, name: note ? BLANK.name : name }));
  changeText(session, [{ start: 0, end: buffer.map.text.length, text }], { origin: undefined });
  if (buffer.model.isDisposed()) return;
  const toTop = () => {
    editor.setPosition(editor.getModel()?.getFullModelRange().getEndPosition() ?? selection.getPosition());
    editor.setScrollPosition({ scrollTop: 0, scrollLeft: 0 }, monaco.editor.ScrollType.Immediate);
  };
  if (!buffer.isLeft) return toTop();
  const arrival = onBufferArrived(session, () => {
    arrival.dispose();
    toTop();
  });
}

const escapeAll = (text: string) => text.replace(/[^\r\n]+/g, escapeText).replaceAll('"', '&quot;');

const ESCAPES = [
  { id: 'xylem.escape', label: 'Escape selection', convert: escapeAll },
  { id: 'xylem.unescape', label: 'Unescape selection', convert: unescapeText },
] as const;

export function addMenuActions(session: Session, editor: Editor): void {
  // A phone has no other way to select everything.
  editor.addAction({
    id: 'xylem.selectAll',
    label: 'Select all',
    contextMenuGroupId: '9_cutcopypaste',
    contextMenuOrder: 9,
    run: () => editor.setSelection(editor.getModel()!.getFullModelRange()),
  });
  for (const { id, label, convert } of ESCAPES) {
    editor.addAction({
      id,
      label,
      contextMenuGroupId: '1_modification',
      run() {
        const buffer = bufferOf(session, editor.getModel());
        if (!buffer) return;
        const selections = editor.getSelections()!.filter((selection) => !selection.isEmpty());
        if (selections.length === 0)
          return notify(session, { text: 'Nothing was changed. Select some text in Source first.' });
        const spans = selections.map((range) => buffer.spanOf(range));
        historyOf(session, buffer.file).apply(
          spans.map(({ start, end }) => ({ start, end, text: convert(buffer.map.pieces.slice(start, end)) })),
        );
      },
    });
  }
}
