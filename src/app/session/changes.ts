/** Changes to the text that do not come from typing. Each is one undo step. */
import type { OutputRequest } from '../../protocol/questions/output.ts';
import type { Fix } from '../../xml/diagnostics/diagnostic.ts';
import type { Edit } from '../../xml/text/edits.ts';
import { forkDraft } from '../persistence/drafts.ts';
import { obstacleTo } from './editability.ts';
import type { OriginChange } from './editing.ts';
import { editorOf } from './editor-port.ts';
import { ask, decodeFile } from './engine.ts';
import { readFile } from './files/choosing.ts';
import type { OpenFile } from './files/open-file.ts';
import { attempt, notify } from './notices.ts';
import type { Session } from './session.ts';
import { changeWithoutEditor, replaceText } from './text-history.ts';

export function changeHeldText(session: Session, file: OpenFile, edits: readonly Edit[], change?: OriginChange): void {
  const edited = file.pieces!.with(edits);
  if (file.obstacle || obstacleTo(edited) || !editorOf(session).port?.apply(file.id, edits, change))
    changeWithoutEditor(session, file, edits, change, edited);
}

/** Gives whether the change was made. A text that the page holds has changed by the time that this returns. */
export async function applyChange(session: Session, edits: readonly Edit[], change?: OriginChange): Promise<boolean> {
  const { file, revision } = session.getState();
  if (file.origin?.isStreamed) {
    notify(session, {
      text: 'A streamed file cannot be changed here. A pipeline can make a changed copy.',
      isProblem: true,
    });
    return false;
  }
  if (file.refusal) throw new Error(file.refusal.message);
  if (file.pieces) changeHeldText(session, file, edits, change);
  else {
    const { encoding } = change?.origin ?? file.origin!;
    const blob = await ask(session, 'editedFile', edits, encoding);
    const edited = blob && (await decodeFile(session, { blob }, encoding));
    if (!edited || revision !== session.getState().revision) return false;
    replaceText(session, edited);
  }
  return true;
}

export function changeText(session: Session, edits: readonly Edit[], change?: OriginChange): void {
  attempt(session, 'The change could not be made.', () => applyChange(session, edits, change));
}

/** A fix belongs to the revision that it was found in, and is dropped if the text has moved on. */
export function applyFix(session: Session, { edits }: Fix, file: string | undefined, revision: number): void {
  if (revision !== session.getState().revision) return;
  if (file === undefined) return changeText(session, edits);
  attempt(session, 'The change could not be made.', async () => {
    const other = await readFile(session, file);
    if (revision !== session.getState().revision) return;
    if (!other?.pieces) throw new Error(`Choose ${file}, and make it there.`);
    changeHeldText(session, other, edits);
  });
}

export function takeAsSource(session: Session, request: OutputRequest, unchanged: string): void {
  attempt(session, 'The source could not be replaced.', async () => {
    const result = await ask(session, 'outputEdit', request);
    if (!result) return;
    const { edits, encoding } = result;
    const { origin } = session.getState().file;
    const change = origin && origin.encoding !== encoding ? { origin: { encoding } } : undefined;
    if (edits.length === 0 && !change) return notify(session, { text: unchanged });
    const { revision, summary } = session.getState();
    const apply = () => {
      changeText(session, edits, change);
      // All of the text has moved, so an error is a better place to show than where the cursor has landed.
      if (session.getState().summary?.errors) session.setState({ selection: undefined, focus: undefined });
    };
    const mayBeSigned = summary?.revision !== revision || summary.isSigned;
    const breaks = mayBeSigned && (await ask(session, 'breaksSignature', edits));
    if (breaks === undefined || revision !== session.getState().revision) return;
    if (!breaks) return apply();
    notify(session, {
      text: 'The document is signed, and this would break its signature. Nothing was changed.',
      isProblem: true,
      action: { label: 'Change it anyway', run: apply },
      holdsWhile: (state) => state.revision === revision,
    });
  });
}

export function formatSource(session: Session): void {
  const { output, summary } = session.getState();
  if (summary && summary.kind !== 'xml') return notify(session, { text: 'Only XML can be formatted.' });
  takeAsSource(
    session,
    { pane: 'output', options: { mode: 'pretty', indent: output.indent, keepBlankLines: true } },
    'There is no layout to change.',
  );
}

/** Reads the same bytes in another encoding. */
export function reopenAs(session: Session, encoding: string): void {
  attempt(session, 'The file could not be reopened.', async () => {
    const { file, revision } = session.getState();
    const { origin } = file;
    const blob = origin?.isStreamed ? origin.bytes : await ask(session, 'outputFile', { pane: 'output', options: {} });
    const content = blob && (await decodeFile(session, { blob }, encoding));
    if (!content || revision !== session.getState().revision) return;
    // The editor's history ends here.
    if (file.pieces !== file.opened) forkDraft(session);
    replaceText(session, content);
  });
}

export function convertToUtf8(session: Session): void {
  attempt(session, 'The file could not be converted.', async () => {
    const edits = await ask(session, 'utf8Declaration');
    if (edits) changeText(session, edits, { origin: { encoding: 'utf-8' } });
  });
}
