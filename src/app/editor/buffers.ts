import { editBetween } from '../../xml/text/edits.ts';
import { connectEditor } from '../state/changes.ts';
import { commitEdits, putFile } from '../state/editing.ts';
import { getState, useStore } from '../state/store.ts';
import { Buffer } from './buffer.ts';
import type { monaco } from './monaco.ts';

/** By file name, with undefined for the document. They outlive the editor, so hiding Source keeps the undo history. */
const buffers = new Map<string | undefined, Buffer>();

function create(file: string | undefined): Buffer {
  const { text, files } = getState();
  if (file === undefined)
    return new Buffer(text!, file, {
      edited: (steps, change) => commitEdits(steps, change, buffers.get(undefined)!.map.text),
      origin: () => ({ origin: getState().origin }),
    });
  const buffer: Buffer = new Buffer(files.find(({ name }) => name === file)!.text, file, {
    edited: () => putFile({ name: file, text: buffer.map.text }),
    origin: () => undefined,
  });
  return buffer;
}

export function bufferFor(file: string | undefined): Buffer {
  if (!buffers.has(file)) buffers.set(file, create(file));
  return buffers.get(file)!;
}

export const bufferOf = (model: monaco.editor.ITextModel | null): Buffer | undefined =>
  [...buffers.values()].find((buffer) => buffer.model === model);

connectEditor((file, edits, change) => {
  buffers.get(file)?.apply(edits, change);
  return buffers.has(file);
});

useStore.subscribe(({ documentId, files }, before) => {
  if (documentId === before.documentId && files === before.files) return;
  for (const [file, buffer] of buffers) {
    const added = files.find(({ name }) => name === file);
    if (documentId !== before.documentId || (file !== undefined && !added)) {
      buffers.delete(file);
      buffer.model.dispose();
    } else if (added && added.text !== buffer.map.text) buffer.apply([editBetween(buffer.map.text, added.text)]);
  }
});
