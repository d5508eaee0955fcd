/** What pasting, typing a `>` and escaping do beyond Monaco's own handling. */
import { escapeText, unescapeText } from '../../xml/text/escapes.ts';
import { ask } from '../client/engine.ts';
import { forkDraft } from '../share/drafts.ts';
import { changeText } from '../state/changes.ts';
import { openFiles } from '../state/opening.ts';
import { Pieces } from '../state/pieces.ts';
import { setState } from '../state/store.ts';
import { BLANK, obstacleTo } from '../state/workspace.ts';
import { bufferOf, historyOf, onBufferArrived } from './buffers.ts';
import { monaco } from './monaco.ts';

type Editor = monaco.editor.IStandaloneCodeEditor;

export function handlePaste(editor: Editor, event: ClipboardEvent): void {
  const buffer = bufferOf(editor.getModel());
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
  if (files.length > 0) return openFiles([...files]);
  // A paste over everything is a new document: the old file's encoding and byte order mark do not apply to it.
  const opened = new Pieces([text]);
  if (!obstacleTo(opened)) forkDraft();
  setState(({ note, name }) => ({ opened, name: note ? BLANK.name : name }));
  changeText([{ start: 0, end: buffer.map.text.length, text }], { origin: undefined });
  if (buffer.model.isDisposed()) return;
  const toTop = () => {
    editor.setPosition(editor.getModel()?.getFullModelRange().getEndPosition() ?? selection.getPosition());
    editor.setScrollPosition({ scrollTop: 0, scrollLeft: 0 }, monaco.editor.ScrollType.Immediate);
  };
  if (!buffer.isLeft) return toTop();
  const arrival = onBufferArrived(() => {
    arrival.dispose();
    toTop();
  });
}

/** An end tag that is alone on its line takes its start tag's indentation. */
function alignEndTag(editor: Editor, model: monaco.editor.ITextModel, line: number, tag: string): void {
  const content = model.getLineContent(line);
  if (content.trim() !== tag) return;
  const name = tag.slice(2, -1).trim();
  for (let above = line - 1, depth = 1; above > Math.max(0, line - 2000); above--) {
    const text = model.getLineContent(above);
    for (const [, slash, found] of text.matchAll(/<(\/?)([^\s<>/]+)(?:[^<>]*(?<!\/)>|[^<>]*$)/g))
      if (found === name) depth += slash ? 1 : -1;
    if (depth > 0) continue;
    const range = new monaco.Range(line, 1, line, content.indexOf(tag) + 1);
    return void editor.executeEdits('xylem', [{ range, text: /^\s*/.exec(text)![0] }]);
  }
}

/** Adds the end tag after a start tag is typed, and takes it away again if the user then types it too. */
export function closeTagsIn(editor: Editor): void {
  const added = editor.createDecorationsCollection();
  const stickiness = monaco.editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges;

  const afterGreaterThan = async () => {
    const buffer = bufferOf(editor.getModel());
    const position = editor.getPosition()!;
    if (!buffer || buffer.file !== undefined || editor.getSelections()!.length > 1) return;
    const { model } = buffer;
    const typed = /<\/[^<>]*>$/.exec(
      model.getLineContent(position.lineNumber).slice(Math.max(0, position.column - 300), position.column - 1),
    )?.[0];
    if (typed) {
      const twin = added
        .getRanges()
        .find(
          (range) =>
            position.isBeforeOrEqual(range.getStartPosition()) &&
            model.getValueInRange(range.setStartPosition(position.lineNumber, position.column)).trim() === typed,
        );
      if (twin)
        editor.executeEdits('xylem', [
          { range: twin.setStartPosition(position.lineNumber, position.column), text: '' },
        ]);
      return alignEndTag(editor, model, position.lineNumber, typed);
    }
    const tag = await ask('closingTag', buffer.offsetAt(position)).catch(() => undefined);
    if (!tag || !editor.getPosition()?.equals(position)) return;
    editor.executeEdits(
      'xylem',
      [{ range: monaco.Range.fromPositions(position), text: tag }],
      [monaco.Selection.fromPositions(position)],
    );
    const ranges = [
      ...added
        .getRanges()
        .filter((range) => !range.isEmpty())
        .slice(-50),
      monaco.Range.fromPositions(position, position.delta(0, tag.length)),
    ];
    added.set(ranges.map((range) => ({ range, options: { stickiness } })));
  };

  editor.onDidChangeModelContent(({ changes, isUndoing, isRedoing }) => {
    const buffer = bufferOf(editor.getModel());
    const isTyped = !isUndoing && !isRedoing && buffer?.pasted === undefined && !buffer?.isApplying;
    if (isTyped && changes.length === 1 && changes[0].text === '>') queueMicrotask(() => void afterGreaterThan());
  });
}

const escapeAll = (text: string) => text.replace(/[^\r\n]+/g, escapeText).replaceAll('"', '&quot;');

export const ESCAPES = [
  { id: 'xylem.escape', label: 'Escape selection', convert: escapeAll },
  { id: 'xylem.unescape', label: 'Unescape selection', convert: unescapeText },
] as const;

export function addEscapeActions(editor: Editor): void {
  for (const { id, label, convert } of ESCAPES) {
    editor.addAction({
      id,
      label,
      contextMenuGroupId: '1_modification',
      run() {
        const buffer = bufferOf(editor.getModel());
        if (!buffer) return;
        const selections = editor.getSelections()!.filter((selection) => !selection.isEmpty());
        const spans = (selections.length > 0 ? selections : [buffer.model.getFullModelRange()]).map((range) =>
          buffer.spanOf(range),
        );
        historyOf(buffer.file).apply(
          spans.map(({ start, end }) => ({ start, end, text: convert(buffer.map.pieces.slice(start, end)) })),
        );
      },
    });
  }
}
