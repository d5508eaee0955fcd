import { editBetween } from '../../xml/text/edits.ts';
import { changeText } from '../session/changes.ts';
import { commitEdits, putFile } from '../session/editing.ts';
import { editorOf, type EditorPort } from '../session/editor-port.ts';
import { Pieces } from '../session/pieces.ts';
import { perSession, type Session } from '../session/session.ts';
import { forgetRedo, travelWithoutEditor } from '../session/text-history.ts';
import type { Buffer } from './buffer.ts';
import { History } from './history.ts';
import { monaco } from './monaco.ts';

const buffersOf = perSession(() => ({
  /** By file name, with undefined for the document. They outlive the editor, so hiding Source keeps the undo history. */
  histories: new Map<string | undefined, History>(),
  /** The text of each tab as the editor last had it. */
  tabTexts: new WeakMap<History, string>(),
  /** The result of the editor's own change, while that is on its way into the store. */
  committed: undefined as Pieces | undefined,
  arrivals: new monaco.Emitter<void>(),
}));

/** From now on changes go through the editor, and its buffers follow the store. It must hear of a change before any view does. */
export const connectBuffers = perSession((session) => {
  editorOf(session).port = portFor(session);
  followStore(session);
});

/** Tells when a buffer that had to be waited for is there. */
export const onBufferArrived = (session: Session, listener: () => void): monaco.IDisposable =>
  buffersOf(session).arrivals.event(listener);

function create(session: Session, file: string | undefined): History {
  const buffers = buffersOf(session);
  const { pieces, files } = session.getState();
  const arrived = () => buffers.arrivals.fire();
  if (file === undefined)
    return new History(pieces!, file, {
      edited(steps, change, result, isNew) {
        if (isNew) forgetRedo(session);
        buffers.committed = result;
        commitEdits(session, steps, change, result);
      },
      // Monaco's command must end before its model goes.
      travelBeyond: (way) => queueMicrotask(() => travelWithoutEditor(session, way)),
      take: (edits) => changeText(session, edits),
      origin: () => ({ origin: session.getState().origin }),
      arrived,
    });
  const { text } = files.find(({ name }) => name === file)!;
  const history: History = new History(new Pieces([text]), file, {
    edited(_steps, _change, result) {
      buffers.tabTexts.set(history, result.text);
      putFile(session, { name: file, text: result.text });
    },
    take: (edits) => history.apply(edits),
    travelBeyond() {},
    origin: () => undefined,
    arrived,
  });
  buffers.tabTexts.set(history, text);
  return history;
}

export function historyOf(session: Session, file: string | undefined): History {
  const buffers = buffersOf(session);
  if (!buffers.histories.has(file)) buffers.histories.set(file, create(session, file));
  return buffers.histories.get(file)!;
}

export function bufferOf(session: Session, model: monaco.editor.ITextModel | null): Buffer | undefined {
  const buffers = buffersOf(session);
  return Array.from(buffers.histories.values(), ({ current }) => current).find((buffer) => buffer?.model === model);
}

/** The buffer of this model, unless it is a tab's. */
export function documentIn(session: Session, model: monaco.editor.ITextModel | null): Buffer | undefined {
  const buffer = bufferOf(session, model);
  return buffer?.file === undefined ? buffer : undefined;
}

function drop(session: Session, file: string | undefined): void {
  const buffers = buffersOf(session);
  const history = buffers.histories.get(file);
  buffers.histories.delete(file);
  history?.dispose();
}

function portFor(session: Session): EditorPort {
  const buffers = buffersOf(session);
  return {
    apply(file, edits, change) {
      buffers.histories.get(file)?.apply(edits, change);
      return buffers.histories.has(file);
    },
    travel(file, way) {
      void buffers.histories.get(file)?.settle().model[way]();
      return buffers.histories.has(file);
    },
  };
}

function followStore(session: Session): void {
  const buffers = buffersOf(session);
  session.subscribe(({ documentId, files, pieces }, before) => {
    // A change that was made without the editor leaves its buffers out of date.
    if (pieces !== before.pieces && pieces !== buffers.committed) drop(session, undefined);
    if (pieces !== before.pieces) buffers.committed = undefined;
    if (documentId === before.documentId && files === before.files) return;
    for (const [file, history] of buffers.histories) {
      const added = files.find(({ name }) => name === file);
      if (documentId !== before.documentId || (file !== undefined && !added)) drop(session, file);
      else if (added && added.text !== buffers.tabTexts.get(history))
        history.apply([editBetween(buffers.tabTexts.get(history)!, added.text)]);
    }
  });
}
