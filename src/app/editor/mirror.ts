/** Keeps the editor and the store showing the same file, selection and errors. */
import type { Span } from '../../xml/text/edits.ts';
import { errorToShow, findingsOf } from '../session/findings.ts';
import { signedSpansOf } from '../session/validation.ts';
import { highlightOf, isLarge, isLit, select } from '../session/selection.ts';
import type { Session } from '../session/session.ts';
import { isBlank, type State } from '../session/state.ts';
import { wrapsSource } from '../session/wrapping.ts';
import type { Buffer } from './buffer.ts';
import { bufferOf, historyOf, onBufferArrived } from './buffers.ts';
import { switchBuffer } from './switch-buffer.ts';
import { markFindings } from './markers.ts';
import { monaco } from './monaco.ts';

const MOST_SIGNED = 5000;

const light = (buffer: Buffer, span: Span | undefined, className: string) =>
  span ? [{ range: buffer.rangeOf(span), options: { className } }] : [];

/** A large element has its tags lit, and a line beside all of it. */
function lightSelection(buffer: Buffer, state: State): monaco.editor.IModelDeltaDecoration[] {
  const span = highlightOf(state);
  if (!span || !isLarge(span)) return light(buffer, span, 'lit');
  const { focus } = state;
  const isKnown = focus?.span.start === span.start && focus.span.end === span.end;
  const lit = isKnown ? (focus.tags ?? [span]) : [];
  return [
    ...lit.flatMap((each) => light(buffer, each, 'lit')),
    { range: buffer.rangeOf(span), options: { marginClassName: 'extent' } },
  ];
}

