import { codePointLabel } from '../text/characters.ts';
import type { Edit, Span } from '../text/edits.ts';
import type { Position } from '../text/lines.ts';
import type { Place } from '../text/source.ts';
import type { Code } from './catalogue.ts';

export type Severity = 'error' | 'warning' | 'info';

/** One way to mend a problem. Its edits apply together, to the text that the diagnostic is in. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** Present where a sensible person could have meant something else. */
  readonly guess?: true;
}

export interface Location extends Span, Position {
  /** Present when the place is in an external DTD or entity, and not in the document. */
  readonly uri?: string;
}

export interface Diagnostic extends Location {
  readonly code: Code;
  readonly severity: Severity;
  /** Plain text. Markup that it quotes stands between backticks. */
  readonly message: string;
  /** The part of the standard that applies, such as "XML 1.0 §2.4". */
  readonly rule: string;
  readonly related: readonly (Location & { readonly message: string })[];
  /** The likeliest first. */
  readonly fixes: readonly Fix[];
  /** For a problem with bytes: the encoding that they are likely to be in. */
  readonly suggestedEncoding?: string;
  /** For an external file that was not read: its absolute URI. */
  readonly unreadUri?: string;
}

/** A diagnostic as its finder states it, before it has a line and a column. */
export interface Problem extends Span, Pick<Diagnostic, 'code' | 'message' | 'suggestedEncoding' | 'unreadUri'> {
  readonly fixes?: readonly Fix[];
  readonly related?: readonly { readonly message: string; readonly place: Place }[];
}

/** Stands for a fatal error that comes after too many others to be shown. It is only counted, since wording it takes most of its time. */
export const UNWORDED: Problem = { code: 'malformed-tag', message: '', start: 0, end: 0 };

export const fix = (title: string, ...edits: Edit[]): Fix => ({ title, edits });

/** Marks fixes as guesses: a close rival reading exists, or the first of them invents or drops content. */
export const guessed = (fixes: readonly Fix[], isGuess = true): Fix[] =>
  fixes.map((each) => (isGuess ? { title: each.title, edits: each.edits, guess: true } : each));

export const withRivals = (fixes: readonly Fix[], rivals: readonly Fix[]): Fix[] =>
  guessed([...fixes, ...rivals.filter((rival) => fixes.every(({ title }) => title !== rival.title))]);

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

/** Whether the input was no text at all, so that there is nothing to write out or to search. */
export const isBinary = (diagnostics: readonly Diagnostic[]): boolean => diagnostics[0]?.code === 'binary-file';
