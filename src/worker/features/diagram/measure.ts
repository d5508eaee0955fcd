import { clipped, codePointLabel } from '../../../xml/text/characters.ts';
/** The diagram's text is monospaced, so it can be measured here, in columns, without a page. */

/** The width of one column, in pixels. */
export const COLUMN = 7.2;

const WIDE = /[\u1100-\u115f\u2e80-\ud7ff\uf900-\ufaff\uff00-\uff60]/;
const PICTURE = /\p{Emoji_Presentation}|[\u{20000}-\u{3ffff}]/u;

const columnsOfCharacter = (character: string) =>
  character < '\u1100' ? 1 : PICTURE.test(character) ? 2.2 : WIDE.test(character) ? 1.7 : 1;

export function columnsOf(text: string): number {
  let columns = 0;
  for (const character of text) columns += columnsOfCharacter(character);
  return columns;
}

/** It can be broken into lines: it has spaces, or is in a script that needs none. */
export const isProse = (text: string): boolean => text.includes(' ') || WIDE.test(text);

/** The longest start of a text that fits. */
export function startOf(text: string, columns: number): string {
  let [end, used] = [0, 0];
  for (const character of text) {
    used += columnsOfCharacter(character);
    if (used > columns + 0.01) break;
    end += character.length;
  }
  return text.slice(0, end);
}

export const fitted = (text: string, columns: number): string =>
  startOf(text, columns) === text ? text : `${startOf(text, columns - 1).trimEnd()}…`;

/** Identifiers and addresses tend to start alike, so a value without spaces keeps its end and loses its middle. */
export function fittedValue(text: string, columns: number): string {
  if (columnsOf(text) <= columns || columns < 12 || /[^!-~]/.test(text)) return fitted(text, columns);
  const start = Math.floor(columns * 0.4);
  return `${text.slice(0, start)}…${text.slice(start + 1 - Math.floor(columns))}`;
}

/** Spells out the characters that would be invisible, or would turn the text around. */
export const visible = (text: string): string =>
  text.replace(
    /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\ufffe\uffff]/gu,
    (character) => `‹${codePointLabel(character.codePointAt(0)!)}›`,
  );

/** How much of a value is read. No row has room for more. */
export const LONGEST_VALUE = 2000;

export const oneLine = (text: string): string =>
  visible(
    clipped(text, LONGEST_VALUE)
      .replace(/[ \t\r\n]+/g, ' ')
      .replace(/^ | $/g, ''),
  );
