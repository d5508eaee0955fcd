/** Turning the chosen file, which is JSON or CSV, into XML. */
import type { CsvLayout } from '../../protocol/questions/convert.ts';
import { XML_NAME } from '../../workspace/file-kinds.ts';
import { forkDraft } from '../persistence/drafts.ts';
import { withExtension } from '../persistence/download.ts';
import { changeText, reopenAs } from './changes.ts';
import { ask } from './engine.ts';
import { chooseFile } from './files/choosing.ts';
import { createFile } from './files/managing.ts';
import { attempt, notify } from './notices.ts';
import { select } from './selection.ts';
import { type Session, useStore } from './session.ts';
import { useAnswer } from './use-answer.ts';

/** JSON or CSV, where the chosen file is one of them and small enough to be held as text. */
export function useDataFormat(): 'json' | 'csv' | undefined {
  const isAsked = useStore(({ summary, file }) => !!summary?.startsWithText && !!file.pieces);
  const { value } = useAnswer('dataFormat', isAsked ? [] : undefined);
  return (isAsked && value) || undefined;
}

/** A lone text is replaced, as one step that Undo takes back. Among other files, the XML is a new one. */
function putInPlace(session: Session, text: string): void {
  const { file, files } = session.getState();
  const path = XML_NAME.test(file.path) ? file.path : withExtension(file.path.replace(/\.gz$/i, ''), '.xml');
  if (files.size > 1 && path !== file.path) return chooseFile(session, createFile(session, path, text));
  forkDraft(session);
  changeText(session, [{ start: 0, end: file.pieces!.length, text }], { origin: undefined, path });
  select(session, { start: 0, end: 0 }, 'elsewhere');
}

export function convertToXml(session: Session, layout: CsvLayout = {}): void {
  attempt(session, 'Nothing was converted.', async () => {
    const { revision } = session.getState();
    const result = await ask(session, 'conversion', layout);
    if (!result || revision !== session.getState().revision) return;
    if ('fault' in result) {
      const { line, column, message, encoding } = result.fault;
      const text = `Nothing was converted. Line ${line}, column ${column}: ${message}`;
      const action = encoding ? { label: `Reopen as ${encoding}`, run: () => reopenAs(session, encoding) } : undefined;
      notify(session, { text, action, isProblem: true, holdsWhile: (state) => state.revision === revision });
      const start = await ask(session, 'lineStart', line);
      if (start !== undefined) select(session, { start, end: start }, 'elsewhere');
      return;
    }
    putInPlace(session, result.text);
    if (result.notes.length === 0) return;
    const converted = session.getState().revision;
    notify(session, {
      text: result.notes.join(' '),
      isLasting: true,
      holdsWhile: (state) => state.revision === converted,
    });
  });
}
