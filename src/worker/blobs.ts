/** Files that are read and made in pieces. A browser keeps a blob outside the tab, and on disk if it is large. */
import type { Work } from './slices.ts';

const PIECE = 1 << 20;

export async function isGzipped(file: Blob): Promise<boolean> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return first === 0x1f && second === 0x8b;
}

/** A file's bytes, with gzip taken off. */
export async function* chunksOfBlob(file: Blob, work: Pick<Work, 'pause'>): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const isPacked = await isGzipped(file);
  let at = 0;
  let unreadable: unknown;
  const raw = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller) {
      if (at >= file.size) return controller.close();
      // Deflate can give a thousand times what it takes, so it gets little at a time.
      const piece = file.slice(at, (at += isPacked ? PIECE / 32 : PIECE));
      const bytes = await piece.arrayBuffer().catch((error: unknown) => Promise.reject((unreadable = error)));
      controller.enqueue(new Uint8Array(bytes));
    },
  });
  const reader = (isPacked ? raw.pipeThrough(new DecompressionStream('gzip')) : raw).getReader();
  const failure = () =>
    new Error(
      unreadable
        ? 'The file has changed or moved since it was chosen. Open it again.'
        : 'Its gzip data is damaged or cut short.',
    );
  try {
    for (let read; !(read = await reader.read().catch(() => Promise.reject(failure()))).done;) {
      yield read.value;
      await work.pause(Math.min(1, at / file.size));
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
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
