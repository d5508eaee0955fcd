/** Changes to the text that do not come from typing. Each is one undo step. */
import type { OutputRequest } from '../../protocol/questions/output.ts';
import type { Fix } from '../../xml/diagnostics/diagnostic.ts';
import { applyEdits, type Edit } from '../../xml/text/edits.ts';
import { obstacleTo } from './editability.ts';
import { type OriginChange, putFile } from './editing.ts';
import { editorPort } from './editor-port.ts';
import { ask, decodeFile } from './engine.ts';
import { attempt, notify } from './notices.ts';
import { reopen } from './opening.ts';
import { getState, setState } from './store.ts';
import { changeWithoutEditor, replaceHugeText } from './text-history.ts';

/** Gives whether the change was made. A text that the page holds has changed by the time that this returns. */
export async function applyChange(edits: readonly Edit[], change?: OriginChange): Promise<boolean> {
  const { pieces, obstacle, origin, revision } = getState();
  if (origin?.isStreamed) {
    notify({ text: 'A streamed file cannot be changed here. A pipeline can make a changed copy.', isProblem: true });
    return false;
  }
  if (!pieces) {
    const { encoding } = change?.origin ?? origin!;
    const file = await ask('editedFile', edits, encoding);
    const edited = file && (await decodeFile(file, encoding));
    if (!edited || revision !== getState().revision) return false;
    replaceHugeText(edited);
    return true;
  }
  const edited = pieces.with(edits);
  setState({ activeFile: undefined });
  if (obstacle || obstacleTo(edited) || !editorPort?.apply(undefined, edits, change))
    changeWithoutEditor(edits, change, edited);
  return true;
}

export function changeText(edits: readonly Edit[], change?: OriginChange): void {
  attempt('The change could not be made.', () => applyChange(edits, change));
}

/** A fix belongs to the revision that it was found in, and is dropped if the text has moved on. */
export function applyFix({ edits }: Fix, file: string | undefined, revision: number): void {
  if (revision !== getState().revision) return;
  if (file === undefined) return changeText(edits);
  const added = getState().files.find(({ name }) => name === file);
  if (added && !editorPort?.apply(file, edits, undefined)) putFile({ name: file, text: applyEdits(added.text, edits) });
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
  takeAsSource(
    { pane: 'output', options: { mode: 'pretty', indent: output.indent, keepBlankLines: true } },
    'There is no layout to change.',
  );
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
