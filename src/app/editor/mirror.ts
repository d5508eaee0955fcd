/** Keeps the editor and the store showing the same file, selection and errors. */
import type { Span } from '../../worker/protocol.ts';
import { findingsOf } from '../state/findings.ts';
import { highlightOf, select } from '../state/selection.ts';
import { type Finding, getState, setState, type State, useStore } from '../state/store.ts';
import type { Buffer } from './buffer.ts';
import { bufferFor, bufferOf } from './buffers.ts';
import { monaco } from './monaco.ts';

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  info: monaco.MarkerSeverity.Hint,
};

function markerOf(buffer: Buffer, finding: Finding): monaco.editor.IMarkerData {
  const { startLineNumber, startColumn, endLineNumber, endColumn } = buffer.rangeOf(finding);
  return {
    startLineNumber,
    startColumn,
    endLineNumber,
    endColumn,
    severity: SEVERITIES[finding.severity],
    message: finding.message,
    source: finding.rule,
    code: finding.code,
  };
}

/** Returns a function that ends it. */
export function mirror(editor: monaco.editor.IStandaloneCodeEditor): () => void {
  const [dots, lit, previewed, matched] = [0, 1, 2, 3].map(() => editor.createDecorationsCollection());
  let isMoving = false;
  let isEditing = false;
  let ownHover: Span | undefined;

  const reveal = (buffer: Buffer, span: Span) => {
    const start = buffer.rangeOf(span).getStartPosition();
    isMoving = true;
    editor.setPosition(start);
    editor.revealPositionInCenterIfOutsideViewport(start, monaco.editor.ScrollType.Immediate);
    isMoving = false;
  };

  const update = (state: State, before?: State) => {
    const { activeFile, selection, summary, hover } = state;
    if (state.obstacle && !activeFile) return;
    const buffer = bufferFor(activeFile?.name);
    const isNew = editor.getModel() !== buffer.model;
    if (isNew) {
      const left = bufferOf(editor.getModel());
      if (left) left.viewState = editor.saveViewState();
      isMoving = true;
      editor.setModel(buffer.model);
      editor.restoreViewState(buffer.viewState);
      isMoving = false;
    }
    // Until the parse has caught up, Monaco moves the old marks along with the text.
    const isSettled = summary?.revision === state.revision;
    if (
      isSettled &&
      (isNew || summary !== before?.summary || state.run !== before?.run || state.validation !== before?.validation)
    ) {
      const own = findingsOf(state).filter(({ file }) => file === buffer.file);
      monaco.editor.setModelMarkers(
        buffer.model,
        'xylem',
        own.map((finding) => markerOf(buffer, finding)),
      );
      const errors = own.filter(({ severity }) => severity === 'error');
      dots.set(
        errors.map(({ start }) => ({
          range: buffer.rangeOf({ start, end: start }),
          options: { glyphMarginClassName: 'error-dot' },
        })),
      );
    }
    const light = (span: Span | undefined, className: string) =>
      span ? [{ range: buffer.rangeOf(span), options: { className } }] : [];
    const highlight = activeFile ? activeFile.span : highlightOf(state);
    if (
      isNew ||
      activeFile !== before?.activeFile ||
      (isSettled && (highlight !== highlightOf(before!) || summary !== before!.summary))
    )
      lit.set(light(highlight, 'lit'));
    if (isNew || state.matches !== before?.matches)
      matched.set(activeFile ? [] : state.matches.flatMap((span) => light(span, 'matched')));
    // The pointer in the editor previews in the other panes, and needs no mark under itself.
    if (hover !== before?.hover)
      previewed.set(light(activeFile || hover === ownHover ? undefined : hover, 'previewed'));
    if (activeFile?.span && activeFile !== before?.activeFile) reveal(buffer, activeFile.span);
    else if (
      !activeFile &&
      selection &&
      selection !== before?.selection &&
      (!before || !['Source', 'typing'].includes(selection.from))
    )
      reveal(buffer, selection);
  };

  editor.onDidChangeModelContent(() => {
    isEditing = true;
    queueMicrotask(() => (isEditing = false));
  });
  editor.onDidChangeCursorSelection(({ selection, reason }) => {
    const buffer = bufferOf(editor.getModel());
    if (isMoving || !buffer || buffer.file !== undefined || buffer.isApplying) return;
    select(
      buffer.spanOf(selection),
      isEditing && reason !== monaco.editor.CursorChangeReason.Explicit ? 'typing' : 'Source',
    );
  });
  editor.onMouseMove(({ target }) => {
    const buffer = bufferOf(editor.getModel());
    const isOnText = target.type === monaco.editor.MouseTargetType.CONTENT_TEXT && buffer?.file === undefined;
    const start = isOnText && buffer ? buffer.offsetAt(target.range.getStartPosition()) : undefined;
    if (start !== ownHover?.start)
      setState({ hover: (ownHover = start === undefined ? undefined : { start, end: start + 1 }) });
  });
  // This can come after the pointer has entered a row of another pane.
  editor.onMouseLeave(() => getState().hover === ownHover && setState({ hover: (ownHover = undefined) }));

  update(getState());
  return useStore.subscribe((_, before) => update(getState(), before));
}
