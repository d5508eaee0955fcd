import { FailureError } from '../../protocol/failure.ts';
import { EDITABLE_SIZE, WHOLE_SIZE } from '../../protocol/limits.ts';
import type { FileOrigin, Original } from '../../protocol/setup.ts';
import { Work } from '../../protocol/slices.ts';
import type { ArchiveEntry } from '../../workspace/archive.ts';
import { UnreadableFile } from '../../workspace/resolver.ts';
import { describeBinary, startsLikeGzip } from '../../xml/text/binary.ts';
import { isMultiByte, isWide } from '../../xml/text/encodings.ts';
import { inputOf } from '../../xml/tree/input.ts';
import { bytesOf, chunksOfBlob, gathered } from './blobs.ts';

interface OpenedArchive {
  readonly entries: readonly ArchiveEntry[];
  /** Encrypted by the zip, or as the package's own manifest says. */
  readonly isEncrypted: (entry: ArchiveEntry) => boolean;
}

/** By id, since a blob is another object in each message. The one that was used last comes last. */
const archives = new Map<string, Promise<OpenedArchive>>();
const MOST_ARCHIVES = 4;

export function archiveIn(blob: Blob, id: string): Promise<OpenedArchive> {
  const open = async (): Promise<OpenedArchive> => {
    const entries = await (await import('../../workspace/archive.ts')).openArchive(blob);
    const declared = await (await import('../../workspace/encrypted-entries.ts')).declaredEncrypted(entries);
    return { entries, isEncrypted: (entry) => entry.isEncrypted || declared.has(entry.path) };
  };
  const opened = archives.get(id) ?? open();
  archives.delete(id);
  archives.set(id, opened);
  for (const old of [...archives.keys()].slice(0, -MOST_ARCHIVES)) archives.delete(old);
  return opened;
}

/** The file itself, or its entry inflated. */
export async function blobOf({ blob, entry }: Original): Promise<Blob> {
  if (!entry) return blob;
  const { entries, isEncrypted } = await archiveIn(blob, entry.archive);
  if (isEncrypted(entries[entry.index])) throw new UnreadableFile('it is encrypted');
  return new Blob([(await entries[entry.index].bytes()) as Uint8Array<ArrayBuffer>]);
}

export async function textOf({ bytes, encoding }: FileOrigin, work: Work): Promise<string> {
  const whole = await bytesOf(bytes!);
  work.check();
  return inputOf(whole, { encoding }).text;
}

/** All of a file that can be edited, and the start of a larger one. */
const sampleOf = (file: Blob) => bytesOf(file.size > EDITABLE_SIZE ? file.slice(0, 8192) : file);

/** The text is absent for a file that is too large to edit. */
export async function decodeFile(original: Original, chosen?: string): Promise<{ text?: string; origin: FileOrigin }> {
  const work = new Work();
  const given = await blobOf(original);
  const sample = await sampleOf(given);
  const file = startsLikeGzip(sample) ? await gathered(chunksOfBlob(given, work), WHOLE_SIZE) : given;
  const bytes = file === given ? sample : await sampleOf(file);
  const binary = describeBinary(bytes);
  if (binary) {
    const isZip = file === given && bytes[0] === 0x50 && bytes[1] === 0x4b;
    throw new FailureError({ code: isZip ? 'archive' : 'binary', message: binary });
  }
  const { text, encoding = 'utf-8' } = inputOf(bytes, { encoding: chosen });
  if (file.size > WHOLE_SIZE) return { origin: { encoding, bytes: given, isStreamed: true } };
  if (file.size > EDITABLE_SIZE) return { origin: { encoding, bytes: file } };
  return {
    text,
    origin: { encoding, bytes: isMultiByte(encoding) || isWide(encoding) ? new Blob([bytes]) : undefined },
  };
}
