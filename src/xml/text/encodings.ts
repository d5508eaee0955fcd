/** Names of encodings, and finding a file's encoding from its first bytes (XML Appendix F). */
import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';

/** The web's decoders read these labels as a Windows code page. XML means the ISO standard itself. */
const EXACT_LABELS: readonly [RegExp, string][] = [
  [/^(iso[-_]?8859[-_]?1(:1987)?|latin-?1|l1|cp819|ibm819|iso-ir-100|csisolatin1)$/, 'iso-8859-1'],
  [/^(iso[-_]?8859[-_]?9(:1989)?|latin-?5|l5|iso-ir-148|csisolatin5)$/, 'iso-8859-9'],
  [/^iso[-_]?8859[-_]?11$/, 'iso-8859-11'],
  [/^((us-)?ascii|ansi_x3\.4-1968|iso646-us)$/, 'us-ascii'],
  [/^(utf-?16|(iso-10646-)?ucs-2|unicode)$/, 'utf-16'],
  [/^(utf-?32|(iso-10646-)?ucs-4)$/, 'utf-32'],
  [/^utf-32le$/, 'utf-32le'],
  [/^utf-32be$/, 'utf-32be'],
  [/^cp932$/, 'shift_jis'],
  [/^cp936$/, 'gbk'],
  [/^cp949$/, 'euc-kr'],
  [/^cp950$/, 'big5'],
];

/** The one lower-case name that Xylem uses for an encoding, or undefined if it cannot read that encoding. */
export function encodingNamed(label: string): string | undefined {
  const lower = label.toLowerCase();
  const exact = EXACT_LABELS.find(([pattern]) => pattern.test(lower));
  if (exact) return exact[1];
  const name = normalizeEncoding(lower);
  // These two are the web's devices for refusing an encoding and for reading raw bytes.
  return name && name !== 'replacement' && name !== 'x-user-defined' ? name : undefined;
}

/** The spelling that belongs in a declaration or a message. */
export function encodingLabel(encoding: string): string {
  if (encoding.startsWith('windows') || encoding === 'macintosh') return encoding;
  return { shift_jis: 'Shift_JIS', big5: 'Big5' }[encoding] ?? encoding.toUpperCase();
}

export const isWide = (encoding: string): boolean => /^utf-(16|32)/.test(encoding);

export const isMultiByte = (encoding: string): boolean => /^(shift_jis|euc-|gb|big5|iso-2022)/.test(encoding);

const SIGNATURES: readonly [number[], string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
  [[0x3c, 0, 0, 0], 'utf-32le'],
  [[0, 0, 0, 0x3c], 'utf-32be'],
];

/** How many bytes `detectEncoding` looks at. */
export const DETECTION_BYTES = 4096;

export function detectEncoding(bytes: Uint8Array): string {
  const signed = SIGNATURES.find(([signature]) => signature.every((byte, i) => bytes[i] === byte));
  if (signed) return signed[1];
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0) return 'utf-16be';
  // A declaration after blank lines is an error of its own, but it still tells how to read the rest.
  const head = String.fromCharCode(...bytes.subarray(0, DETECTION_BYTES));
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  const declared = label && encodingNamed(label);
  return declared && !isWide(declared) ? declared : 'utf-8';
}
