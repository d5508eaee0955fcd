import { EDITABLE_SIZE } from '../../worker/protocol.ts';
import { decodeFile, sendDocument } from '../client/engine.ts';
import { beginDraft, type Draft, setAside, workspaceOfDraft } from '../share/drafts.ts';
import { readWorkspaceFile } from '../share/workspace-file.ts';
import { putFile } from './editing.ts';
import { attempt, notify } from './notices.ts';
import { getState, setState } from './store.ts';
import { BLANK, obstacleTo, type Workspace } from './workspace.ts';

interface Opening {
  /** An example's line. An example is not kept as a draft until it is changed. */
  readonly note?: string | undefined;
  readonly draft?: Draft | undefined;
}

/** Puts another document in the page. The one before can always be brought back. */
export function openWorkspace(workspace: Partial<Workspace>, { note, draft }: Opening = {}): void {
  const previous = setAside();
  const next = { ...BLANK, ...workspace };
  setState(({ documentId, revision }) => ({
    ...next,
    documentId: documentId + 1,
    revision: revision + 1,
    obstacle: obstacleTo(next.text),
    note,
    selection: next.selection && { ...next.selection, from: 'elsewhere' },
    summary: undefined,
    failure: undefined,
    focus: undefined,
    matches: [],
    hover: undefined,
    activeFile: undefined,
    openedTag: undefined,
  }));
  sendDocument();
  beginDraft(draft?.id, note !== undefined);
  if (previous && previous.id !== draft?.id && previous.source !== next.text) {
    notify({
      text: `${previous.name} is under Recent.`,
      action: { label: 'Bring it back', run: () => openDraft(previous) },
    });
  }
}

export function openDraft(draft: Draft): void {
  openWorkspace(workspaceOfDraft(draft), { draft });
}

/** Opens another text in place of the document, with the same name, files and settings. */
export function openInPlace({ text, origin }: Partial<Pick<Workspace, 'text' | 'origin'>>): void {
  const { name, files, settings, output, view, query } = getState();
  openWorkspace({ name, files, settings, output, view, query, text, origin });
}

export async function reopen(bytes: Blob, encoding: string): Promise<void> {
  openInPlace(await decodeFile(bytes, encoding));
}

async function textOfFile(file: File): Promise<string> {
  if (file.size > EDITABLE_SIZE) throw new Error('A file beside the document can be 20 MB at most.');
  return (await decodeFile(file)).text!;
}

/** Adds files as tabs beside the document. */
export function addFiles(files: readonly File[], name?: string): void {
  for (const file of files) {
    attempt(`${file.name} could not be added.`, async () => {
      const added = { name: name ?? file.name, text: await textOfFile(file) };
      const replaced = getState().files.find(
        (each) => each.name === added.name && each.text !== added.text && each.text !== '',
      );
      putFile(added);
      if (replaced)
        notify({ text: `${added.name} was replaced.`, action: { label: 'Undo', run: () => putFile(replaced) } });
    });
  }
}

let latestOpening = 0;

/** Opens the first file that is a document, and adds the rest beside it. */
export function openFiles(files: readonly File[]): void {
  const main = files.find(({ name }) => !/\.(dtd|ent|mod)$/i.test(name));
  const others = files.filter((file) => file !== main);
  if (!main) return addFiles(others);
  const turn = ++latestOpening;
  attempt(`${main.name} could not be opened.`, async () => {
    const workspace = (await readWorkspaceFile(main)) ?? {
      name: main.name,
      text: undefined,
      ...(await decodeFile(main)),
    };
    if (turn !== latestOpening) return;
    openWorkspace(workspace);
    addFiles(others);
  });
}

/** Shows the browser's file chooser. */
export function chooseFiles(use: (files: File[]) => void, multiple = true): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.addEventListener('change', () => use([...(input.files ?? [])]));
  input.click();
}
