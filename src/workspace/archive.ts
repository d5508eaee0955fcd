/** Reads a zip of any kind. An entry inflates when it is asked for, and its name is never used as a place on disk. */
import type { FileEntry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { grouped } from '../xml/text/wording.ts';
import { MOST_FILES } from './file-kinds.ts';
import type { LazyFiles } from './lazy-files.ts';
import { UnreadableFile } from './resolver.ts';

/** It takes a while to load, and most files are no archives. */
const zipJs = () => import('@zip.js/zip.js/lib/zip-core-native.js');

const MOST_ENTRY_BYTES = 250 * 2 ** 20;
/** The bytes of a zip with no entry. */
const SMALLEST_ZIP = 22;

export const tooManyFiles = (count: number): string =>
  `it holds ${grouped(count)} files, and the most is ${grouped(MOST_FILES)}`;

export class ArchiveError extends UnreadableFile {
  constructor(
    readonly code: 'encrypted' | 'cut' | 'damaged' | 'unsupported' | 'limit',
    reason: string,
  ) {
    super(reason);
  }
}

/** zip.js tells its failures apart by these exported messages. */
async function archiveErrorFor({ message }: Error): Promise<ArchiveError> {
  const { ERR_ENCRYPTED_CENTRAL_DIRECTORY, ERR_SPLIT_ZIP_FILE, ERR_UNSUPPORTED_COMPRESSION } = await zipJs();
  if (message === ERR_ENCRYPTED_CENTRAL_DIRECTORY) return new ArchiveError('encrypted', 'the archive is encrypted');
  if (message === ERR_SPLIT_ZIP_FILE) return new ArchiveError('cut', 'it is one part of a split archive');
  if (message === ERR_UNSUPPORTED_COMPRESSION)
    return new ArchiveError('unsupported', 'it is compressed by a method that Xylem does not read');
  return new ArchiveError('damaged', `the archive is damaged (${message})`);
}

export const startsLikeZip = ([p, k, ...kind]: Uint8Array): boolean =>
  p === 0x50 && k === 0x4b && [3, 5, 7].includes(kind[0]) && kind[1] === kind[0] + 1;

/** With a password, Office wraps its zip in the container of its old formats. */
const startsLikeOldOffice = (head: Uint8Array): boolean =>
  [0xd0, 0xcf, 0x11, 0xe0].every((byte, index) => head[index] === byte);

/** A file with no directory at its end is a zip that is cut only if it starts as one. */
async function failureToOpen(blob: Blob, error: Error): Promise<ArchiveError> {
  const head = new Uint8Array(await blob.slice(0, 4).arrayBuffer());
  if (startsLikeOldOffice(head))
    return new ArchiveError('encrypted', 'it is encrypted, or in an old Office format that is not a zip');
  if (error.message !== (await zipJs()).ERR_EOCDR_NOT_FOUND && blob.size >= SMALLEST_ZIP) return archiveErrorFor(error);
  return head.length < 4 || startsLikeZip(head)
    ? new ArchiveError('cut', 'the archive is cut short')
    : new ArchiveError('damaged', 'the archive is damaged, or is not a zip');
}

export class ArchiveEntry {
  readonly name: string;
  /** Where references find it. Some tools write `./a/b` or `a\b` for `a/b`. */
  readonly path: string;
  /** A symbolic link, whose bytes are only the name of its target. */
  readonly isLink: boolean;
  readonly isEncrypted: boolean;

  constructor(private readonly entry: FileEntry) {
    this.name = entry.filename;
    this.path = this.name
      .split(/[/\\]/)
      .filter((part) => part !== '' && part !== '.')
      .join('/');
    this.isLink = entry.symlink;
    this.isEncrypted = entry.encrypted;
  }

  /** Stops once more than `limit` bytes have come out, whatever the header claims. */
  private async inflate(limit: number): Promise<{ chunks: Uint8Array<ArrayBuffer>[]; isWhole: boolean }> {
    if (this.entry.encrypted) throw new ArchiveError('encrypted', 'it is encrypted');
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    const write = (chunk: Uint8Array<ArrayBuffer>) => {
      chunks.push(chunk);
      if ((size += chunk.length) > limit) throw new RangeError('Enough has been read.');
    };
    try {
      await this.entry.getData(new WritableStream({ write }));
    } catch (error) {
      if (size <= limit) throw await archiveErrorFor(error as Error);
    }
    return { chunks, isWhole: size <= limit };
  }

  async head(length: number): Promise<Uint8Array> {
    const { chunks } = await this.inflate(length);
    return new Uint8Array(await new Blob(chunks).slice(0, length).arrayBuffer());
  }

  async bytes(limit = MOST_ENTRY_BYTES): Promise<Uint8Array> {
    const { chunks, isWhole } = await this.inflate(limit);
    if (!isWhole) throw new ArchiveError('limit', `it inflates to more than ${limit / 2 ** 20} MB`);
    return new Uint8Array(await new Blob(chunks).arrayBuffer());
  }
}

/** The files of an archive, in its order. */
export async function openArchive(blob: Blob): Promise<ArchiveEntry[]> {
  const { BlobReader, ZipReader } = await zipJs();
  const reader = new ZipReader(new BlobReader(blob), { useWebWorkers: false, checkCrc32: true });
  const entries: ArchiveEntry[] = [];
  let count = 0;
  try {
    // No name is unsafe, since none is ever written to.
    for await (const entry of reader.getEntriesGenerator({ filenameValidation: 'tolerant' }))
      if (!entry.directory && ++count <= MOST_FILES) entries.push(new ArchiveEntry(entry));
  } catch (error) {
    throw await failureToOpen(blob, error as Error);
  }
  if (count > MOST_FILES) throw new ArchiveError('limit', tooManyFiles(count));
  return entries;
}

/** The entries as files, each at `prefix` and its path. An archive has its real paths, so nothing stands in for a missing one. */
export function entryFiles(entries: readonly ArchiveEntry[], prefix: string): LazyFiles {
  return {
    peek(path) {
      if (!path.startsWith(prefix)) throw new UnreadableFile('it is outside the archive');
      const wanted = path.slice(prefix.length);
      const named = entries.filter((entry) => entry.path === wanted || entry.name === wanted);
      if (named.length > 1) throw new UnreadableFile('the archive has several entries of that name');
      if (named[0]?.isLink) throw new UnreadableFile('it is a link');
      return named.length === 1 ? () => named[0].bytes() : undefined;
    },
    standIns: () => [],
  };
}
