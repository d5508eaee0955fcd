/** Changes to the text that do not come from typing. Each is one undo step. */
import type { OutputRequest } from '../../protocol/questions/output.ts';
import type { Fix } from '../../xml/diagnostics/diagnostic.ts';
import { applyEdits, type Edit } from '../../xml/text/edits.ts';
import { obstacleTo } from './editability.ts';
import { type OriginChange, putFile } from './editing.ts';
import { editorOf } from './editor-port.ts';
import { ask, decodeFile } from './engine.ts';
import { attempt, notify } from './notices.ts';
import { reopen } from './opening.ts';
import type { Session } from './session.ts';
import { changeWithoutEditor, replaceHugeText } from './text-history.ts';

/** Gives whether the change was made. A text that the page holds has changed by the time that this returns. */
export async function applyChange(session: Session, edits: readonly Edit[], change?: OriginChange): Promise<boolean> {
  const { pieces, obstacle, origin, revision } = session.getState();
  if (origin?.isStreamed) {
    notify(session, {
      text: 'A streamed file cannot be changed here. A pipeline can make a changed copy.',
      isProblem: true,
    });
    return false;
  }
  if (!pieces) {
    const { encoding } = change?.origin ?? origin!;
    const file = await ask(session, 'editedFile', edits, encoding);
    const edited = file && (await decodeFile(session, file, encoding));
    if (!edited || revision !== session.getState().revision) return false;
    replaceHugeText(session, edited);
    return true;
  }
  const edited = pieces.with(edits);
  session.setState({ activeFile: undefined });
  if (obstacle || obstacleTo(edited) || !editorOf(session).port?.apply(undefined, edits, change))
    changeWithoutEditor(session, edits, change, edited);
  return true;
}

export function changeText(session: Session, edits: readonly Edit[], change?: OriginChange): void {
  attempt(session, 'The change could not be made.', () => applyChange(session, edits, change));
}

/** A fix belongs to the revision that it was found in, and is dropped if the text has moved on. */
export function applyFix(session: Session, { edits }: Fix, file: string | undefined, revision: number): void {
  if (revision !== session.getState().revision) return;
  if (file === undefined) return changeText(session, edits);
  const added = session.getState().files.find(({ name }) => name === file);
  if (added && !editorOf(session).port?.apply(file, edits, undefined))
    putFile(session, { name: file, text: applyEdits(added.text, edits) });
}

export function takeAsSource(session: Session, request: OutputRequest, unchanged: string): void {
  attempt(session, 'The source could not be replaced.', async () => {
    const result = await ask(session, 'outputEdit', request);
    if (!result) return;
    const { edits, encoding } = result;
    const { origin } = session.getState();
    const change = origin && origin.encoding !== encoding ? { origin: { encoding } } : undefined;
    if (edits.length === 0 && !change) notify(session, { text: unchanged });
    else changeText(session, edits, change);
  });
}

export function formatSource(session: Session): void {
  const { activeFile, output } = session.getState();
  if (activeFile) {
    return attempt(session, 'The tab could not be formatted.', async () => {
      const text = await ask(session, 'formattedFile', activeFile.name, output.indent);
      if (text !== undefined) putFile(session, { name: activeFile.name, text });
    });
  }
  takeAsSource(
    session,
    { pane: 'output', options: { mode: 'pretty', indent: output.indent, keepBlankLines: true } },
    'There is no layout to change.',
  );
}

/** Reads the same bytes in another encoding. */
export function reopenAs(session: Session, encoding: string): void {
  attempt(session, 'The file could not be reopened.', async () => {
    const { origin } = session.getState();
    const file = origin?.isStreamed ? origin.bytes : await ask(session, 'outputFile', { pane: 'output', options: {} });
    if (file) await reopen(session, file, encoding);
  });
}

export function convertToUtf8(session: Session): void {
  attempt(session, 'The file could not be converted.', async () => {
    const edits = await ask(session, 'utf8Declaration');
    if (edits) changeText(session, edits, { origin: { encoding: 'utf-8' } });
  });
}
