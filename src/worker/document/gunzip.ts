import { Inflate } from 'pako';

/** zlib's way to ask for a window of 2^15 bytes and a gzip header. */
const GZIP_ONLY = 15 + 16;
const DAMAGED = 'Its gzip data is damaged or cut short.';

/**
 * Takes gzip off, and checks its checksums. The browser's own `DecompressionStream` refuses a file of several members,
 * which is what `cat a.gz b.gz`, bgzip and many loggers make.
 */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const made: Uint8Array<ArrayBuffer>[] = [];
  const start = () =>
    Object.assign(new Inflate({ windowBits: GZIP_ONLY, chunkSize: 1 << 18 }), {
      onData: (bytes: Uint8Array<ArrayBuffer>) => void made.push(bytes),
    });
  let inflate = start();
  for await (const chunk of chunks) {
    // Pako goes on to the next member only within one chunk. Zeros after a member are padding.
    if (inflate.ended && chunk[0] !== 0) inflate = start();
    if (!inflate.push(chunk)) throw new Error(DAMAGED);
    yield* made.splice(0);
  }
  if (!inflate.ended) throw new Error(DAMAGED);
}
