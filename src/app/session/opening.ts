/** Opening a workspace in place of the one that is there, and deciding whether files do that or join it. */
import { isCompanion, isKeyName, isSchemaName, isStylesheetName } from '../../workspace/file-kinds.ts';
import { isInFolder, unusedPath } from '../../workspace/paths.ts';
import type { Opened } from '../../workspace/stored-workspace.ts';
import { readWorkspaceFile } from '../../workspace/workspace-file.ts';
import { BLANK } from '../../workspace/workspace.ts';
import { stylesheetsIn } from '../../xml/recipes/step-ids.ts';
import { type Draft, workspaceOfDraft } from '../persistence/draft-format.ts';
import { beginDraft, setAside } from '../persistence/drafts.ts';
import { revise } from './editing.ts';
import { isEmbedded } from './embedding.ts';
import { addGiven, isTaken, mustSchemaFit, openRecipe } from './files/adding.ts';
import { withText } from './files/choosing.ts';
import { fileFrom, type GivenFile, isDocument, isRead, type OpenFile } from './files/open-file.ts';
import type { Picked } from './files/picking.ts';
import { firstDocumentOf, unpack, type Unpacked } from './files/unpacking.ts';
import { layoutOf, openingLayout } from './layout.ts';
import { attempt, notify } from './notices.ts';
import { perSession, type Session } from './session.ts';
import { isBlank, NOTHING_KNOWN, setupOf, type State, workspaceOf } from './state.ts';
import { applyStylesheet } from './stylesheets.ts';

type Given = Partial<Opened & GivenFile & { readonly files: readonly GivenFile[] }>;

interface Opening {
  /** An example's line. An example is not kept as a draft until it is changed. */
  readonly note?: string | undefined;
  readonly draft?: Draft | undefined;
}

interface Openings {
  /** What to go back to if the document that is being opened cannot be read, or the user will not wait for it. */
  fallback?: { name: string; restore: () => void } | undefined;
  /** Openings are numbered as they are asked for. A slow one gives way to a later one that has put a workspace in place. */
  asked: number;
  shown: number;
}

const openingsOf = perSession((): Openings => ({ asked: 0, shown: 0 }));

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

function putWorkspace(session: Session, next: Opened, file: OpenFile, { note, draft }: Opening): void {
  const openings = openingsOf(session);
  const previous = setAside(session);
  const before = session.getState();
  const files = new Map([file, ...next.files.map(fileFrom)].map((each) => [each.path, each]));
  for (const schema of (next.schemaOrder ?? []).flatMap((path) => files.get(path) ?? []))
    if (files.delete(schema.path)) files.set(schema.path, schema);
  const restore = () =>
    previous ? openDraft(session, previous) : openWorkspace(session, workspaceOf(before), { note: before.note });
  // Among many files, one that cannot be parsed is no reason to give up the rest.
  const fallback = files.size > 1 ? undefined : { name: file.path, restore };
  openings.fallback = before.summary ? fallback : openings.fallback;
  revise(session, {
    ...setupOf(next),
    ...NOTHING_KNOWN,
    view: { ...next.view, layout: openingLayout(next, note, before) },
    files,
    file,
    lastDocument: !isDocument(file) && files.has(next.lastDocument!) ? next.lastDocument : file.path,
    workspaceId: before.workspaceId + 1,
    note,
    selection: next.selection && { ...next.selection, from: 'elsewhere' },
    searchesAllFiles: false,
    secret: undefined,
  });
  if (next.recipeFault)
    notify(session, { text: `The document has opened without its pipeline. ${next.recipeFault}`, isProblem: true });
  beginDraft(session, draft, note !== undefined);
  const isUnedited = isEmbedded && [...before.files.values()].every(({ pieces, opened }) => pieces === opened);
  const isSameText = isUnedited || (previous?.source === file.pieces?.text && before.files.size === 1);
  if (previous && previous.id !== draft?.id && !isSameText) {
    notify(session, {
      text: isEmbedded ? 'The text was replaced.' : `${previous.name} is under Recent.`,
      action: { label: 'Bring it back', run: () => openDraft(session, previous) },
    });
  }
}

/**
 * Puts another workspace in the page. The one before can always be brought back. If its chosen file has been read, it is
 * open by the time that this returns.
 */
