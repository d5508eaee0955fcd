/** What a recogniser is given, and what it proposes. */
import type { Code } from '../diagnostics/catalogue.ts';
import type { Diagnostic, Fix } from '../diagnostics/diagnostic.ts';
import type { Span } from '../text/edits.ts';
import { lastAtMost } from '../text/lines.ts';
import type { Tree } from '../tree/tree.ts';

/** What a reading costs before its losses are counted. An error as the parser reads it costs 1. */
export const [SURE, LIKELY, POSSIBLE] = [0.6, 0.85, 1.1];

/** The price of a reading that wins even if it leaves as many errors. */
export const EVEN = -0.3;

/** A reading that wins or loses by less than this has a rival. */
export const CLOSE = 0.25;

/** One way to understand a broken text. It holds if its first fix leaves less behind than any other way does. */
export interface Reading extends Span {
  readonly code: Code;
  readonly message: string;
  readonly fixes: readonly Fix[];
  readonly price: number;
  /** What it takes out is known to be no part of the document. */
  readonly dropsNoise?: boolean;
}

/** It looks for damage to a whole paste. It is asked about every broken text, so it must say no quickly. */
export type DamageRecogniser = (
  text: string,
  errors: readonly Diagnostic[],
  /** Whether other damage has been taken off this text. */
  isUnderOther: boolean,
) => Reading | undefined;

export type SlipRecogniser = (scene: Scene) => Iterable<Reading>;

export type Match = RegExpExecArray & Span;

/** How far from an error its cause is looked for. */
const REACH = 2000;

/** A broken text, as the parser has read it. */
export class Scene {
  readonly text: string;
  /** Whether there is a DOCTYPE or a part of a DTD near the errors. */
  readonly hasDeclarations: boolean;
  private readonly windows: { start: number; end: number }[] = [];

  constructor(
    readonly tree: Tree,
    readonly errors: readonly Diagnostic[],
  ) {
    this.text = tree.source.text;
    const places = errors.flatMap((error) => [error, ...error.related]).map(({ start }) => start);
    for (const at of places.toSorted((a, b) => a - b)) {
      const last = this.windows.at(-1);
      if (last && at - REACH <= last.end) last.end = at + REACH;
      else this.windows.push({ start: Math.max(0, at - REACH), end: at + REACH });
    }
    this.hasDeclarations = this.windows.some(({ start, end }) =>
      /<!(?:DOCTYPE|ELEMENT|ATTLIST|ENTITY)/.test(this.text.slice(Math.max(0, start - REACH), end)),
    );
  }

  /** The matches of a global pattern near the errors, with their spans in the whole text. */
  *near(pattern: RegExp): Generator<Match> {
    for (const { start, end } of this.windows)
      for (const match of this.text.slice(start, end).matchAll(pattern))
        yield Object.assign(match, { start: start + match.index, end: start + match.index + match[0].length });
  }

  before = (at: number, length = REACH): string => this.text.slice(Math.max(0, at - length), at);
  after = (at: number, length = REACH): string => this.text.slice(at, at + length);

  /** Whether an error starts in this span. */
  hasErrorIn({ start, end }: Span): boolean {
    const last = lastAtMost(this.errors.length, end - 1, (index) => this.errors[index].start);
    return last >= 0 && this.errors[last].start >= start;
  }

  /** Whether the parser has met this name of an element or an attribute. */
  knows = (name: string): boolean => this.tree.reading.names.find(name) !== undefined;

  /** Whether a tag has been opened before this offset and not closed, leaving aside the inside of a value. */
  isInTag(at: number): boolean {
    const before = this.before(at);
    return /^<[\p{L}_](?:[^<>"']|"[^"<]*"|'[^'<]*')*$/u.test(before.slice(before.lastIndexOf('<')));
  }
}

/** Patterns that the recognisers share. A name is taken a little more narrowly than XML takes it. */
export const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.:-]*`;
export const MARKUP = /<(?:[?!]|\\?\/?[\p{L}_])/u;
export const pattern = (parts: TemplateStringsArray, ...values: string[]): RegExp =>
  new RegExp(String.raw(parts, ...values), 'gmu');
