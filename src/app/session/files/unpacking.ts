/** What the files that the user gives turn out to be: texts, archives, recipes or a whole workspace. */
import { FailureError, failureOf } from '../../../protocol/failure.ts';
import {
  ARCHIVE_NAME,
  isCompanion,
  isKeyName,
  MAC_ATTRIBUTES_NAME,
  PRIVATE_KEY,
  XML_NAME,
} from '../../../workspace/file-kinds.ts';
import { byName } from '../../../workspace/name-order.ts';
import { unusedPath } from '../../../workspace/paths.ts';
import { type OpenedRecipe, readRecipeFile } from '../../../workspace/recipe-file.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import { newId } from '../../persistence/packs.ts';
import { decodeFile, listArchive } from '../engine.ts';
import { notify } from '../notices.ts';
import type { Session } from '../session.ts';
import type { GivenFile } from './open-file.ts';
import { checkCount, isInHiddenFolder, type Picked } from './picking.ts';

export interface Unpacked {
  readonly files: GivenFile[];
  readonly archives: Workspace['archives'][number][];
  readonly recipes: (OpenedRecipe & { readonly name: string })[];
}

/** Up to this many files are read at once, so that they no longer depend on the disk. More are read when they are needed. */
const FEW = 20;

/** An archive is a folder of its own name. Entries of one name each get a path of their own. */
async function addArchive(
  session: Session,
  { path, file: blob }: Picked,
  into: Unpacked,
  isTaken: (path: string) => boolean,
) {
  const archive = newId();
  const names = await listArchive(session, blob, archive);
  const folder = unusedPath(path, { has: (each) => isTaken(each) || into.archives.some(([other]) => other === each) });
  const paths = new Set<string>();
  for (const [index, entry] of names.entries()) {
    const name = unusedPath(`${folder}/${entry}`, paths);
    paths.add(name);
    into.files.push({ name, original: { blob, entry: { archive, index, path: `${folder}/${entry}` } } });
  }
  into.archives.push([folder, blob]);
}

export interface Unpacking {
  /** Whether an archive's folder would get in the way of what is there. */
  readonly isTaken: (path: string) => boolean;
  /** Without this, a lone file that is no text is refused. */
  readonly keepsBinary: boolean;
}

async function addLoose(
  session: Session,
  picked: Picked,
  into: Unpacked,
  { isTaken, keepsBinary }: Unpacking,
): Promise<void> {
  const { path, file } = picked;
  const recipe = await readRecipeFile(file);
  if (recipe) return void into.recipes.push({ ...recipe, name: path });
  const content = await decodeFile(session, { blob: file }).catch((error: unknown) => failureOf(error));
  const refusal = 'code' in content ? content : undefined;
  // The name counts too, since a jar may start with a script, and an encrypted or damaged archive with anything.
  const isMarkup = 'origin' in content && /^\s*</.test(content.pieces?.slice(0, 100) ?? '');
  if (refusal?.code === 'archive' || (ARCHIVE_NAME.test(path) && !isMarkup && refusal?.code !== 'cancelled'))
    await addArchive(session, picked, into, isTaken);
  else if (!refusal) into.files.push({ name: path.replace(/\.gz$/i, '').replace(/\.svgz$/i, '.svg'), ...content });
  else if (refusal.code === 'binary' && keepsBinary) into.files.push({ name: path, original: { blob: file } });
  else throw new FailureError(refusal);
}

/** A draft would store it, and a link might carry it. */
const holdsPrivateKey = async ({ path, file }: Picked) =>
  (isKeyName(path) || /\.key$/i.test(path)) && PRIVATE_KEY.test(await file.slice(0, 100_000).text());

/** A file that cannot be opened is named in a notice, and the others are still taken. */
export async function unpack(session: Session, given: readonly Picked[], how: Unpacking): Promise<Unpacked> {
  const picked = given.filter(({ path }) => !isInHiddenFolder(path));
  checkCount(picked.length);
  const unpacked: Unpacked = { files: [], archives: [], recipes: [] };
  const isFew = picked.filter(({ path }) => !path.includes('/')).length <= FEW;
  for (const each of picked) {
    const { path, file } = each;
    if (await holdsPrivateKey(each))
      notify(session, {
        text: `${path} was left out, since it holds a private key. The certificate is enough.`,
        isProblem: true,
      });
    else if (path.includes('/') || !(isFew || ARCHIVE_NAME.test(path)))
      unpacked.files.push({ name: path, original: { blob: file } });
    else
      await addLoose(session, each, unpacked, how).catch((error: unknown) => {
        const { code, message } = failureOf(error);
        if (code === 'cancelled') throw error;
        notify(session, { text: `${path} could not be opened. ${message}`, isProblem: true });
      });
  }
  return unpacked;
}

/** The part of a package that people come for. */
const MAIN_PART =
  /^[^/]*\/(word\/document\.xml|xl\/worksheets\/sheet1\.xml|ppt\/slides\/slide1\.xml|content\.xml|doc\.kml|.*\.opf)$/;

/** The file to show first, if there is one that may be a document. */
export function firstDocumentOf(files: readonly GivenFile[]): GivenFile | undefined {
  const documents = files.filter(({ name }) => !isCompanion(name) && !MAC_ATTRIBUTES_NAME.test(name));
  const depthOf = ({ name }: GivenFile) => name.split('/').length;
  const isEarlier = (one: GivenFile, other: GivenFile) =>
    (depthOf(one) - depthOf(other) || byName(one.name, other.name)) < 0;
  const named = documents.filter(({ name }) => XML_NAME.test(name));
  return (
    documents.find(({ origin }) => origin) ??
    documents.find(({ name, original }) => original?.entry && MAIN_PART.test(name)) ??
    named.reduce<GivenFile | undefined>((best, file) => (!best || isEarlier(file, best) ? file : best), undefined)
  );
}
