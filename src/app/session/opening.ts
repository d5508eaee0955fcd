import type { AddedFile } from '../../protocol/setup.ts';
import { type OpenedRecipe, readRecipeFile } from '../../workspace/recipe-file.ts';
import type { Opened } from '../../workspace/stored-workspace.ts';
import { readWorkspaceFile } from '../../workspace/workspace-file.ts';
import { BLANK } from '../../workspace/workspace.ts';
import { beginDraft, type Draft, setAside, workspaceOfDraft } from '../persistence/drafts.ts';
import { obstacleTo } from './editability.ts';
import { putFile } from './editing.ts';
import { decodeFile, sendDocument } from './engine.ts';
import { attempt, notify } from './notices.ts';
import { Pieces } from './pieces.ts';
import { undoably } from './recipe-edits.ts';
import { getState, setState, setView, type State, useStore } from './store.ts';

/** Where a long text has come in pieces, they are given with it, so that it need not be copied. */
type Given = Partial<Opened & Pick<State, 'pieces'>>;

interface Opening {
  /** An example's line. An example is not kept as a draft until it is changed. */
  readonly note?: string | undefined;
  readonly draft?: Draft | undefined;
}

/** What to go back to if the document that is being opened cannot be read, or the user will not wait for it. */
let fallback: { name: string; restore: () => void } | undefined;

useStore.subscribe(({ summary, failure }) => {
  if (!fallback || !(summary || failure)) return;
  const { name, restore } = fallback;
  fallback = undefined;
  if (summary) return;
  restore();
  notify({
    text: `${name} was not opened. ${failure!.code === 'cancelled' ? 'The parse was cancelled.' : failure!.message}`,
    isProblem: failure!.code !== 'cancelled',
  });
});

/** Puts another document in the page. The one before can always be brought back. */
export function openWorkspace({ recipeFault, ...workspace }: Given, { note, draft }: Opening = {}): void {
  const previous = setAside();
  const before = getState();
  const next = { ...BLANK, ...workspace };
  const pieces = next.pieces ?? (next.text === undefined ? undefined : new Pieces([next.text]));
  setState(({ documentId, revision }) => ({
    ...next,
    documentId: documentId + 1,
    revision: revision + 1,
    pieces,
    obstacle: obstacleTo(pieces),
    opened: pieces,
    note,
    selection: next.selection && { ...next.selection, from: 'elsewhere' },
    summary: undefined,
    failure: undefined,
    run: undefined,
    validation: undefined,
    focus: undefined,
    matches: [],
    hover: undefined,
    activeFile: undefined,
    openedTag: undefined,
  }));
  const restore = () => (previous ? openDraft(previous) : openWorkspace(before, { note: before.note }));
  fallback = before.summary ? { name: next.name, restore } : fallback;
  sendDocument();
  if (recipeFault) notify({ text: `The document has opened without its pipeline. ${recipeFault}`, isProblem: true });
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
export function openInPlace({ pieces, origin }: Pick<State, 'pieces' | 'origin'>): void {
  const { name, files, settings, output, recipe, hasForeignScripts, view, query } = getState();
  openWorkspace({
    name,
    files,
    settings,
    output,
    recipe,
    hasForeignScripts,
    view,
    query,
    text: pieces?.text,
    pieces,
    origin,
  });
}

export async function reopen(bytes: Blob, encoding: string): Promise<void> {
  openInPlace(await decodeFile(bytes, encoding));
}

async function contentOf(file: File): Promise<Omit<AddedFile, 'name'>> {
  const { pieces, origin } = await decodeFile(file);
  if (!pieces) throw new Error('A file beside the document can be 20 MB at most.');
  return { text: pieces.text, encoding: origin.encoding };
}

/** Adds files as tabs beside the document. */
export function addFiles(files: readonly File[], name?: string): void {
  for (const file of files) {
    attempt(`${file.name} could not be added.`, async () => {
      const added = { name: name ?? file.name, ...(await contentOf(file)) };
      const replaced = getState().files.find(
        (each) => each.name === added.name && each.text !== added.text && each.text !== '',
      );
      putFile(added);
      if (replaced)
        notify({
          text: `${added.name} was replaced.`,
          action: { label: 'Undo', run: () => putFile(replaced) },
          holdsWhile: ({ files: now }) => now.some((each) => each.name === added.name && each.text === added.text),
        });
    });
  }
}

/** Puts a recipe in the pipeline, for the document that is open. */
function openRecipe({ files, ...rest }: OpenedRecipe, name: string): void {
  undoably(`${name} is now the pipeline.`, () => {
    for (const file of files) putFile(file);
    setView({ joint: undefined });
    setState(rest);
  });
}

async function workspaceOf(file: File): Promise<Given> {
  const workspace = await readWorkspaceFile(file);
  if (workspace) return workspace;
  const decoded = await decodeFile(file);
  return { name: file.name.replace(/\.gz$/i, '').replace(/\.svgz$/i, '.svg'), text: decoded.pieces?.text, ...decoded };
}

const openAsDocument = (file: File) =>
  attempt(`${file.name} could not be opened.`, async () => openWorkspace(await workspaceOf(file)));

let latestOpening = 0;

/** Opens the first file that is a document, adds the rest beside it, and takes a recipe for the pipeline. */
export function openFiles(files: readonly File[]): void {
  const turn = ++latestOpening;
  attempt(`${files.length === 1 ? files[0].name : 'The files'} could not be opened.`, async () => {
    const recipes = await Promise.all(files.map(readRecipeFile));
    const rest = files.filter((_, index) => !recipes[index]);
    // A schema that comes without a document is for the one that is open, unless that is only an example.
    const isSchemaAlone = files.length === 1 && /\.(xsd|rng)$/i.test(files[0].name);
    const isCompanion = ({ name }: File) =>
      /\.(dtd|ent|mod|xsd|rng|rnc)$/i.test(name) || (/\.xslt?$/i.test(name) && files.length > 1);
    const main = isSchemaAlone && getState().note ? files[0] : rest.find((file) => !isCompanion(file));
    if (!main && isSchemaAlone)
      notify({
        text: `${rest[0].name} was added as a schema.`,
        action: { label: 'Open it as the document', run: () => openAsDocument(rest[0]) },
      });
    if (main) {
      const workspace = await workspaceOf(main);
      if (turn !== latestOpening) return;
      openWorkspace(workspace);
    }
    addFiles(rest.filter((file) => file !== main));
    recipes.forEach((recipe, index) => recipe && openRecipe(recipe, files[index].name));
  });
}

/** Shows the browser's file chooser. */
export function chooseFiles(use: (files: File[]) => void, multiple = true): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.addEventListener('change', () => use([...(input.files ?? [])]));
  input.click();
}
