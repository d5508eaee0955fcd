import { codePointLabel } from './characters.ts';
import { BAD_BYTE, isBadByte, joinBytes, singleByteTable } from './decode.ts';
import { encodingLabel, isMultiByte, isWide } from './encodings.ts';

export class UnencodableError extends Error {
  constructor(
    readonly codePoint: number,
    encoding: string,
  ) {
    super(
      `${encodingLabel(encoding)} has no way to write ${String.fromCodePoint(codePoint)} (${codePointLabel(codePoint)}).`,
    );
  }
}

type Spellings = Map<number, readonly number[]>;

const spellingsByEncoding = new Map<string, Spellings>();

/**
 * Platforms decode legacy encodings but do not encode them. Running the decoder over every short sequence gives an
 * encoder that is its exact inverse, with no tables to ship.
 */
function spellingsOf(encoding: string): Spellings {
  const cached = spellingsByEncoding.get(encoding);
  if (cached) return cached;
  const spellings: Spellings = new Map();
  spellingsByEncoding.set(encoding, spellings);
  if (!isMultiByte(encoding)) {
    singleByteTable(encoding).forEach((code, byte) => spellings.set(code, [byte]));
    return spellings;
  }
  const decoder = new TextDecoder(encoding);
  const learn = (...bytes: number[]) => {
    const text = decoder.decode(Uint8Array.from(bytes));
    const code = text.codePointAt(0) ?? 0xfffd;
    if (code !== 0xfffd && String.fromCodePoint(code) === text && !spellings.has(code)) spellings.set(code, bytes);
  };
  for (let byte = 0; byte < 0x80; byte++) spellings.set(byte, [byte]);
  for (let lead = 0x80; lead < 0xff; lead++) {
    learn(lead);
    for (let trail = 0x40; trail < 0xff; trail++) learn(lead, trail);
  }
  if (encoding === 'euc-jp') {
    for (let i = 0; i < 94 * 94; i++) learn(0x8f, 0xa1 + Math.floor(i / 94), 0xa1 + (i % 94));
  }
  if (encoding === 'gb18030') for (let i = 0; i < 39420; i++) learn(...fourByteSequence(i));
  return spellings;
}

function fourByteSequence(index: number): number[] {
  const digit = (unit: number, base: number) => Math.floor(index / unit) % base;
  return [0x81 + digit(12600, 126), 0x30 + digit(1260, 10), 0x81 + digit(10, 126), 0x30 + digit(1, 10)];
}

function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  if (text.isWellFormed()) return encoder.encode(text);
  const parts = text.split(/([\udc00-\udcff])/u);
  return joinBytes(
    parts.map((part, i) => (i % 2 ? Uint8Array.of(part.charCodeAt(0) - BAD_BYTE) : encoder.encode(part))),
  );
}

function encodeWide(text: string, encoding: string): Uint8Array<ArrayBuffer> {
  const little = encoding.endsWith('le');
  const view = new DataView(new ArrayBuffer(text.length * (encoding.startsWith('utf-16') ? 2 : 4)));
  let size = 0;
  if (encoding.startsWith('utf-16')) {
    for (let at = 0; at < text.length; at++, size += 2) view.setUint16(size, text.charCodeAt(at), little);
  } else {
    for (const character of text) view.setUint32((size += 4) - 4, character.codePointAt(0)!, little);
  }
  return new Uint8Array(view.buffer, 0, size);
}

function encodeLegacy(text: string, encoding: string): Uint8Array<ArrayBuffer> {
  // ISO-2022-JP is EUC-JP's two-byte set with the high bits cleared, between shifts.
  const shifts = encoding === 'iso-2022-jp';
  const spellings = spellingsOf(shifts ? 'euc-jp' : encoding);
  const bytes = new Uint8Array(text.length * (isMultiByte(encoding) ? 5 : 1) + 3);
  let size = 0;
  let shifted = false;
  const shift = (wanted: boolean) => {
    if (wanted === shifted) return;
    bytes.set([0x1b, wanted ? 0x24 : 0x28, 0x42], size);
    size += 3;
    shifted = wanted;
  };
  for (const character of text) {
    const code = character.codePointAt(0)!;
    let spelling = isBadByte(code) ? [code - BAD_BYTE] : spellings.get(code);
    if (code > 0xffff && encoding === 'gb18030') spelling ??= fourByteSequence(code - 0x10000 + 189000);
    if (!spelling || (shifts && spelling.length > 1 && spelling[0] < 0xa1)) throw new UnencodableError(code, encoding);
    if (shifts) shift(spelling.length > 1);
    for (const byte of spelling) bytes[size++] = shifted ? byte & 0x7f : byte;
  }
  shift(false);
  return bytes.subarray(0, size);
}

/** The inverse of `decode`. Throws an `UnencodableError` for a character that the encoding lacks. */
export function encode(text: string, encoding: string): Uint8Array<ArrayBuffer> {
  if (encoding === 'utf-8') return encodeUtf8(text);
  return isWide(encoding) ? encodeWide(text, encoding) : encodeLegacy(text, encoding);
}
