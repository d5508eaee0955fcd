import type { ChunkSink } from '../machines/writer.ts';
import { encodeAgain } from '../text/encode.ts';
import { isMultiByte } from '../text/encodings.ts';
import { encodeLike } from '../text/splice.ts';
import { withByteOrderMark } from '../write/output-encoding.ts';

export interface Original {
  readonly bytes: Uint8Array;
  readonly encoding: string;
}

/** Turns one document's chunks into bytes. With the `original`, what is untouched keeps its bytes in every encoding. */
export function encodingSink(
  write: (bytes: Uint8Array<ArrayBuffer>, isLast: boolean) => void,
  original?: Original,
): ChunkSink {
  let held = '';
  let isFirst = true;
  return (chunk, { encoding, isLast }) => {
    const isOwn = original?.encoding === encoding;
    if (isOwn && isMultiByte(encoding)) {
      held += chunk;
      if (isLast) write(encodeLike(held, encoding, original.bytes), true);
    } else write(encodeAgain(isFirst && !isOwn ? withByteOrderMark(chunk, encoding) : chunk, encoding), isLast);
    isFirst = false;
  };
}
