import { isReferable } from './characters.ts';

/** §4.6 */
export const PREDEFINED: ReadonlyMap<string, string> = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['apos', "'"],
  ['quot', '"'],
]);

const NAMED = new Map(Array.from(PREDEFINED, ([name, character]) => [character, `&${name};`]));

const escape = (character: string) => NAMED.get(character) ?? `&#${character.charCodeAt(0)};`;

/** Text as character data. Controls become references, so that it reads the same as XML 1.0 and as XML 1.1. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\u2028]|[^\P{Cc}\t\n]/gu, escape);
}

/** Text as an attribute value between these quotes. */
export function escapeAttribute(text: string, quote: '"' | "'" = '"'): string {
  return text.replace(quote === '"' ? /[&<"\u2028\p{Cc}]/gu : /[&<'\u2028\p{Cc}]/gu, escape);
}

/** Replaces character references and the five predefined entities, once. All else stays as it is. */
export function unescapeText(text: string): string {
  return text.replace(
    /&(?:#x([0-9a-fA-F]+)|#([0-9]+)|(\w+));/g,
    (written, hex?: string, decimal?: string, name?: string) => {
      if (name) return PREDEFINED.get(name) ?? written;
      const code = hex ? parseInt(hex, 16) : Number(decimal);
      return isReferable(code, '1.1') ? String.fromCodePoint(code) : written;
    },
  );
}

/** A `]]>` in the text is split over two sections. */
export const asCdata = (text: string): string => `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;

/** A pattern that matches just this text. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Text as an XPath expression. XPath 1.0 cannot escape a quote, so a text with both kinds is joined from parts. */
export function xpathLiteral(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}

/** One UTF-16 unit, as JSON and most languages escape it. */
export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
