import { bytesOf } from './document.ts';
import type { Cell } from './nodes/cell.ts';
import { cellOf, cellsOf, type Content, type XmlNode } from './nodes/node.ts';
import { reparse, tableOfElement } from './nodes/reparse.ts';
import { writeTree } from './nodes/write.ts';
import { joinBytes } from './text/decode.ts';
import { encode, encodeAgain } from './text/encode.ts';
import { encodeLike } from './text/splice.ts';
import { DOCUMENT } from './tree/node-table.ts';
import { complete } from './tree/tree.ts';
import { checkWriteOptions, isCanonical, type WriteOptions } from './write/options.ts';
import { ownEncoding, withByteOrderMark } from './write/output-encoding.ts';
import { isVerbatim, render } from './write/render.ts';
import { chunksOf, joinChunks } from './write/rendering.ts';

export interface SerializeOptions extends WriteOptions {
  /** What the tree's generators are called with. */
  readonly args?: readonly unknown[] | undefined;
}

/** @internal */
export function outputOf(
  node: XmlNode,
  { args = [], ...options }: SerializeOptions,
): { chunks: Iterable<string>; encoding: string; isAsWritten?: boolean } {
  checkWriteOptions(options);
  const cell = cellOf(node);
  const expand = ({ generate }: Cell) => cellsOf(generate!(...(args as never[])) as Content);
  const isDocument = cell.type === 'document';
  if ((!isDocument && cell.type !== 'element') || (isDocument && isVerbatim(options))) {
    return {
      chunks: [writeTree(cell, expand)],
      encoding: isDocument ? ownEncoding(cell.parsed!.tree) : 'utf-8',
      isAsWritten: isDocument,
    };
  }
  const { tree, row } = isDocument
    ? { tree: cell.isChanged ? reparse(cell, expand) : cell.parsed!.tree, row: DOCUMENT }
    : tableOfElement(cell, expand, isCanonical(options.mode));
  // An element alone has no DTD to declare its entities.
  const rendering = complete(render(tree, isDocument ? options : { entities: 'expand', ...options }, row));
  return { chunks: chunksOf(rendering), encoding: rendering.encoding };
}

/** Gives the output to `sink` in chunks, so that it need never be whole in memory. */
export function serializeTo(node: XmlNode, sink: (chunk: string) => void, options: SerializeOptions = {}): void {
  for (const chunk of outputOf(node, options).chunks)
    for (const piece of chunk.length > 1 << 17 ? chunk.match(/[^]{1,65536}/gu)! : [chunk]) sink(piece);
}

/** A document or a node as text. With no options, whatever was not edited is exactly as it was parsed. */
export function serialize(node: XmlNode, options: SerializeOptions = {}): string {
  return joinChunks(outputOf(node, options).chunks);
}

/** @internal */
export function* byteChunksOf(node: XmlNode, options: SerializeOptions): Generator<Uint8Array> {
  const { chunks, encoding, isAsWritten } = outputOf(node, options);
  if (isAsWritten && bytesOf(node)) return yield encodeLike(joinChunks(chunks), encoding, bytesOf(node));
  const write = cellOf(node).parsed?.tree.source.encoding === encoding ? encodeAgain : encode;
  let isFirst = true;
  for (const chunk of chunks) {
    yield write(isFirst ? withByteOrderMark(chunk, encoding) : chunk, encoding);
    isFirst = false;
  }
}

/** The output in the encoding that it declares. With no options, whatever was not edited has its original bytes. */
export function serializeToBytes(node: XmlNode, options: SerializeOptions = {}): Uint8Array {
  return joinBytes([...byteChunksOf(node, options)]);
}
