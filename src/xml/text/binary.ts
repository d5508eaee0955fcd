/** Files that are no text at all. No encoding would make XML of them, and no repair should touch them. */
import { detectEncoding, isWide } from './encodings.ts';

const UNPACK = 'Unpack it, and open one of the XML files inside.';

/** By the first bytes, read as ISO-8859-1. */
const FORMATS: readonly [signature: RegExp, name: string, advice?: string][] = [
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, 'a ZIP archive, as .docx and .xlsx files are', UNPACK],
  [/^\x1f\x8b/, 'compressed with gzip', 'Unpack it first.'],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/, 'a compressed archive', UNPACK],
  [/^\x89PNG/, 'a PNG picture'],
  [/^\xff\xd8\xff/, 'a JPEG picture'],
  [/^GIF8[79]a/, 'a GIF picture'],
  [/^%PDF-/, 'a PDF document'],
  [/^\xd0\xcf\x11\xe0/, 'an old or encrypted Office document'],
  [/^bplist00/, 'a binary property list', '`plutil -convert xml1` turns it into XML.'],
  [/^\x03\0\x08\0/, 'compiled Android XML', '`apktool` turns it back into text.'],
];

/** No more than this is looked at. */
export const BINARY_SAMPLE = 1024;

/**
 * Says what a binary file is, or gives undefined for text. It looks no further than the first ">", which is all that a
 * stream is sure to have at its start.
 */
export function describeBinary(bytes: Uint8Array): string | undefined {
  const [head] = /^[^>]*/.exec(String.fromCharCode(...bytes.subarray(0, BINARY_SAMPLE)))!;
  const [, name, advice] = FORMATS.find(([signature]) => signature.test(head)) ?? [];
  if (name) return `This file is not XML. It is ${name}.${advice ? ` ${advice}` : ''}`;
  // Some rubbish before a document, such as a length prefix or a run of zeros, can be mended.
  const endsInTag = /<[?!]?[A-Za-z_][^\0-\x08\x0e-\x1f]*$/.test(head);
  const controls = head.match(/[\0-\x08\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  const isBinary = controls >= Math.max(4, head.length / 20) && !endsInTag && !/^\s*<[?!\w]/.test(head);
  return isBinary && !isWide(detectEncoding(bytes))
    ? 'This file is not XML. It holds binary data, not text.'
    : undefined;
}

export const startsLikeGzip = ([first, second]: Uint8Array): boolean => first === 0x1f && second === 0x8b;