async function readAndOpen(session: Session, turn: number, given: Given, opening: Opening = {}): Promise<void> {
  const openings = openingsOf(session);
  const next = { ...BLANK, ...given };
  const file = fileFrom(next);
  const read = isRead(file) ? file : await withText(session, file);
  if (turn < openings.shown) return;
  openings.shown = turn;
  putWorkspace(session, next, read, opening);
}

export const openWorkspace = (session: Session, given: Given, opening?: Opening): void =>
  attempt(session, 'Nothing was opened.', () => readAndOpen(session, ++openingsOf(session).asked, given, opening));

export function openDraft(session: Session, draft: Draft): void {
  const { workspace, lost } = workspaceOfDraft(draft);
  openWorkspace(session, workspace, { draft, note: draft.note });
  if (lost.length === 0) return;
  const [what, them] = lost.length === 1 ? [`${lost[0]} was`, 'it'] : [`${lost.length} files were`, 'them'];
  notify(session, {
    text: `${what} not kept: what is opened at once is copied only up to 50 MB, and that takes a moment. Open ${them} again.`,
    isProblem: true,
  });
}

/** One document gives way to the next: a lone file, or a lone package such as a .docx. Schemas and folders stay. */
function givesWay({ note, files, archives }: State): boolean {
  const paths = [...files.keys()];
  if (note !== undefined) return true;
  if (paths.some((path) => isSchemaName(path) || isKeyName(path))) return false;
  return paths.length === 1 || (archives.length === 1 && paths.every((path) => isInFolder(path, archives[0][0])));
}

/** In Transform, a stylesheet that comes alone is meant for the user's document. Elsewhere it is a document to look at. */
const awaitsStylesheet = (state: State) =>
  layoutOf(state) === 'transform' && state.note === undefined && isDocument(state.file) && !isBlank(state);

async function openUnpacked(session: Session, turn: number, { files, archives, recipes }: Unpacked): Promise<void> {
  const state = session.getState();
  const isLoneStylesheet = files.length === 1 && recipes.length === 0 && isStylesheetName(files[0].name);
  if (isLoneStylesheet && awaitsStylesheet(state)) {
    await addGiven(session, files);
    if (!stylesheetsIn(session.getState().recipe.steps).includes(files[0].name))
      applyStylesheet(session, files[0].name);
    return;
  }
  const document = isLoneStylesheet ? files[0] : firstDocumentOf(files);
  // Schemas that come without a document are for the one that is open, unless that is only an example.
  const isForOpenOne = recipes.length > 0 || (state.note === undefined && files.some(({ name }) => isCompanion(name)));
  const main = document ?? (isForOpenOne ? undefined : (files.find(({ name }) => isCompanion(name)) ?? files.at(0)));
  if (main && givesWay(state)) {
    const names = new Set([main.name]);
    const others = files.flatMap((file) => {
      if (file === main) return [];
      const name = unusedPath(file.name, names);
      names.add(name);
      return { ...file, name };
    });
    const view = { ...BLANK.view, schemaMustFit: document ? mustSchemaFit(names) : true };
    await readAndOpen(session, turn, { text: undefined, ...main, files: others, archives, view });
  } else if (files.length > 0) await addGiven(session, files, archives, main?.name);
  for (const recipe of recipes) await openRecipe(session, recipe);
}

/** Opens files, folders and archives, and takes a recipe for the pipeline. */
export function openFiles(session: Session, given: readonly Picked[] | Promise<readonly Picked[]>): void {
  const turn = ++openingsOf(session).asked;
  attempt(session, 'Nothing was opened.', async () => {
    const picked = await given;
    if (picked.length === 0) throw new Error('The folder is empty.');
    const workspace = picked.length === 1 ? await readWorkspaceFile(picked[0].file) : undefined;
    if (workspace) return readAndOpen(session, turn, workspace);
    const unpacked = await unpack(session, picked, {
      isTaken: (path) => !givesWay(session.getState()) && isTaken(session.getState(), path),
      keepsBinary: picked.length > 1 || isKeyName(picked[0].path) || !givesWay(session.getState()),
    });
    return openUnpacked(session, turn, unpacked);
  });
}

/** Opens a pasted text as a document, as a file would be. */
export function openText(session: Session, text: string): void {
  const state = session.getState();
  const name = unusedPath(BLANK.name, state.files);
  attempt(session, 'Nothing was pasted.', async () =>
    givesWay(state) ? openWorkspace(session, { text }) : addGiven(session, [{ name, text }], [], name),
  );
}
