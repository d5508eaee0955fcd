/** Keeps the cursors, the view and the focus when the editor goes from one buffer of a file to another. */
import { offsetMap } from '../../xml/text/edits.ts';
import type { Buffer } from './buffer.ts';
import { monaco } from './monaco.ts';

type Selections = readonly monaco.Selection[];

/** By the buffer that a change made: the selections before it and after it, for undo and redo to bring back. */
const remembered = new WeakMap<Buffer, { before: Selections; after: Selections }>();

/** Where selections are after the change that made `to`. */
function carried(selections: Selections, from: Buffer, to: Buffer): Selections {
  const { edits } = to.cause!;
  const moved = offsetMap(edits);
  const follow = (position: monaco.Position) => {
    const offset = from.offsetAt(position);
    if (!edits.some(({ start, end }) => start < offset && offset < end)) {
      const at = moved(offset);
      return to.rangeOf({ start: at, end: at }).getStartPosition();
    }
    // What was there has been rewritten, as by Format. The same share of the lines is exact if their number stays.
    const line = Math.round((position.lineNumber * to.model.getLineCount()) / from.model.getLineCount());
    return to.model.validatePosition(position.with(line));
  };
  return selections.map((selection) => {
    const span = from.spanOf(selection);
    return edits.some(({ start, end }) => start === span.start && end === span.end)
      ? monaco.Selection.fromPositions(follow(selection.getEndPosition()))
      : monaco.Selection.fromPositions(follow(selection.getSelectionStart()), follow(selection.getPosition()));
  });
}

export function switchBuffer(editor: monaco.editor.ICodeEditor, from: Buffer, to: Buffer): void {
  const before = editor.getSelections()!;
  const isForward = to.cause?.from === from;
  const isNew = isForward && !remembered.has(to);
  if (isNew) remembered.set(to, { before, after: carried(before, from, to) });
  const selections = isForward ? remembered.get(to)!.after : remembered.get(from)?.before;
  // Whoever has scrolled away from the cursor and presses Format is not taken back to it.
  const isRevealed = !isNew || editor.hasTextFocus();
  const [scrollTop, focused] = [editor.getScrollTop(), document.activeElement];
  editor.setModel(to.model);
  editor.setScrollTop(scrollTop, monaco.editor.ScrollType.Immediate);
  if (selections) editor.setSelections(selections);
  if (isRevealed)
    editor.revealPositionInCenterIfOutsideViewport(editor.getPosition()!, monaco.editor.ScrollType.Immediate);
  // A widget such as Find is taken out and put back.
  if (focused instanceof HTMLElement && focused.isConnected) focused.focus();
}
