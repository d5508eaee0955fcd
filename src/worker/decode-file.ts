import { inputOf } from '../xml/tree/input.ts';
import type { ParseOptions } from '../xml/parse/options.ts';
import { createPushParser } from '../xml/parse/push.ts';
import { isMultiByte, isWide } from '../xml/text/encodings.ts';
import { decoderFor } from '../xml/parse/parser.ts';
import { chunksOfBlob, gathered, isGzipped } from './blobs.ts';
import { type Decoded, EDITABLE_SIZE, type Origin, WHOLE_SIZE } from './protocol.ts';
import { Work } from './slices.ts';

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

/** The text that the worker holds of a file: all of it or, if it is streamed, its start. */
export async function textOf({ bytes, encoding, isStreamed }: Origin, options: ParseOptions): Promise<string> {
  if (isStreamed) return closed(decoderFor({ encoding }).write(await startOf(bytes!, PREVIEW_SIZE)), options);
  return inputOf(new Uint8Array(await bytes!.arrayBuffer()), { encoding }).text;
}

export async function decodeFile(given: Blob, chosen?: string): Promise<Decoded> {
  const file = (await isGzipped(given)) ? await gathered(chunksOfBlob(given, new Work()), WHOLE_SIZE) : given;
  const isLarge = file.size > EDITABLE_SIZE;
  const bytes = new Uint8Array(await (isLarge ? file.slice(0, 8192) : file).arrayBuffer());
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new Error(
      'It is a ZIP archive, as .docx and .xlsx files are. Unpack it, and open one of the XML files inside.',
    );
  const { text, encoding = 'utf-8' } = inputOf(bytes, { encoding: chosen });
  if (file.size > WHOLE_SIZE) return { origin: { encoding, bytes: given, isStreamed: true } };
  if (isLarge) return { origin: { encoding, bytes: file } };
  return {
    text,
    origin: { encoding, bytes: isMultiByte(encoding) || isWide(encoding) ? new Blob([bytes]) : undefined },
  };
}
