/** The files on disk that a command may read without their being named in the call. */
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pathIn } from '../workspace/paths.ts';
import { type Files, UnreadableFile } from '../workspace/resolver.ts';
import { harmless, UsageError } from './terminal.ts';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  Z_DATA_ERROR: 'its gzip data is damaged',
  Z_BUF_ERROR: 'its gzip data is cut short',
};

export const reasonFor = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

/** The resolver's path for a file, which is its absolute one. */
export const pathOf = (file: string): string => pathIn(pathToFileURL(file));

/** The way back: the file's name from the current folder. */
export const fileAt = (path: string): string => relative('', sep === '/' ? `/${path}` : path);

export function isInside(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** What may be read lies below it. */
export interface Root {
  readonly folder: string;
  /** As in "it is outside the document's folder". */
  readonly description: string;
}

export function givenRoot(folder: string): Root {
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new UsageError(`--root takes a folder, and ${harmless(folder)} is not one.`);
  return { folder, description: `the root folder, ${folder}` };
}

export const rootForDocument = (file: string, flag: string | undefined, description = "the document's folder"): Root =>
  flag === undefined ? { folder: dirname(file), description } : givenRoot(flag);

/** A schema or a recipe is the user's own choice, so it may reach further than a document. */
export function rootForTool(file: string, flag: string | undefined): Root {
  if (flag !== undefined) return givenRoot(flag);
  // A folder that is linked into the current one lies elsewhere, and its files would all be refused.
  const folder = isInside('.', file) && isInside(realpathSync('.'), realpathSync(dirname(file))) ? '.' : dirname(file);
  return { folder, description: `${folder === '.' ? 'the current folder' : folder}. --root can name a wider one` };
}

/**
 * A local path means that file or none, since a namesake elsewhere in a large tree is likely to be another file. An
 * address on the web may have a copy in `mirror`, under some tail of its path. Those few places are probed, so no
 * folder is ever walked.
 */
export function filesBelow({ folder, description }: Root, mirror?: string): Files {
  return {
    read(path) {
      const file = resolve(fileAt(path));
      try {
        const realFolder = realpathSync(folder);
        const isNamedInside = isInside(folder, file) || isInside(realFolder, file);
        // The second test follows links, which may lead out of the folder.
        if (!isNamedInside || !isInside(realFolder, realpathSync(file)))
          throw new Error(`it is outside ${description}`);
        if (!statSync(file).isFile()) throw new Error('it is not a file');
        return readFileSync(file);
      } catch (error) {
        if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return undefined;
        throw new UnreadableFile(reasonFor(error), { cause: error });
      }
    },
    standIns(path, isRemote) {
      if (!isRemote || mirror === undefined) return [];
      const tails = path.split('/').map((_, index, parts) => join(mirror, parts.slice(index).join('/')));
      return [...new Set(tails)].filter((file) => isInside(folder, file) && existsSync(file)).map(pathOf);
    },
  };
}
