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

/** Whether the input was no text at all, so that there is nothing to write out or to search. */
export const isBinary = (diagnostics: readonly Diagnostic[]): boolean => diagnostics[0]?.code === 'binary-file';
