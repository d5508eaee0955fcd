/** Changes to the text that do not come from typing. Each is one undo step. */
import type { OutputRequest } from '../../worker/answers/output.ts';
import type { Edit, Fix } from '../../worker/protocol.ts';
import { applyEdits } from '../../xml/text/edits.ts';
import { ask } from '../client/engine.ts';
import { commitEdits, type OriginChange, putFile } from './editing.ts';
import { attempt, notify } from './notices.ts';
import { openInPlace, reopen } from './opening.ts';
import { getState, setState } from './store.ts';
import { obstacleTo } from './workspace.ts';

/** How to make an edit in the editor, once it has loaded. Returns false if it does not hold that file. */
type EditorPort = (file: string | undefined, edits: readonly Edit[], change: OriginChange) => boolean;

let editor: EditorPort | undefined;

export function connectEditor(port: EditorPort): void {
  editor = port;
}

export function changeText(edits: readonly Edit[], change?: OriginChange): void {
  const { pieces, obstacle, origin } = getState();
  if (origin?.isStreamed)
    return notify({
      text: 'A streamed file cannot be changed here. A pipeline can make a changed copy.',
      isProblem: true,
    });
  if (!pieces) {
    const { encoding } = change?.origin ?? origin!;
    return attempt('The change could not be made.', async () => {
      const file = await ask('editedFile', edits, encoding);
      if (file) await reopen(file, encoding);
    });
  }
  const edited = pieces.with(edits);
  if (obstacle || obstacleTo(edited)) return openInPlace({ pieces: edited, origin, ...change });
  setState({ activeFile: undefined });
  if (!editor?.(undefined, edits, change)) commitEdits([edits], change, edited);
}

/** A fix belongs to the revision that it was found in, and is dropped if the text has moved on. */
export function applyFix({ edits }: Fix, file: string | undefined, revision: number): void {
  if (revision !== getState().revision) return;
  if (file === undefined) return changeText(edits);
  const added = getState().files.find(({ name }) => name === file);
  if (added && !editor?.(file, edits, undefined)) putFile({ name: file, text: applyEdits(added.text, edits) });
}

export function takeAsSource(request: OutputRequest, unchanged: string): void {
  attempt('The source could not be replaced.', async () => {
    const result = await ask('outputEdit', request);
    if (!result) return;
    const { edits, encoding } = result;
    const { origin } = getState();
    const change = origin && origin.encoding !== encoding ? { origin: { encoding } } : undefined;
    if (edits.length === 0 && !change) notify({ text: unchanged });
    else changeText(edits, change);
  });
}

export function formatSource(): void {
  const { activeFile, output } = getState();
  if (activeFile) {
    return attempt('The tab could not be formatted.', async () => {
      const text = await ask('formattedFile', activeFile.name, output.indent);
      if (text !== undefined) putFile({ name: activeFile.name, text });
    });
  }
  takeAsSource({ pane: 'output', options: { mode: 'pretty', indent: output.indent } }, 'There is no layout to change.');
}

/** Reads the same bytes in another encoding. */
export function reopenAs(encoding: string): void {
  attempt('The file could not be reopened.', async () => {
    const { origin } = getState();
    const file = origin?.isStreamed ? origin.bytes : await ask('outputFile', { pane: 'output', options: {} });
    if (file) await reopen(file, encoding);
  });
}

export function convertToUtf8(): void {
  attempt('The file could not be converted.', async () => {
    const edits = await ask('utf8Declaration');
    if (edits) changeText(edits, { origin: { encoding: 'utf-8' } });
  });
}
