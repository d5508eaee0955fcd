import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { codePointLabel } from './characters.ts';
import { decodeOnlySpelling } from './decode-only.ts';
import { BAD_BYTE, decode, isBadByte, joinBytes } from './decode.ts';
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

function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const bytes = encoder.encode(text);
  // With one byte for each unit it is ASCII, which is quicker to tell.
  if (bytes.length === text.length || text.isWellFormed()) return bytes;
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

/**
 * Undefined unless the bytes read back as the same text. The web's encoders write a few characters as look-alikes, such
 * as a backslash for the yen sign, which in XML would be a silent change.
 */
function encodeExactly(text: string, encoding: string): Uint8Array<ArrayBuffer> | undefined {
  const write = isMultiByte(encoding)
    ? createMultibyteEncoder(encoding)
    : createSinglebyteEncoder(encoding === 'us-ascii' ? 'iso-8859-1' : encoding);
  try {
    const bytes = write(text);
    return decode(bytes, encoding) === text ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Codes that vendors added. The web's encoders write them, but iconv, and with it libxml2, refuses to read them. */
const VENDOR_AREAS: Partial<Record<string, RegExp>> = {
  big5: /^(\xc6[\xa1-\xfe]|[\xc7\xc8\xfa-\xfe])/,
  'euc-jp': /^[\xad\xf9-\xfc]/,
  'iso-2022-jp': /^\x1b\$B[\x2d\x79-\x7c]/,
};

/** Whether the encoding has a spelling for this character that its readers agree on. If not, a reference is safer. */
export function canEncode(character: string, encoding: string): boolean {
  if (encoding.startsWith('utf-') || isBadByte(character.codePointAt(0)!)) return true;
  const bytes = encodeExactly(character, encoding);
  return !!bytes && !VENDOR_AREAS[encoding]?.test(String.fromCharCode(...bytes));
}

/** Whether a file in this encoding can have come with this character. */
export const canEncodeAgain = (character: string, encoding: string): boolean =>
  !!(encodeExactly(character, encoding) ?? decodeOnlySpelling(character, encoding));

/** Tells whether a character came from bytes in the encoding that it is now written in. */
export type WasRead = (character: string) => boolean;

/** All that an encoder may refuse. Big5 has four codes that each stand for a letter with a mark. */
const BEYOND_ASCII = /[Êê][\u0304\u030c]|[^\0-\x7f]|[\x0e\x0f\x1b]/gu;

function encodeLegacy(text: string, encoding: string, wasRead: WasRead | undefined): Uint8Array<ArrayBuffer> {
  const whole = encodeExactly(text, encoding);
  if (whole) return whole;
  const exceptionFor = (character: string) => {
    const code = character.codePointAt(0)!;
    if (isBadByte(code)) return Uint8Array.of(code - BAD_BYTE);
    if (encodeExactly(character, encoding)) return undefined;
    const spelling = wasRead?.(character) && decodeOnlySpelling(character, encoding);
    if (spelling) return spelling;
    throw new UnencodableError(code, encoding);
  };
  const exceptions = new Map<string, Uint8Array | undefined>();
  const pieces: Uint8Array[] = [];
  let at = 0;
  for (const { 0: character, index } of text.matchAll(BEYOND_ASCII)) {
    if (!exceptions.has(character)) exceptions.set(character, exceptionFor(character));
    const exception = exceptions.get(character);
    if (!exception) continue;
    pieces.push(encodeExactly(text.slice(at, index), encoding)!, exception);
    at = index + character.length;
  }
  return joinBytes([...pieces, encodeExactly(text.slice(at), encoding)!]);
}

/**
 * The inverse of `decode`. Throws an `UnencodableError` for a character that the encoding lacks. One that only some
 * readers know, such as a Hong Kong character in Big5, is written only if the file had it already.
 */
export function encode(text: string, encoding: string, wasRead?: WasRead): Uint8Array<ArrayBuffer> {
  if (encoding === 'utf-8') return encodeUtf8(text);
  return isWide(encoding) ? encodeWide(text, encoding) : encodeLegacy(text, encoding, wasRead);
}

/** For a text that was decoded from this encoding, and in which every new character has been made to fit. */
export const encodeAgain = (text: string, encoding: string): Uint8Array<ArrayBuffer> =>
  encode(text, encoding, () => true);
