import { createReadStream, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createGunzip } from 'node:zlib';
import type { ParseOptions } from '../xml/index.ts';
import { encodingNamed } from '../xml/text/encodings.ts';
import { harmless, UsageError } from './terminal.ts';

/** The most that is held whole. */
export const WHOLE_LIMIT = 250 * 2 ** 20;

/** A file up to this size is held whole, since finding the cause of an error takes a look ahead. A larger one streams. */
export const STREAM_ABOVE = 16 * 2 ** 20;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  Z_DATA_ERROR: 'its gzip data is damaged',
  Z_BUF_ERROR: 'its gzip data is cut short',
};

export const reasonFor = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

export const displayName = (file: string): string => (file === '-' ? '<stdin>' : harmless(file));

/** Takes chunks off the front until they pass `limit` bytes. `rest` is there if they did. */
export async function readHead(
  chunks: AsyncGenerator<Uint8Array>,
  limit: number,
): Promise<{ head: Buffer; rest?: AsyncGenerator<Uint8Array> }> {
  const taken: Uint8Array[] = [];
  for (let size = 0; size <= limit; size += taken.at(-1)!.length) {
    const next = await chunks.next();
    if (next.done) return { head: Buffer.concat(taken) };
    taken.push(next.value);
  }
  return { head: Buffer.concat(taken), rest: chunks };
}

export async function* rejoin(
  head: Uint8Array,
  rest: AsyncIterable<Uint8Array> | undefined,
): AsyncGenerator<Uint8Array> {
  yield head;
  if (rest) yield* rest;
}

/** A file's bytes, or standard input's for `-`. Gzip is taken off. */
export async function* chunksOfFile(file: string): AsyncGenerator<Uint8Array> {
  try {
    const { head, rest } = await readHead(
      rejoin(new Uint8Array(), file === '-' ? process.stdin : createReadStream(file)),
      1,
    );
    const chunks = rejoin(head, rest);
    yield* head[0] === 0x1f && head[1] === 0x8b
      ? // A failure reaches whoever reads the last stream, so the callback has nothing left to do.
        (pipeline(chunks, createGunzip(), () => {}) as AsyncIterable<Uint8Array>)
      : chunks;
  } catch (error) {
    throw new UsageError(`Cannot read ${displayName(file)}: ${harmless(reasonFor(error))}.`);
  }
}

export class TooLargeError extends Error {}

export async function readWhole(file: string): Promise<Uint8Array> {
  const { head, rest } = await readHead(chunksOfFile(file), WHOLE_LIMIT);
  await rest?.return(undefined);
  if (rest)
    throw new TooLargeError(`${displayName(file)} is larger than 250 MB, the most that this command holds at once.`);
  return head;
}

/** Reads files in one folder and below it, and says why it will not read any other. */
export function folderResolver(folder: string): NonNullable<ParseOptions['resolve']> {
  const isInside = (root: string, path: string) => {
    const way = relative(root, path);
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  };
  return (uri) => {
    if (!uri.startsWith('file:///')) throw new Error('nothing is fetched from the network');
    try {
      const path = fileURLToPath(uri);
      // The second test follows links, which may lead out of the folder.
      if (!isInside(folder, path) || !isInside(realpathSync(folder), realpathSync(path)))
        throw new Error("it is outside the document's folder");
      if (!statSync(path).isFile()) throw new Error('it is not a file');
      return readFileSync(path);
    } catch (error) {
      throw new Error(reasonFor(error), { cause: error });
    }
  };
}

export interface ReadingFlags {
  readonly valid?: boolean | undefined;
  readonly 'load-external'?: boolean | undefined;
  readonly fragment?: boolean | undefined;
  readonly 'no-namespaces'?: boolean | undefined;
  readonly 'input-encoding'?: string | undefined;
}

export const READING_FLAGS = {
  'load-external': { type: 'boolean' },
  fragment: { type: 'boolean' },
  'no-namespaces': { type: 'boolean' },
  'input-encoding': { type: 'string' },
} as const;

export function checkEncodingFlag(name: string | undefined): void {
  if (name !== undefined && !encodingNamed(name))
    throw new UsageError(`"${name}" is not an encoding that Xylem knows.`);
}

export function parseOptionsFor(file: string, flags: ReadingFlags): ParseOptions {
  const path = resolve(file);
  checkEncodingFlag(flags['input-encoding']);
  return {
    uri: pathToFileURL(path).href,
    validate: flags.valid ?? false,
    fragment: flags.fragment,
    namespaces: !flags['no-namespaces'],
    encoding: flags['input-encoding'],
    resolve: flags.valid || flags['load-external'] ? folderResolver(dirname(path)) : undefined,
  };
}

export function oneFile(command: string, files: readonly string[]): string {
  if (files.length !== 1) throw new UsageError(`xylem ${command} takes one file, or - for standard input.`);
  return files[0];
}
