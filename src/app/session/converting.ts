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
import type { Pieces } from './pieces.ts';
import { select } from './selection.ts';
import { type Session, sideStore, useStore } from './session.ts';
import { useAnswer } from './use-answer.ts';

/** JSON or CSV, where the chosen file is one of them and small enough to be held as text. */
export function useDataFormat(): 'json' | 'csv' | undefined {
  const isAsked = useStore(({ summary, file }) => !!summary?.startsWithText && !!file.pieces);
  const { value } = useAnswer('dataFormat', isAsked ? [] : undefined);
  return (isAsked && value) || undefined;
}

type PageChoices = CsvLayout & { readonly hasHeadings: boolean };

interface Chosen {
  readonly choices?: PageChoices;
  readonly opened?: WeakRef<Pieces>;
}

/** Choices hold for the text that they were made for, also through Undo, and not for the next that is opened or pasted. */
const useChosen = sideStore<Chosen>({});

const choicesFor = ({ choices, opened }: Chosen, text: Pieces | undefined): PageChoices =>
  text && opened?.deref() === text ? choices! : { hasHeadings: true };

export function useCsvChoices(): PageChoices {
  const opened = useStore(({ file }) => file.opened);
  return choicesFor(useChosen(), opened);
}

export function chooseForCsv(session: Session, change: Partial<PageChoices>): void {
  const [store, { opened }] = [useChosen.of(session), session.getState().file];
  store.setState({ choices: { ...choicesFor(store.getState(), opened), ...change }, opened: new WeakRef(opened!) });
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

export function convertToXml(session: Session): void {
  attempt(session, 'Nothing was converted.', async () => {
    const { revision, file } = session.getState();
    const { delimiter, hasHeadings, headerRow } = choicesFor(useChosen.of(session).getState(), file.opened);
    const result = await ask(session, 'conversion', { delimiter, headerRow: hasHeadings ? headerRow : 0 });
    if (!result || revision !== session.getState().revision) return;
    if ('fault' in result) {
      const { line, column, message, encoding, isLayoutInDoubt } = result.fault;
      const text = `Nothing was converted. Line ${line}, column ${column}: ${message}${isLayoutInDoubt ? ' See Options, beside Convert to XML.' : ''}`;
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
