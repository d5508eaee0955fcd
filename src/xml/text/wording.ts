/** The small parts of messages. */
import { codePointLabel } from './characters.ts';

/** Quotes the user's text in a message: short, on one line, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  if (text.length <= 60 && !/[^ -_a-~]/.test(text)) return `\`${text}\``;
  const short = text.length > 60 ? `${text.slice(0, 57)}…` : text;
  const visible = short
    .replace(/[\t\r\n]+ */g, ' ')
    .replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (character) => `‹${codePointLabel(character.codePointAt(0)!)}›`);
  return `\`${visible.replaceAll('`', 'ˋ')}\``;
}

/** "a, b or c", cut short when there are many. */
export function listed(items: readonly string[], conjunction = 'or'): string {
  if (items.length > 8) return `${items.slice(0, 7).join(', ')} ${conjunction} ${items.length - 7} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export const grouped = (count: number): string =>
  Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en-US');

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : plural}`;

export const fixTitle = ({ title, guess }: { readonly title: string; readonly guess?: true | undefined }): string =>
  guess ? `${title} (a guess)` : title;
