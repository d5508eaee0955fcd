/** The documents that the paths of a call stand for: files, and the XML files in folders and archives. */
import { createReadStream, existsSync, lstatSync, openAsBlob, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type ArchiveEntry, ArchiveError, entryFiles, openArchive, startsLikeZip } from '../workspace/archive.ts';
import { declaredEncrypted } from '../workspace/encrypted-entries.ts';
import {
  ARCHIVE_NAME,
  DTD_NAME,
  LIKELY_XML_NAME,
  MAC_ATTRIBUTES_NAME,
  PLACEHOLDER_NAME,
  XML_NAME,
} from '../workspace/file-kinds.ts';
import { withLazyFiles } from '../workspace/lazy-files.ts';
import { uriOf } from '../workspace/paths.ts';
import { Resolver } from '../workspace/resolver.ts';
import type { ParseOptions } from '../xml/index.ts';
import { startsLikeGzip } from '../xml/text/binary.ts';
import { counted, grouped } from '../xml/text/wording.ts';
import { inputOf } from '../xml/tree/input.ts';
import { givenRoot, pathOf, reasonFor } from './disk.ts';
import { chunksFrom, chunksOfFile, displayName, rejoin, TooLargeError } from './files.ts';
import { type Listing, listFolder, listMatches, matcherFor, type WalkFlags } from './folders.ts';
import { parseOptionsFor, type ReadingFlags } from './reading-flags.ts';
import { harmless, tell, UsageError } from './terminal.ts';

export interface InputFile {
  readonly name: string;
  /** Whether it is in an archive. */
  readonly isEntry: boolean;
  /** `work` may be called more than once. Throws a `UsageError` or a `TooLargeError` if the file cannot be read. */
  read<Result>(work: (chunks: AsyncGenerator<Uint8Array>, options: ParseOptions) => Promise<Result>): Promise<Result>;
}

export interface InputFiles {
  readonly documents: InputFile[];
  /** Files in folders and archives that were not taken for XML. */
  skipped: number;
  /** Whether a path was a folder or an archive. */
  hasCollection: boolean;
}

interface InputFlags extends ReadingFlags, WalkFlags {
  /** Files of a folder or an archive to take besides the XML. */
  readonly alsoTakes?: (name: string) => boolean;
}

const HEAD = 64;

const headOf = (file: string) => buffer(createReadStream(file, { start: 0, end: HEAD - 1 }));

/** The name counts too, since a jar may start with a script, and an encrypted or damaged archive with anything. */
async function isArchive(file: string): Promise<boolean> {
  const head = await headOf(file);
  return startsLikeZip(head) || (ARCHIVE_NAME.test(file) && !startsLikeGzip(head) && !/^\s*</.test(inputOf(head).text));
}

/** A file whose start cannot be read is taken, so that its failure is reported. */
const isXml = async (name: string, head: () => Promise<Uint8Array>): Promise<boolean> =>
  XML_NAME.test(name) ||
  (!DTD_NAME.test(name) &&
    (await head().then(
      (bytes) => (LIKELY_XML_NAME.test(name) ? /^\s*</ : /^\s*<\?xml\s/).test(inputOf(bytes).text),
      () => true,
    )));

function failureFor(name: string, error: unknown): Error {
  const isLimit = error instanceof TooLargeError || (error instanceof ArchiveError && error.code === 'limit');
  return new (isLimit ? TooLargeError : UsageError)(`Cannot read ${displayName(name)}: ${harmless(reasonFor(error))}.`);
}

const fileInput = (name: string, flags: ReadingFlags): InputFile => ({
  name,
  isEntry: false,
  read: (work) => work(chunksOfFile(name), parseOptionsFor(name, flags)),
});

interface Archive {
  readonly file: string;
  readonly entries: readonly ArchiveEntry[];
  readonly encrypted: ReadonlySet<string>;
}

async function archiveAt(file: string): Promise<Archive> {
  const entries = await openArchive(await openAsBlob(file));
  return { file, entries, encrypted: await declaredEncrypted(entries) };
}

function entryInput(
  { file: archive, entries, encrypted }: Archive,
  entry: ArchiveEntry,
  flags: ReadingFlags,
): InputFile {
  const [name, prefix] = [`${archive}!/${entry.name}`, `${pathOf(archive)}!/`];
  return {
    name,
    isEntry: true,
    async read(work) {
      if (encrypted.has(entry.path)) throw failureFor(name, new ArchiveError('encrypted', 'it is encrypted'));
      const bytes = await entry.bytes().catch((error: unknown) => Promise.reject(failureFor(name, error)));
      return withLazyFiles(entryFiles(entries, prefix), (files) =>
        work(
          chunksFrom(name, () => rejoin(bytes, undefined)),
          {
            ...parseOptionsFor(archive, flags, new Resolver(files)),
            uri: uriOf(prefix + entry.path),
          },
        ),
      );
    },
  };
}

