import { editBetween } from '../../xml/text/edits.ts';
import { changeText, connectEditor } from '../state/changes.ts';
import { commitEdits, putFile } from '../state/editing.ts';
import { Pieces } from '../state/pieces.ts';
import { getState, useStore } from '../state/store.ts';
import type { Buffer } from './buffer.ts';
import { History } from './history.ts';
import { monaco } from './monaco.ts';

/** By file name, with undefined for the document. They outlive the editor, so hiding Source keeps the undo history. */
const histories = new Map<string | undefined, History>();
/** The text of each tab as the editor last had it. */
const tabTexts = new WeakMap<History, string>();
const arrivals = new monaco.Emitter<void>();

/** Tells when a buffer that had to be waited for is there. */
export const onBufferArrived = arrivals.event;

function create(file: string | undefined): History {
  const { pieces, files } = getState();
  const arrived = () => arrivals.fire();
  if (file === undefined)
    return new History(pieces!, file, {
      edited: commitEdits,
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

connectEditor((file, edits, change) => {
  histories.get(file)?.apply(edits, change);
  return histories.has(file);
});

useStore.subscribe(({ documentId, files }, before) => {
  if (documentId === before.documentId && files === before.files) return;
  for (const [file, history] of histories) {
    const added = files.find(({ name }) => name === file);
    if (documentId !== before.documentId || (file !== undefined && !added)) {
      histories.delete(file);
      history.dispose();
    } else if (added && added.text !== tabTexts.get(history))
      history.apply([editBetween(tabTexts.get(history)!, added.text)]);
  }
});
