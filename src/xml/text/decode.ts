import { createMultibyteDecoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteDecoder } from '@exodus/bytes/single-byte.js';
import { DETECTION_BYTES, detectEncoding, isMultiByte, isWide } from './encodings.ts';

/**
 * A byte that its encoding cannot explain becomes the lone surrogate U+DC00 + byte. No XML text may hold one, so the
 * scanner finds it, and encoding turns it back into the same byte. Nothing is replaced by U+FFFD.
 */
export const BAD_BYTE = 0xdc00;
export const isBadByte = (code: number): boolean => code >= BAD_BYTE && code <= BAD_BYTE + 0xff;

const ESCAPE = 0x1b;

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

function fromUnits(units: Uint16Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < units.length; at += 8192) {
    pieces.push(Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + 8192)) as string);
  }
  return pieces.join('');
}

const singleByteTables = new Map<string, Uint16Array>();

/** The UTF-16 unit for each of the 256 bytes. */
function singleByteTable(encoding: string): Uint16Array {
  let table = singleByteTables.get(encoding);
  if (table) return table;
  const read = createSinglebyteDecoder(encoding === 'us-ascii' ? 'iso-8859-1' : encoding, true);
  table = Uint16Array.from({ length: 256 }, (_, byte) => {
    const code = read(Uint8Array.of(byte)).charCodeAt(0);
    return code === 0xfffd || (encoding === 'us-ascii' && byte >= 0x80) ? BAD_BYTE + byte : code;
  });
  singleByteTables.set(encoding, table);
  return table;
}

function decodeWide(bytes: Uint8Array, encoding: string): string {
  const width = encoding.startsWith('utf-16') ? 2 : 4;
  const little = encoding.endsWith('le');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(width === 2 ? (bytes.length + 1) >> 1 : bytes.length);
  let count = 0;
  let at = 0;
  for (; at + width <= bytes.length; at += width) {
    const code = width === 2 ? view.getUint16(at, little) : view.getUint32(at, little);
    if (code <= 0xffff) units[count++] = code;
    else if (code > 0x10ffff) for (let i = 0; i < 4; i++) units[count++] = BAD_BYTE + bytes[at + i];
    else {
      units[count++] = 0xd7c0 + (code >> 10);
      units[count++] = 0xdc00 + (code & 0x3ff);
    }
  }
  for (; at < bytes.length; at++) units[count++] = BAD_BYTE + bytes[at];
  return fromUnits(units.subarray(0, count));
}

/** The length of the UTF-8 sequence at `at`, or 0 if it is not one. */
function utf8Length(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

function decodeDamagedUtf8(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes.length);
  let count = 0;
  for (let at = 0; at < bytes.length;) {
    const length = utf8Length(bytes, at);
    let code = length === 0 ? BAD_BYTE + bytes[at] : length === 1 ? bytes[at] : bytes[at] & (0x7f >> length);
    for (let i = 1; i < length; i++) code = (code << 6) | (bytes[at + i] & 0x3f);
    if (code > 0xffff) units[count++] = 0xd7c0 + (code >> 10);
    units[count++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code;
    at += length || 1;
  }
  return fromUnits(units.subarray(0, count));
}

/** Walks a legacy multi-byte text one character at a time. An ISO-2022 shift is a step with no text. */
export function walkCharacters(bytes: Uint8Array, encoding: string, visit: (text: string, end: number) => void): void {
  const read = createMultibyteDecoder(encoding, true);
  const known = new Map<string, string>();
  let shift: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at];
    if (encoding === 'iso-2022-jp' && byte === ESCAPE) {
      const sequence = String.fromCharCode(...bytes.subarray(at + 1, at + 3));
      if (/^(\$[@B]|\([BIJ])$/.test(sequence)) {
        shift = sequence === '(B' ? [] : [...bytes.subarray(at, at + 3)];
        visit('', (at += 3));
        continue;
      }
    }
    let text = byte < 0x80 && shift.length === 0 ? String.fromCharCode(byte) : '';
    let length = 1;
    for (let tried = 1; !text && tried <= 4 && at + tried <= bytes.length; tried++) {
      const candidate = [...shift, ...bytes.subarray(at, at + tried)];
      const key = candidate.join();
      if (!known.has(key) && known.size > 100_000) known.clear();
      if (!known.has(key)) known.set(key, read(Uint8Array.from(candidate)));
      if (!known.get(key)!.includes('\ufffd')) [text, length] = [known.get(key)!, tried];
    }
    visit(text || String.fromCharCode(BAD_BYTE + byte), (at += length));
  }
}

