import { editBetween } from '../../xml/text/edits.ts';
import { changeText } from '../session/changes.ts';
import { commitEdits, putFile } from '../session/editing.ts';
import { connectEditor } from '../session/editor-port.ts';
import { Pieces } from '../session/pieces.ts';
import { getState, useStore } from '../session/store.ts';
import { forgetRedo, travelWithoutEditor } from '../session/text-history.ts';
import type { Buffer } from './buffer.ts';
import { History } from './history.ts';
import { monaco } from './monaco.ts';

/** By file name, with undefined for the document. They outlive the editor, so hiding Source keeps the undo history. */
const histories = new Map<string | undefined, History>();
/** The text of each tab as the editor last had it. */
const tabTexts = new WeakMap<History, string>();
/** The result of the editor's own change, while that is on its way into the store. */
let committed: Pieces | undefined;
const arrivals = new monaco.Emitter<void>();

/** Tells when a buffer that had to be waited for is there. */
export const onBufferArrived = arrivals.event;

function create(file: string | undefined): History {
  const { pieces, files } = getState();
  const arrived = () => arrivals.fire();
  if (file === undefined)
    return new History(pieces!, file, {
      edited(steps, change, result, isNew) {
        if (isNew) forgetRedo();
        committed = result;
        commitEdits(steps, change, result);
      },
      // Monaco's command must end before its model goes.
      travelBeyond: (way) => queueMicrotask(() => travelWithoutEditor(way)),
      take: changeText,
      origin: () => ({ origin: getState().origin }),
      arrived,
    });
  const { text } = files.find(({ name }) => name === file)!;
  const history: History = new History(new Pieces([text]), file, {
    edited(_steps, _change, result) {
      tabTexts.set(history, result.text);
      putFile({ name: file, text: result.text });
    },
    take: (edits) => history.apply(edits),
    travelBeyond() {},
    origin: () => undefined,
    arrived,
  });
  tabTexts.set(history, text);
  return history;
}

export function historyOf(file: string | undefined): History {
  if (!histories.has(file)) histories.set(file, create(file));
  return histories.get(file)!;
}

export const bufferOf = (model: monaco.editor.ITextModel | null): Buffer | undefined =>
  Array.from(histories.values(), ({ current }) => current).find((buffer) => buffer?.model === model);

/** The buffer of this model, unless it is a tab's. */
export function documentIn(model: monaco.editor.ITextModel | null): Buffer | undefined {
  const buffer = bufferOf(model);
  return buffer?.file === undefined ? buffer : undefined;
}

function drop(file: string | undefined): void {
  const history = histories.get(file);
  histories.delete(file);
  history?.dispose();
}

connectEditor({
  apply(file, edits, change) {
    histories.get(file)?.apply(edits, change);
    return histories.has(file);
  },
  travel(file, way) {
    void histories.get(file)?.settle().model[way]();
    return histories.has(file);
  },
});

useStore.subscribe(({ documentId, files, pieces }, before) => {
  // A change that was made without the editor leaves its buffers out of date.
  if (pieces !== before.pieces && pieces !== committed) drop(undefined);
  if (pieces !== before.pieces) committed = undefined;
  if (documentId === before.documentId && files === before.files) return;
  for (const [file, history] of histories) {
    const added = files.find(({ name }) => name === file);
    if (documentId !== before.documentId || (file !== undefined && !added)) drop(file);
    else if (added && added.text !== tabTexts.get(history))
      history.apply([editBetween(tabTexts.get(history)!, added.text)]);
  }
});
