/** Creating, renaming and downloading files. */
import type { ArchiveMember } from '../../../protocol/questions/files.ts';
import { isInFolder, unusedPath } from '../../../workspace/paths.ts';
import { stylesheetsIn, withStylesheets } from '../../../xml/recipes/step-ids.ts';
import { download } from '../../persistence/download.ts';
import { revise, withFiles } from '../editing.ts';
import { ask } from '../engine.ts';
import { attempt } from '../notices.ts';
import type { Session } from '../session.ts';
import type { State } from '../state.ts';
import { fileFrom, newStamp } from './open-file.ts';

/** Gives the path, which has a number if the one that was wanted is taken. */
export function createFile(session: Session, wanted: string, text: string): string {
  const state = session.getState();
  const name = unusedPath(wanted, state.files);
  revise(session, withFiles(state, [fileFrom({ name, text })]));
  return name;
}

/** Why a file cannot have this path, if it cannot. `own` is the path that it has now. */
export function faultOfPath({ files }: State, path: string, own?: string): string | undefined {
  if (path === own) return undefined;
  if (path.split('/').some((part) => /^\.{0,2}$/.test(part.trim())))
    return 'Write a name, with any folders before it, such as `lib/types.xsd`.';
  if (files.has(path)) return 'There is a file of that name already.';
  const isCrossed = [...files.keys()].some(
    (other) => other !== own && (isInFolder(other, path) || isInFolder(path, other)),
  );
  return isCrossed ? 'A file and a folder cannot have the same name.' : undefined;
}

/** The steps and the view follow the file. References in other files are the user's text, and stay as they are. */
export function renameFile(session: Session, from: string, to: string): void {
  const state = session.getState();
  const { recipe, view, settings, lastDocument } = state;
  if (from === to || faultOfPath(state, to, from)) return;
  const renamed = <Path>(path: Path) => (path === from ? to : path);
  const file = { ...state.files.get(from)!, path: to, revision: newStamp() };
  const standIns = Object.entries(settings.standIns ?? {}).map(([wanted, path]) => [wanted, renamed(path)] as const);
  revise(session, {
    ...withFiles(state, [file], [from]),
    lastDocument: renamed(lastDocument),
    view: {
      ...view,
      schema: renamed(view.schema),
      compare: view.compare && { ...view.compare, file: renamed(view.compare.file) },
    },
    ...(stylesheetsIn(recipe.steps).includes(from) && {
      recipe: { ...recipe, steps: withStylesheets(recipe.steps, renamed) },
    }),
    ...(standIns.length > 0 && { settings: { ...settings, standIns: Object.fromEntries(standIns) } }),
  });
}

const CHANGED = 'The workspace changed in the meantime.';

export function downloadFile(session: Session, path: string): void {
  attempt(session, 'Nothing was downloaded.', async () => {
    const content = await ask(session, 'fileContent', path);
    if (!content) throw new Error(CHANGED);
    download(path, content);
  });
}

/** The archive that holds the chosen file or, failing that, the one that was opened last. */
export const archiveInHand = ({ archives, file }: State): State['archives'][number] | undefined =>
  archives.find(([folder]) => isInFolder(file.path, folder)) ?? archives.at(-1);

export async function savedArchive(session: Session, [folder, archive]: State['archives'][number]): Promise<Blob> {
  const members = [...session.getState().files.values()].flatMap(({ path, original }): ArchiveMember[] =>
    isInFolder(path, folder) ? [{ path, entry: original?.blob === archive ? original.entry : undefined }] : [],
  );
  const saved = await ask(session, 'savedArchive', archive, folder, members);
  if (!saved) throw new Error(CHANGED);
  return saved;
}

export function saveArchive(session: Session): void {
  attempt(session, 'The archive was not saved.', async () => {
    const archive = archiveInHand(session.getState());
    if (!archive) throw new Error('None is open.');
    download(archive[0], await savedArchive(session, archive));
  });
}