/** Decodes whole bytes. A byte order mark stays in the text as U+FEFF. */
export function decode(bytes: Uint8Array, encoding: string): string {
  if (encoding.startsWith('utf-32')) return decodeWide(bytes, encoding);
  if (encoding.startsWith('utf-') || isMultiByte(encoding)) {
    try {
      // The platform's decoders for these differ from one engine to the next, and Node's misreads EUC-KR.
      if (isMultiByte(encoding)) return createMultibyteDecoder(encoding)(bytes);
      return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      if (encoding === 'utf-8') return decodeDamagedUtf8(bytes);
      if (isWide(encoding)) return decodeWide(bytes, encoding);
      const pieces: string[] = [];
      walkCharacters(bytes, encoding, (text) => pieces.push(text));
      return pieces.join('');
    }
  }
  const table = singleByteTable(encoding);
  const units = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) units[at] = table[bytes[at]];
  return fromUnits(units);
}

/** How many of these bytes can be decoded without knowing what follows them. */
function completeLength(bytes: Uint8Array, encoding: string): number {
  let end = bytes.length;
  if (isWide(encoding)) return end - (end % (encoding.startsWith('utf-16') ? 2 : 4));
  if (encoding === 'utf-8') {
    for (let at = end - 1; at >= 0 && at >= end - 3 && bytes[at] >= 0x80; at--) if (bytes[at] >= 0xc0) return at;
  } else if (encoding === 'iso-2022-jp') {
    // Everything since the last return to ASCII depends on a shift, and waits.
    for (let at = bytes.lastIndexOf(ESCAPE); at >= 0; at = at ? bytes.lastIndexOf(ESCAPE, at - 1) : -1) {
      if (bytes[at + 1] === 0x28 && bytes[at + 2] === 0x42) break;
      end = at;
    }
  } else if (isMultiByte(encoding)) {
    // No byte below "0", and neither angle bracket, is ever part of a longer character.
    while (end > 0 && bytes[end - 1] >= 0x30 && (bytes[end - 1] | 2) !== 0x3e) end--;
  }
  return end;
}

/** Decodes bytes that arrive in chunks, cut anywhere. */
export class ChunkDecoder {
  private held: Uint8Array[] = [];
  private heldLength = 0;
  private retryAt = 0;

  constructor(public encoding?: string) {}

  write(chunk: Uint8Array, last = false): string {
    this.heldLength += chunk.length;
    if (!last && this.heldLength < this.retryAt) {
      this.held.push(Uint8Array.from(chunk));
      return '';
    }
    const bytes = this.held.length > 0 ? joinBytes([...this.held, chunk]) : chunk;
    // The first ">" ends the declaration, if there is one.
    if (last || bytes.length >= DETECTION_BYTES || (bytes.length >= 4 && bytes.includes(0x3e))) {
      this.encoding ??= detectEncoding(bytes);
    }
    const end = last ? bytes.length : this.encoding ? completeLength(bytes, this.encoding) : 0;
    this.heldLength = bytes.length - end;
    this.held = this.heldLength > 0 ? [Uint8Array.from(bytes.subarray(end))] : [];
    this.retryAt = this.heldLength > DETECTION_BYTES ? this.heldLength * 2 : 0;
    return this.encoding ? decode(bytes.subarray(0, end), this.encoding) : '';
  }
}