/** Returns a function that ends it. */
export function mirror(session: Session, editor: monaco.editor.IStandaloneCodeEditor): () => void {
  const [dots, lit, previewed, matched, signed] = [0, 1, 2, 3, 4].map(() => editor.createDecorationsCollection());
  let shown: Buffer | undefined;
  let seen: State | undefined;
  let isMoving = false;
  let isEditing = false;
  let hadFocus = false;
  let shownError: { start: number; revision: number } | undefined;
  let ownHover: Span | undefined;

  const reveal = (buffer: Buffer, span: Span) => {
    const start = buffer.rangeOf(span).getStartPosition();
    isMoving = true;
    editor.setPosition(start);
    editor.revealPositionInCenterIfOutsideViewport(start, monaco.editor.ScrollType.Immediate);
    isMoving = false;
  };

  /** There can be thousands, so only those on the lines in view are marked. */
  const lightMatches = () => {
    const buffer = bufferOf(session, editor.getModel());
    const { matches } = session.getState();
    if (!buffer || matches.length === 0) return matched.clear();
    const inView = editor
      .getVisibleRanges()
      .map(({ startLineNumber, endLineNumber }) =>
        buffer.spanOf(new monaco.Range(startLineNumber - 1, 1, endLineNumber + 2, 1)),
      );
    const near = matches.filter((match) => inView.some((span) => isLit(match, span)));
    matched.set(near.flatMap((span) => light(buffer, span, 'matched')));
  };

  const leave = () => {
    if (shown) shown.viewState = editor.saveViewState();
    shown = undefined;
  };

  const show = (buffer: Buffer) => {
    const from = editor.getModel() && shown?.file === buffer.file ? shown : undefined;
    if (!from) leave();
    shown = buffer;
    isMoving = true;
    if (from) switchBuffer(editor, from, buffer);
    else {
      editor.setModel(buffer.model);
      editor.restoreViewState(buffer.viewState);
      // The keyboard went with the old model, as after an undo that the editor did not make itself.
      if (hadFocus && document.activeElement === document.body) editor.focus();
      hadFocus = false;
    }
    isMoving = false;
    if (from && session.getState().selection)
      queueMicrotask(() => shown === buffer && select(session, buffer.spanOf(editor.getSelection()!), 'typing'));
  };

  const update = () => {
    const state = session.getState();
    const { file, selection, summary, hover } = state;
    const buffer = file.obstacle ? undefined : historyOf(session).current;
    if (!buffer) {
      // Another file's text must not stay in view, to be typed in, while this one is read.
      if (shown?.file === file.id) return;
      leave();
      return editor.setModel(null);
    }
    const before = seen;
    seen = state;
    const isNew = editor.getModel() !== buffer.model;
    if (isNew) {
      // Before the model comes, so that a long one is never measured for wrapping.
      if (!wrapsSource(session)) editor.updateOptions({ wordWrap: 'off' });
      show(buffer);
      if (wrapsSource(session)) editor.updateOptions({ wordWrap: 'on' });
    }
    // Until the parse has caught up, Monaco moves the old marks along with the text.
    const isSettled = summary?.revision === state.revision;
    if (
      isSettled &&
      (isNew || (['summary', 'run', 'validation', 'dependent'] as const).some((part) => state[part] !== before?.[part]))
    ) {
      markFindings(buffer, dots, isBlank(state) ? [] : findingsOf(state).filter((finding) => !finding.file));
      signed.set(
        signedSpansOf(state)
          .slice(0, MOST_SIGNED)
          .flatMap((span) => light(buffer, span, 'signed')),
      );
    }
    const highlight = highlightOf(state);
    if (
      isNew ||
      (isSettled &&
        (highlight !== highlightOf(before!) || state.focus !== before!.focus || summary !== before!.summary))
    )
      lit.set(lightSelection(buffer, state));
    const error = errorToShow(state);
    if (error && (isNew || error.start !== shownError?.start || state.revision !== shownError.revision)) {
      shownError = { start: error.start, revision: state.revision };
      editor.revealPositionInCenterIfOutsideViewport(
        buffer.rangeOf(error).getStartPosition(),
        monaco.editor.ScrollType.Immediate,
      );
    }
    if (isNew || state.matches !== before?.matches) lightMatches();
    // The pointer in the editor previews in the other panes, and needs no mark under itself.
    if (hover !== before?.hover)
      previewed.set(light(buffer, !hover || hover === ownHover || isLarge(hover) ? undefined : hover, 'previewed'));
    if (selection && selection !== before?.selection && (!before || !['Source', 'typing'].includes(selection.from)))
      reveal(buffer, selection);
  };

  editor.onWillChangeModel(({ oldModelUrl }) => oldModelUrl && (hadFocus = editor.hasTextFocus()));
  // Errors grows from below, and must not cover the cursor or the error that it is about.
  let { height } = editor.getLayoutInfo();
  editor.onDidLayoutChange((layout) => {
    const [lost, error] = [height - layout.height, errorToShow(session.getState())];
    const position = error ? shown?.rangeOf(error).getStartPosition() : editor.getPosition();
    const top = position ? editor.getScrolledVisiblePosition(position)?.top : undefined;
    if (lost > 0 && top !== undefined && top >= 0 && top < height)
      editor.revealPosition(position!, monaco.editor.ScrollType.Immediate);
    ({ height } = layout);
  });
  editor.onDidChangeModelContent(() => {
    isEditing = true;
    queueMicrotask(() => (isEditing = false));
  });
  editor.onDidChangeCursorSelection(({ selection, reason }) => {
    const buffer = bufferOf(session, editor.getModel());
    if (isMoving || !buffer || buffer.isApplying) return;
    select(
      session,
      buffer.spanOf(selection),
      isEditing && reason !== monaco.editor.CursorChangeReason.Explicit ? 'typing' : 'Source',
    );
  });
  for (const onMove of [editor.onDidScrollChange, editor.onDidChangeHiddenAreas])
    onMove(() => queueMicrotask(lightMatches));
  editor.onMouseMove(({ target }) => {
    const buffer = bufferOf(session, editor.getModel());
    const isOnText = target.type === monaco.editor.MouseTargetType.CONTENT_TEXT;
    const start = isOnText && buffer ? buffer.offsetAt(target.range.getStartPosition()) : undefined;
    if (start !== ownHover?.start)
      session.setState({ hover: (ownHover = start === undefined ? undefined : { start, end: start + 1 }) });
  });
  // This can come after the pointer has entered a row of another pane.
  editor.onMouseLeave(
    () => session.getState().hover === ownHover && session.setState({ hover: (ownHover = undefined) }),
  );

  update();
  const arrivals = onBufferArrived(session, update);
  const unsubscribe = session.subscribe(update);
  return () => {
    leave();
    arrivals.dispose();
    unsubscribe();
  };
}
