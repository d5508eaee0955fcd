/** The start of a streamed file, which stands for it in the panes. */
import type { FileOrigin } from '../../protocol/setup.ts';
import { Work } from '../../protocol/slices.ts';
import type { ParseOptions } from '../../xml/parse/options.ts';
import { decoderFor } from '../../xml/parse/parser.ts';
import { createPushParser } from '../../xml/parse/push.ts';
import { chunksOfBlob, gathered } from './blobs.ts';

const PREVIEW_SIZE = 2 ** 20;

async function startOf(file: Blob, size: number): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await (await gathered(chunksOfBlob(file, new Work()), size)).slice(0, size).arrayBuffer());
}

/** The start of a document as a document: cut after a whole record, with end tags for what is open there. */
function closed(start: string, options: ParseOptions): string {
  const open: string[] = [];
  let cut = { end: 0, open: [] as string[] };
  createPushParser(
    {
      startElement: ({ name }) => open.push(name),
      endElement({ end }) {
        open.pop();
        if (cut.end < start.length / 2 || open.length <= cut.open.length) cut = { end, open: open.slice(0, 10_000) };
      },
    },
    { ...options, validate: false },
  ).write(start);
  return cut.end === 0
    ? start
    : start.slice(0, cut.end) +
        cut.open
          .toReversed()
          .map((name) => `\n</${name}>`)
          .join('');
}

export async function previewOf({ bytes, encoding }: FileOrigin, options: ParseOptions): Promise<string> {
  return closed(decoderFor({ encoding }).write(await startOf(bytes!, PREVIEW_SIZE)), options);
}
