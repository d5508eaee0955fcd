/**
 * The Encoding Standard reads some extensions and never writes them. A file that has such a character must still be
 * written back with it, also in a name or a comment, where no reference can stand.
 */
import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { decode } from './decode.ts';

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const pairs = (leads: number[], trails: number[]) => leads.flatMap((lead) => trails.map((trail) => [lead, trail]));

const EXTENSIONS: Partial<Record<string, () => number[][]>> = {
  // JIS X 0212
  'euc-jp': () => pairs(range(0xa1, 0xfe), range(0xa1, 0xfe)).map((pair) => [0x8f, ...pair]),
  // The Hong Kong Supplementary Character Set
  big5: () => pairs(range(0x87, 0xa0), range(0x40, 0xfe)),
  // User-defined characters
  shift_jis: () => pairs(range(0xf0, 0xf9), range(0x40, 0xfc)),
  // Half-width katakana, and control characters that are no part of a shift
  'iso-2022-jp': () => [...range(0x21, 0x5f).map((byte) => [27, 0x28, 0x49, byte, 27, 0x28, 0x42]), [14], [15], [27]],
};

const tables = new Map<string, Map<string, Uint8Array>>();

export function decodeOnlySpelling(character: string, encoding: string): Uint8Array | undefined {
  // GBK is read as GB18030, which extends it.
  if (encoding === 'gbk') return character.isWellFormed() ? createMultibyteEncoder('gb18030')(character) : undefined;
  if (!tables.has(encoding)) {
    const spellings = (EXTENSIONS[encoding]?.() ?? []).map((bytes) => Uint8Array.from(bytes));
    tables.set(encoding, new Map(spellings.map((bytes) => [decode(bytes, encoding), bytes])));
  }
  return tables.get(encoding)!.get(character);
}
