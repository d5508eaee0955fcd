/** The files in a folder, or those that a pattern matches, less those that are ignored. */
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fdir } from 'fdir';
import { tooManyFiles } from '../workspace/archive.ts';
import { MOST_FILES } from '../workspace/file-kinds.ts';
import { isInside, reasonFor } from './disk.ts';
import { TooLargeError } from './files.ts';

export interface WalkFlags {
  readonly ignore?: readonly string[] | undefined;
  readonly skipsPackages?: boolean;
}

export interface Listing {
  readonly folder: string;
  /** From the folder, sorted. */
  readonly names: readonly string[];
  /** A pattern has named them, so they are taken whatever they hold. */
  readonly areNamed: boolean;
}

const loadPicomatch = async () => (await import('picomatch')).default;

const MATCHING = { dot: true, windows: process.platform === 'win32' };

/**
 * A pattern without a slash fits at any depth, and one that fits a folder covers all in it. A path is tried from the current
 * folder and from `named`, the folder that the call names, so that no folder above those can match.
 */
export async function matcherFor(patterns: readonly string[] = []): Promise<(path: string, named: string) => boolean> {
  const bare = patterns.map((each) => each.replace(/\/$/, '')).filter(Boolean);
  if (bare.length === 0) return () => false;
  const globs = bare
    .flatMap((each) =>
      each.startsWith('/') ? [each.slice(1), relative('', each) || '**'] : each.includes('/') ? each : `**/${each}`,
    )
    .flatMap((each) => [each, `${each}/**`]);
  const matches = (await loadPicomatch())(globs, MATCHING);
  return (path, named) => ['.', named].some((base) => isInside(base, path) && matches(relative(base, path)));
}

async function walk(folder: string, flags: WalkFlags, fits: (name: string) => boolean): Promise<string[]> {
  const isIgnored = await matcherFor(flags.ignore);
  const found = await new fdir()
    .withRelativePaths()
    .withErrors()
    .exclude(
      (name, path) =>
        name.startsWith('.') || (!!flags.skipsPackages && name === 'node_modules') || isIgnored(path, folder),
    )
    // From `.` itself the library finds nothing.
    .crawl(resolve(folder))
    .withPromise()
    .catch((error: NodeJS.ErrnoException) => {
      throw new Error(`${reasonFor(error)}${error.path ? ` for ${relative('', error.path) || '.'}` : ''}`);
    });
  const names = found.filter((name) => fits(name) && !isIgnored(join(folder, name), folder));
  if (names.length > MOST_FILES) throw new TooLargeError(tooManyFiles(names.length));
  return names.toSorted();
}

export async function listFolder(folder: string, flags: WalkFlags): Promise<Listing> {
  return { folder, names: await walk(folder, flags, () => true), areNamed: false };
}

/** Undefined if the path is no pattern. */
export async function listMatches(pattern: string, flags: WalkFlags): Promise<Listing | undefined> {
  const picomatch = await loadPicomatch();
  const { isGlob, base, glob } = picomatch.scan(pattern);
  if (!isGlob) return undefined;
  const folder = base || '.';
  const names = existsSync(folder) ? await walk(folder, flags, picomatch(glob, MATCHING)) : [];
  if (names.length === 0) throw new Error('no file matches it');
  return { folder, names, areNamed: true };
}
