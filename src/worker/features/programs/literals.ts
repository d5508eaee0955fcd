/** A user's text as a string of each language, in which none of it can be taken for code. */
import { unicodeEscape } from '../../../xml/text/escapes.ts';

/**
 * For Java and C#, whose compilers may not read their source as UTF-8. Java expands `\u` before it looks for a string's
 * end, so the quote, the backslash and line ends must have their short escapes, as they do in JSON.
 */
export const asciiString = (text: string): string => JSON.stringify(text).replace(/[^ -~]/g, unicodeEscape);

/** For Python and JavaScript. What cannot be seen is escaped. */
export const unicodeString = (text: string): string =>
  JSON.stringify(text).replace(/[\x7f-\xa0\xad\u200b-\u200f\u2028-\u202f\u2060-\u2069\ufeff]/g, unicodeEscape);

const octalEscapes = (text: string) =>
  Array.from(new TextEncoder().encode(text), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');

/** For a POSIX shell. A terminal would obey a control character in a paste, so printf makes those. */
export function shellWord(text: string): string {
  if (/^[\w./:@-][\w./:@=-]*$/.test(text)) return text;
  const quoted = text.replaceAll("'", String.raw`'\''`);
  return `'${quoted.replace(/[^\P{Cc}\n]+/gu, (controls) => `'"$(printf '${octalEscapes(controls)}')"'`)}'`;
}
