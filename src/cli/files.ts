import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { startsLikeGzip } from '../xml/text/binary.ts';
import { reasonFor } from './disk.ts';
import { withByteCount } from './progress.ts';
import { harmless, tell, UsageError } from './terminal.ts';

/** The most that is held whole. */
export const WHOLE_LIMIT = 250 * 2 ** 20;

/** A file up to this size is held whole, since finding the cause of an error takes a look ahead. A larger one streams. */
export const STREAM_ABOVE = 16 * 2 ** 20;

const READ_SIZE = 2 ** 20;

export const displayName = (file: string): string => (file === '-' ? '<stdin>' : harmless(file));

const joined = (chunks: Uint8Array[]) => (chunks.length === 1 ? chunks[0] : Buffer.concat(chunks));

/** Takes chunks off the front until they pass `limit` bytes. `rest` is there if they did. */
export async function readHead(
  chunks: AsyncGenerator<Uint8Array>,
  limit: number,
): Promise<{ head: Uint8Array; rest?: AsyncGenerator<Uint8Array> }> {
  const taken: Uint8Array[] = [];
  for (let size = 0; size <= limit; size += taken.at(-1)!.length) {
    const next = await chunks.next();
    if (next.done) return { head: joined(taken) };
    taken.push(next.value);
  }
  return { head: joined(taken), rest: chunks };
}

export async function* rejoin(
  head: Uint8Array,
  rest: AsyncIterable<Uint8Array> | undefined,
): AsyncGenerator<Uint8Array> {
  if (head.length > 0) yield head;
  if (rest) yield* rest;
}

/** The bytes that `open` gives, with gzip taken off. `file` names them if that fails. */
export async function* chunksFrom(file: string, open: () => AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    const { head, rest } = await readHead(rejoin(new Uint8Array(), open()), 1);
    const chunks = rejoin(head, rest);
    yield* startsLikeGzip(head)
      ? // A failure reaches whoever reads the last stream, so the callback has nothing left to do.
        (pipeline(chunks, createGunzip(), () => {}) as AsyncIterable<Uint8Array>)
      : chunks;
  } catch (error) {
    throw new UsageError(`Cannot read ${displayName(file)}: ${harmless(reasonFor(error))}.`);
  }
}

/** A file's bytes, or standard input's for `-`. Gzip is taken off. */
export const chunksOfFile = (file: string, highWaterMark = READ_SIZE): AsyncGenerator<Uint8Array> =>
  chunksFrom(file, () => {
    const size = file === '-' ? undefined : statSync(file).size;
    const chunks = file === '-' ? process.stdin : createReadStream(file, { highWaterMark });
    return withByteCount(chunks, displayName(file), size);
  });

export class TooLargeError extends Error {}

/** Reports a file that cannot be read, and gives the exit status for it. Any other error is thrown on. */
export function reportUnreadable(error: unknown): number {
  if (!(error instanceof UsageError || error instanceof TooLargeError)) throw error;
  tell(`xylem: ${error.message}`);
  return error instanceof UsageError ? 2 : 1;
}

/** A file that is read in one chunk need not be copied to make it whole. */
function sizeToRead(file: string): number {
  const size = file !== '-' && existsSync(file) ? statSync(file).size : 0;
  return size > READ_SIZE && size <= WHOLE_LIMIT ? size : READ_SIZE;
}

export async function readWhole(file: string, chunks = chunksOfFile(file, sizeToRead(file))): Promise<Uint8Array> {
  const { head, rest } = await readHead(chunks, WHOLE_LIMIT);
  await rest?.return(undefined);
  if (rest)
    throw new TooLargeError(`${displayName(file)} is larger than 250 MB, the most that this command holds at once.`);
  return head;
}

export function oneFile(command: string, files: readonly string[]): string {
  if (files.length !== 1) throw new UsageError(`xylem ${command} takes one file, or - for standard input.`);
  return files[0];
}

/** Of a file that a flag names. */
export function readNamedFile(name: string): Uint8Array {
  try {
    return readFileSync(name);
  } catch (error) {
    throw new UsageError(`Cannot read ${harmless(name)}: ${harmless(reasonFor(error))}.`);
  }
}