/** Each file of a folder or an archive, with undefined for one that is skipped. */
type Members = (InputFile | undefined)[];

async function inFolder({ folder, names, areNamed }: Listing, flags: InputFlags): Promise<Members> {
  const members: Members = [];
  for (const name of names) {
    const file = join(folder, name);
    // A link may lead out of the folder.
    const isTaken =
      lstatSync(file).isFile() &&
      !MAC_ATTRIBUTES_NAME.test(name) &&
      (areNamed || flags.alsoTakes?.(file) || (await isXml(file, () => headOf(file))));
    members.push(isTaken ? fileInput(file, flags) : undefined);
  }
  return members;
}

async function isXmlEntry(entry: ArchiveEntry, { encrypted }: Archive): Promise<boolean> {
  if (entry.isLink || MAC_ATTRIBUTES_NAME.test(entry.name)) return false;
  if (entry.name === PLACEHOLDER_NAME)
    return entry.head(1).then(
      ({ length }) => length > 0,
      () => true,
    );
  // LibreOffice can put a whole document into one encrypted entry, which has no extension.
  if (encrypted.has(entry.path) && !/\.\w+$/.test(entry.name)) return true;
  return isXml(entry.name, () => entry.head(HEAD));
}

async function inArchive(file: string, flags: InputFlags): Promise<Members> {
  const archive = await archiveAt(file);
  const members: Members = [];
  for (const entry of archive.entries)
    members.push(
      (!entry.isLink && flags.alsoTakes?.(entry.name)) || (await isXmlEntry(entry, archive))
        ? entryInput(archive, entry, flags)
        : undefined,
    );
  return members;
}

/** Undefined for a single document. A pipe is not looked into, since that would use up its start. */
async function membersOf(path: string, flags: InputFlags): Promise<Members | undefined> {
  if (path === '-') return undefined;
  if (!existsSync(path)) {
    const matches = path.includes('!/') ? undefined : await listMatches(path, flags);
    return matches && inFolder(matches, flags);
  }
  const stats = statSync(path);
  if (stats.isDirectory()) return inFolder(await listFolder(path, flags), flags);
  return stats.isFile() && (await isArchive(path)) ? inArchive(path, flags) : undefined;
}

/** A file, or an entry by the name that reports give it. */
async function singleInputs(path: string, flags: ReadingFlags): Promise<InputFile[]> {
  const [, archive, name] = /^(.+?)!\/(.+)$/s.exec(path) ?? [];
  if (!archive || existsSync(path) || !existsSync(archive)) return [fileInput(path, flags)];
  if (!(await isArchive(archive))) throw new Error('the file before `!/` is not an archive');
  const opened = await archiveAt(archive);
  const named = opened.entries.filter((entry) => entry.name === name);
  if (named.length === 0) throw new Error('the archive has no such entry');
  return named.map((entry) => entryInput(opened, entry, flags));
}

/** A path that cannot be opened becomes a document that cannot be read, so that the others are still done. */
export async function inputsFor(paths: readonly string[], flags: InputFlags): Promise<InputFiles> {
  // A wrong --root is one wrong call, and not a failure of each file.
  if (flags.root !== undefined) givenRoot(flags.root);
  const inputs: InputFiles = { documents: [], skipped: 0, hasCollection: false };
  const isIgnored = await matcherFor(flags.ignore);
  for (const path of paths) {
    if (isIgnored(path, dirname(path))) {
      inputs.skipped++;
      continue;
    }
    try {
      const members = await membersOf(path, flags);
      const documents = members?.filter((member) => member !== undefined) ?? (await singleInputs(path, flags));
      if (documents.length === 0) throw new Error('it holds no XML file');
      inputs.documents.push(...documents);
      inputs.skipped += members ? members.length - documents.length : 0;
      inputs.hasCollection ||= members !== undefined;
    } catch (error) {
      inputs.documents.push({ name: path, isEntry: false, read: () => Promise.reject(failureFor(path, error)) });
    }
  }
  if (paths.length > 0 && inputs.documents.length === 0) tell('xylem: note: --ignore has left out every path.');
  return inputs;
}

/** As in "3 files: 2 valid, 1 invalid. 1 other file skipped". There is one outcome for each document. */
export function summaryLine(outcomes: readonly string[], { skipped }: InputFiles): string {
  const counts = new Map<string, number>();
  for (const outcome of outcomes) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const parts = Array.from(counts, ([outcome, count]) => `${grouped(count)} ${outcome}`);
  return `${counted(outcomes.length, 'file')}: ${parts.join(', ') || 'nothing to do'}${skipped > 0 ? `. ${counted(skipped, 'other file')} skipped` : ''}`;
}
