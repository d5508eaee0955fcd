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
import { perSession, type Session } from './session.ts';
import type { State } from './state.ts';
import { setView } from './view.ts';

/** Where a long text has come in pieces, they are given with it, so that it need not be copied. */
type Given = Partial<Opened & Pick<State, 'pieces'>>;

interface Opening {
  /** An example's line. An example is not kept as a draft until it is changed. */
  readonly note?: string | undefined;
  readonly draft?: Draft | undefined;
}

interface Openings {
  /** What to go back to if the document that is being opened cannot be read, or the user will not wait for it. */
  fallback?: { name: string; restore: () => void } | undefined;
  latestOpening: number;
}

const openingsOf = perSession((): Openings => ({ latestOpening: 0 }));

export function goBackIfOpeningFails(session: Session): void {
  const openings = openingsOf(session);
  session.subscribe(({ summary, failure }) => {
    if (!openings.fallback || !(summary || failure)) return;
    const { name, restore } = openings.fallback;
    openings.fallback = undefined;
    if (summary) return;
    restore();
    notify(session, {
      text: `${name} was not opened. ${failure!.code === 'cancelled' ? 'The parse was cancelled.' : failure!.message}`,
      isProblem: failure!.code !== 'cancelled',
    });
  });
}

/** Puts another document in the page. The one before can always be brought back. */
export function openWorkspace(
  session: Session,
  { recipeFault, ...workspace }: Given,
  { note, draft }: Opening = {},
): void {
  const openings = openingsOf(session);
  const previous = setAside(session);
  const before = session.getState();
  const next = { ...BLANK, ...workspace };
  const pieces = next.pieces ?? (next.text === undefined ? undefined : new Pieces([next.text]));
  session.setState(({ documentId, revision }) => ({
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
  const restore = () =>
    previous ? openDraft(session, previous) : openWorkspace(session, before, { note: before.note });
  openings.fallback = before.summary ? { name: next.name, restore } : openings.fallback;
  sendDocument(session);
  if (recipeFault)
    notify(session, { text: `The document has opened without its pipeline. ${recipeFault}`, isProblem: true });
  beginDraft(session, draft?.id, note !== undefined);
  if (previous && previous.id !== draft?.id && previous.source !== next.text) {
    notify(session, {
      text: `${previous.name} is under Recent.`,
      action: { label: 'Bring it back', run: () => openDraft(session, previous) },
    });
  }
}

export function openDraft(session: Session, draft: Draft): void {
  openWorkspace(session, workspaceOfDraft(draft), { draft });
}

/** Opens another text in place of the document, with the same name, files and settings. */
export function openInPlace(session: Session, { pieces, origin }: Pick<State, 'pieces' | 'origin'>): void {
  const { name, files, settings, output, recipe, hasForeignScripts, view, query } = session.getState();
  openWorkspace(session, {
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

export async function reopen(session: Session, bytes: Blob, encoding: string): Promise<void> {
  openInPlace(session, await decodeFile(session, bytes, encoding));
}

async function contentOf(session: Session, file: File): Promise<Omit<AddedFile, 'name'>> {
  const { pieces, origin } = await decodeFile(session, file);
  if (!pieces) throw new Error('A file beside the document can be 20 MB at most.');
  return { text: pieces.text, encoding: origin.encoding };
}

/** Adds files as tabs beside the document. */
export function addFiles(session: Session, files: readonly File[], name?: string): void {
  for (const file of files) {
    attempt(session, `${file.name} could not be added.`, async () => {
      const added = { name: name ?? file.name, ...(await contentOf(session, file)) };
      const replaced = session
        .getState()
        .files.find((each) => each.name === added.name && each.text !== added.text && each.text !== '');
      putFile(session, added);
      if (replaced)
        notify(session, {
          text: `${added.name} was replaced.`,
          action: { label: 'Undo', run: () => putFile(session, replaced) },
          holdsWhile: ({ files: now }) => now.some((each) => each.name === added.name && each.text === added.text),
        });
    });
  }
}

/** Puts a recipe in the pipeline, for the document that is open. */
function openRecipe(session: Session, { files, ...rest }: OpenedRecipe, name: string): void {
  undoably(session, `${name} is now the pipeline.`, () => {
    for (const file of files) putFile(session, file);
    setView(session, { joint: undefined });
    session.setState(rest);
  });
}

async function workspaceOf(session: Session, file: File): Promise<Given> {
  const workspace = await readWorkspaceFile(file);
  if (workspace) return workspace;
  const decoded = await decodeFile(session, file);
  return { name: file.name.replace(/\.gz$/i, '').replace(/\.svgz$/i, '.svg'), text: decoded.pieces?.text, ...decoded };
}

const openAsDocument = (session: Session, file: File) =>
  attempt(session, `${file.name} could not be opened.`, async () =>
    openWorkspace(session, await workspaceOf(session, file)),
  );

/** Opens the first file that is a document, adds the rest beside it, and takes a recipe for the pipeline. */
export function openFiles(session: Session, files: readonly File[]): void {
  const openings = openingsOf(session);
  const turn = ++openings.latestOpening;
  attempt(session, `${files.length === 1 ? files[0].name : 'The files'} could not be opened.`, async () => {
    const recipes = await Promise.all(files.map(readRecipeFile));
    const rest = files.filter((_, index) => !recipes[index]);
    // A schema that comes without a document is for the one that is open, unless that is only an example.
    const isSchemaAlone = files.length === 1 && /\.(xsd|rng)$/i.test(files[0].name);
    const isCompanion = ({ name }: File) =>
      /\.(dtd|ent|mod|xsd|rng|rnc)$/i.test(name) || (/\.xslt?$/i.test(name) && files.length > 1);
    const main = isSchemaAlone && session.getState().note ? files[0] : rest.find((file) => !isCompanion(file));
    if (!main && isSchemaAlone)
      notify(session, {
        text: `${rest[0].name} was added as a schema.`,
        action: { label: 'Open it as the document', run: () => openAsDocument(session, rest[0]) },
      });
    if (main) {
      const workspace = await workspaceOf(session, main);
      if (turn !== openings.latestOpening) return;
      openWorkspace(session, workspace);
    }
    addFiles(
      session,
      rest.filter((file) => file !== main),
    );
    recipes.forEach((recipe, index) => recipe && openRecipe(session, recipe, files[index].name));
  });
}

/** Shows the browser's file chooser. */
export function chooseFiles(use: (files: File[]) => void, multiple = true): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.addEventListener('change', () => use([...(input.files ?? [])]));
  input.click();
}
