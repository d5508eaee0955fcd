/** Files join the workspace that is open. */
import { isCompanion, isSchemaName, isStylesheetName } from '../../../workspace/file-kinds.ts';
import { baseName, isInFolder, unusedPath } from '../../../workspace/paths.ts';
import { BLANK } from '../../../workspace/workspace.ts';
import { withStylesheets } from '../../../xml/recipes/step-ids.ts';
import { forkDraft } from '../../persistence/drafts.ts';
import { revise, withFiles } from '../editing.ts';
import { layoutOf, showPane } from '../layout.ts';
import { attempt, notify } from '../notices.ts';
import { undoably } from '../recipe-edits.ts';
import type { Session } from '../session.ts';
import type { State } from '../state.ts';
import { offerToRun } from '../stylesheets.ts';
import { setView } from '../view.ts';
import { readFile, withChosen, withText } from './choosing.ts';
import { fileFrom, type GivenFile, type OpenFile } from './open-file.ts';
import { checkCount, type Picked } from './picking.ts';
import { unpack, type Unpacked } from './unpacking.ts';

/** Whether a file or a folder has this path. */
export const isTaken = ({ files }: State, path: string): boolean =>
  files.has(path) || [...files.keys()].some((other) => isInFolder(other, path));

/** With one document among them, the schemas are for that one, whether they fit it or not. */
export const mustSchemaFit = (paths: Iterable<string>): true | undefined =>
  [...paths].filter((path) => !isCompanion(path)).length > 1 || undefined;

/** Whether the old file holds anything that the new one does not. */
const wouldLose = (old: OpenFile, file: OpenFile) =>
  old.pieces?.length !== 0 && !(old.pieces && old.pieces.text === file.pieces?.text);

function offerUndo(session: Session, replaced: readonly OpenFile[], by: ReadonlyMap<string, OpenFile>): void {
  const undo = async () => {
    const { path } = session.getState().file;
    const back = await Promise.all(replaced.map(async (file) => (file.path === path ? withText(session, file) : file)));
    revise(session, withFiles(session.getState(), back));
  };
  notify(session, {
    text: replaced.length === 1 ? `${replaced[0].path} was replaced.` : `${replaced.length} files were replaced.`,
    action: { label: 'Undo', run: () => attempt(session, 'It could not be undone.', undo) },
    holdsWhile: ({ files }) => replaced.every(({ path }) => files.get(path)?.revision === by.get(path)!.revision),
  });
}

/** A file replaces the one that has its path, which can be undone. `shown` is the path to choose. */
export async function addGiven(
  session: Session,
  given: readonly GivenFile[],
  archives: Unpacked['archives'] = [],
  shown?: string,
): Promise<void> {
  const added = new Map<string, OpenFile>();
  for (const file of given) {
    const name = unusedPath(file.name, added);
    added.set(name, fileFrom({ ...file, name }));
  }
  const { workspaceId, file: chosen } = session.getState();
  const path = shown ?? chosen.path;
  if (added.has(path)) added.set(path, await withText(session, added.get(path)!));
  const state = session.getState();
  if (state.workspaceId !== workspaceId) return;
  const isBlank = shown !== undefined && state.file.path === BLANK.name && state.file.pieces?.length === 0;
  const after = { ...state, ...withFiles(state, [...added.values()], isBlank ? [BLANK.name] : []) };
  checkCount(after.files.size);
  const replaced = [...added.values()].flatMap((file) => {
    const old = state.files.get(file.path);
    return old && wouldLose(old, file) ? old : [];
  });
  if (replaced.some(({ isUntouched }) => !isUntouched)) forkDraft(session);
  // A document that comes later than the schemas is not the one that they were added for.
  const hasSchemas = [...added.keys()].some(isSchemaName);
  const schemaMustFit = hasSchemas
    ? mustSchemaFit(after.files.keys())
    : shown !== undefined || state.view.schemaMustFit;
  revise(session, {
    ...after,
    ...(added.has(path) && withChosen(session, { ...after, file: state.file }, added.get(path)!)),
    archives: [...state.archives, ...archives],
    view: { ...state.view, schemaMustFit },
    note: shown === undefined ? state.note : undefined,
  });
  if (replaced.length > 0) offerUndo(session, replaced, added);
}

/** A recipe's files never replace the user's. If one would, they all go into a folder of the recipe's name. */
export async function openRecipe(
  session: Session,
  { name, files, recipe, ...rest }: Unpacked['recipes'][number],
): Promise<void> {
  const present = await Promise.all(files.map((file) => readFile(session, file.name)));
  const isCrossed = files.some(({ text }, index) => present[index] && present[index].pieces?.text !== text);
  const has = (path: string) => isTaken(session.getState(), path);
  const prefix = isCrossed ? `${unusedPath(name.replace(/(\.recipe)?\.json$/i, ''), { has })}/` : '';
  const moved = (path: string) => (files.some((file) => file.name === path) ? prefix + path : path);
  const fresh = files.flatMap((file, index) =>
    !isCrossed && present[index] ? [] : fileFrom({ ...file, name: prefix + file.name }),
  );
  if (fresh.length > 0) revise(session, withFiles(session.getState(), fresh));
  const where = isCrossed ? ` Its files are in ${prefix}, since yours have the same names.` : '';
  undoably(session, `${name} is now the pipeline.${where}`, () => {
    setView(session, { joint: undefined });
    session.setState({
      ...rest,
      recipe: isCrossed ? { ...recipe, steps: withStylesheets(recipe.steps, moved) } : recipe,
    });
  });
  if (layoutOf(session.getState()) === 'read') showPane(session, 'Steps');
}

/**
 * Adds files, and leaves the chosen one in view. `wanted` is a path that is missing. The file that is meant for it goes
 * there, and any that were picked with it go beside it.
 */
export function addFiles(session: Session, picked: readonly Picked[], wanted?: string): void {
  attempt(session, 'Nothing was added.', async () => {
    const { files, archives, recipes } = await unpack(session, picked, {
      isTaken: (path) => isTaken(session.getState(), path),
      keepsBinary: wanted === undefined,
    });
    const placed = (file: GivenFile) =>
      wanted === undefined || file.original
        ? file.name
        : files.length === 1
          ? wanted
          : wanted.slice(0, -baseName(wanted).length) + file.name;
    if (files.length > 0)
      await addGiven(
        session,
        files.map((file) => ({ ...file, name: placed(file) })),
        archives,
      );
    if (wanted === undefined && files.length === 1 && isStylesheetName(files[0].name))
      offerToRun(session, files[0].name);
    for (const recipe of recipes) await openRecipe(session, recipe);
  });
}
