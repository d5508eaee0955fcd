import { bytesOf, treeOf, type XmlDocument } from './document.ts';
import { encode } from './text/encode.ts';
import { complete } from './tree/tree.ts';
import { checkWriteOptions, type WriteOptions } from './write/options.ts';
import { withByteOrderMark } from './write/output-encoding.ts';
import { isVerbatim, render } from './write/render.ts';
import { chunksOf } from './write/rendering.ts';

/** Gives the output to `sink` in chunks, so that it need never be whole in memory. */
export function serializeTo(document: XmlDocument, sink: (chunk: string) => void, options: WriteOptions = {}): void {
  for (const chunk of chunksOf(complete(render(treeOf(document), options)))) sink(chunk);
}

/** The document as text. With no options, that is exactly the text that was parsed. */
export function serialize(document: XmlDocument, options: WriteOptions = {}): string {
  checkWriteOptions(options);
  if (isVerbatim(options)) return treeOf(document).source.text;
  const chunks: string[] = [];
  serializeTo(document, (chunk) => chunks.push(chunk), options);
  return chunks.join('');
}

/** The output in the encoding that it declares. With no options, that is exactly the bytes that were parsed. */
export function serializeToBytes(document: XmlDocument, options: WriteOptions = {}): Uint8Array {
  const rendering = complete(render(treeOf(document), options));
  const original = isVerbatim(options) ? bytesOf(document) : undefined;
  return original
    ? Uint8Array.from(original)
    : encode(withByteOrderMark([...chunksOf(rendering)].join(''), rendering.encoding), rendering.encoding);
}
