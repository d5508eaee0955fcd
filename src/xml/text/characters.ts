/** The character classes of XML §2.2 and §2.3, as one table lookup for each UTF-16 unit. */

export type Version = '1.0' | '1.1';

/**
 * Which rules a text is read by. An internal entity's replacement text has had its characters checked and its line
 * ends normalised already, and what character references put there must not go through either step again.
 */
export type Dialect = Version | 'replacement';

export const NAME_START = 1;
export const NAME = 2;
export const SPACE = 4;
export const LEGAL = 8;
/** Needs no second look in character data. */
export const PLAIN_TEXT = 16;
/** Needs no second look in an attribute value. */
export const PLAIN_VALUE = 32;

export const BOM = 0xfeff;
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const PERCENT = 0x25;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const SLASH = 0x2f;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;

// [4] NameStartChar and [4a] NameChar within the Basic Multilingual Plane, as inclusive pairs.
// prettier-ignore
const NAME_START_RANGES = [
  0x3a, 0x3a, 0x41, 0x5a, 0x5f, 0x5f, 0x61, 0x7a, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x2ff, 0x370, 0x37d, 0x37f, 0x1fff,
  0x200c, 0x200d, 0x2070, 0x218f, 0x2c00, 0x2fef, 0x3001, 0xd7ff, 0xf900, 0xfdcf, 0xfdf0, 0xfffd,
];
const NAME_RANGES = [0x2d, 0x2e, 0x30, 0x39, 0xb7, 0xb7, 0x300, 0x36f, 0x203f, 0x2040];

const tables = new Map<Dialect, Uint8Array>();

export function classesOf(dialect: Dialect): Uint8Array {
  let table = tables.get(dialect);
  if (!table) tables.set(dialect, (table = buildClasses(dialect)));
  return table;
}

function buildClasses(dialect: Dialect): Uint8Array {
  const table = new Uint8Array(0x10000);
  const mark = (ranges: number[], flags: number) => {
    for (let i = 0; i < ranges.length; i += 2) {
      for (let code = ranges[i]; code <= ranges[i + 1]; code++) table[code] |= flags;
    }
  };
  const legal = {
    '1.0': [TAB, LF, CR, CR, 0x20, 0xd7ff, 0xe000, 0xfffd],
    '1.1': [TAB, LF, CR, CR, 0x20, 0x7e, 0x85, 0x85, 0xa0, 0xd7ff, 0xe000, 0xfffd],
    replacement: [0, 0xffff],
  };
  mark(legal[dialect], LEGAL | PLAIN_TEXT | PLAIN_VALUE);
  mark(NAME_START_RANGES, NAME_START | NAME);
  mark(NAME_RANGES, NAME);
  mark([TAB, LF, CR, CR, 0x20, 0x20], SPACE);
  // XML 1.1 turns these two into line feeds before parsing.
  if (dialect === '1.1') mark([0x85, 0x85, 0x2028, 0x2028], SPACE);
  for (const code of [LESS, AMPERSAND, CLOSE_BRACKET]) table[code] &= ~PLAIN_TEXT;
  for (const code of [LESS, AMPERSAND, QUOTE, APOSTROPHE]) table[code] &= ~PLAIN_VALUE;
  return table;
}

export const isHighSurrogate = (code: number): boolean => code >= 0xd800 && code <= 0xdbff;
export const isLowSurrogate = (code: number): boolean => code >= 0xdc00 && code <= 0xdfff;
export const isQuote = (code: number): boolean => code === QUOTE || code === APOSTROPHE;

/** [2] Char: what a character reference may name. */
export function isReferable(code: number, version: Version): boolean {
  if (code < 0x20) return version === '1.1' ? code > 0 : code === TAB || code === LF || code === CR;
  return code <= 0xd7ff || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

function hasClass(codePoint: number, flag: number): boolean {
  return codePoint > 0xffff ? codePoint <= 0xeffff : (classesOf('1.0')[codePoint] & flag) !== 0;
}

/** [7] Nmtoken */
export function isNameToken(text: string): boolean {
  for (const character of text) if (!hasClass(character.codePointAt(0)!, NAME)) return false;
  return text !== '';
}

/** [5] Name */
export function isName(text: string): boolean {
  return isNameToken(text) && hasClass(text.codePointAt(0)!, NAME_START);
}

/** Namespaces [7] QName, for text that is known to be a Name. */
export function isQualifiedName(name: string): boolean {
  const colon = name.indexOf(':');
  if (colon < 0) return true;
  const local = name.slice(colon + 1);
  return colon > 0 && !local.includes(':') && isName(local);
}

/** §2.11 */
export function normaliseLineEnds(text: string, dialect: Dialect): string {
  if (dialect === '1.1') return text.replace(/\r[\n\u0085]?|[\u0085\u2028]/g, '\n');
  return dialect === '1.0' && text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function codePointLabel(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** A copy that does not keep the text it was cut from alive, as an engine's substring may. */
export function detached(text: string): string {
  return text.length < 13 ? text : (' ' + text).slice(1);
}

/**
 * A text that was added up from pieces keeps each as an object, for ten times the memory, until it is first read. Adding
 * up and then reading is faster than `join`.
 */
export function inOnePiece(text: string): string {
  // A match has effects, so the optimiser cannot leave it out.
  /(?:)/.test(text);
  return text;
}

/** The start of a text, for a row that has room for no more. */
export function clipped(text: string, length = 160): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
