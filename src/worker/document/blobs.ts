/** Files that are read and made in pieces. A browser keeps a blob outside the tab, and on disk if it is large. */
import type { Work } from '../../protocol/slices.ts';
import { startsLikeGzip } from '../../xml/text/binary.ts';

const PIECE = 1 << 20;

export async function bytesOf(file: Blob): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    throw new Error('The file has changed or moved since it was chosen. Open it again.', { cause: error });
  }
}

export const isGzipped = async (file: Blob): Promise<boolean> => startsLikeGzip(await bytesOf(file.slice(0, 2)));

/** A file's bytes, with gzip taken off. */
export async function* chunksOfBlob(file: Blob, work: Pick<Work, 'pause'>): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  async function* read(size: number) {
    for (let at = 0; at < file.size; at += size) {
      yield await bytesOf(file.slice(at, at + size));
      await work.pause(Math.min(1, (at + size) / file.size));
    }
  }
  // Deflate can give a thousand times what it takes, so it gets little at a time.
  yield* (await isGzipped(file)) ? (await import('./gunzip.ts')).gunzip(read(PIECE / 32)) : read(PIECE);
}

export class BlobMaker {
  size = 0;
  private readonly parts: Blob[] = [];
  private pending: Uint8Array<ArrayBuffer>[] = [];
  private handed = 0;

  add(bytes: Uint8Array<ArrayBuffer>): void {
    this.pending.push(bytes);
    if ((this.size += bytes.length) - this.handed < 16 * PIECE) return;
    this.parts.push(new Blob(this.pending));
    [this.pending, this.handed] = [[], this.size];
  }

  finish(): Blob {
    return new Blob([...this.parts, ...this.pending]);
  }
}

/** The chunks as one blob. It stops after the one that passes `limit`. */
export async function gathered(chunks: AsyncIterable<Uint8Array<ArrayBuffer>>, limit = Infinity): Promise<Blob> {
  const maker = new BlobMaker();
  for await (const chunk of chunks) {
    maker.add(chunk);
    if (maker.size > limit) break;
  }
  return maker.finish();
}
