/**
 * How a changed tag or text is written. Edited nodes and filtered events both come here, so one edit has one spelling.
 * What is new follows the habits of what it replaces.
 */
import { type MarkedValue, UNREAD_MARK } from '../dtd/attribute-values.ts';
import type { Dtd } from '../dtd/declarations.ts';
import { Kind } from '../syntax/tokens.ts';
import { escapeAttribute, escapeText } from '../text/escapes.ts';
import type { Quote } from './options.ts';
import { Narrowing } from './output-encoding.ts';

/** A reference that means something only under its DTD. */
export const REFERS_TO_ENTITY = /&(?!#|(?:lt|gt|amp|quot|apos);)/;

/** Whether a value as written has a reference that this DTD expands. */
export const refersToDeclared = (written: string, dtd: Dtd | undefined): boolean =>
  !!dtd && [...written.matchAll(/&([^#;]+);/g)].some(([, name]) => dtd.entities.has(name));

/** A value between these quotes. A reference that was not read stays a reference, also when the rest has changed. */
export function spellValue({ value, marked }: MarkedValue, quote: Quote): string {
  const escaped = escapeAttribute(value, quote);
  if (!marked) return escaped;
  // One value can hold both `&e;` and `&amp;e;`. They are told apart by their order.
  const marks = new Map<string, string[]>();
  for (const [, mark, rest] of [...marked.matchAll(/([&\0])([^\s&;\0]+;)/g)].toReversed())
    (marks.get(rest) ?? marks.set(rest, []).get(rest)!).push(mark);
  return escaped.replace(/&amp;([^\s&;]+;)/g, (whole, rest: string) =>
    marks.get(rest)?.pop() === UNREAD_MARK ? `&${rest}` : whole,
  );
}

/** Keeps a text that has come to follow `tail` from making `]]>` with it, or one line end out of a CR and an LF. */
export function guardedAfter(tail: string, text: string, isInCdata = false): string {
  if (tail.endsWith(']') && (tail + text.slice(0, 2)).includes(']]>'))
    return text.replace('>', isInCdata ? ']]><![CDATA[>' : '&gt;');
  return tail.endsWith('\r') && text.startsWith('\n') ? `\n${text}` : text;
}

/** The same for a writer that goes from start to end. */
export class TextJoin {
  /** The end of the text written so far, if text was the last thing. */
  private tail = '';

  guarded(text: string, isInCdata = false): string {
    const safe = guardedAfter(this.tail, text, isInCdata);
    this.tail = safe.length > 1 ? safe.slice(-2) : (this.tail + safe).slice(-2);
    return safe;
  }

  /** Markup has come between. */
  end(): void {
    this.tail = '';
  }
}

/** An attribute as it stood in the tag that was parsed. */
export interface WrittenAttribute {
  /** The blanks before its name. */
  readonly gap: string;
  /** All that follows its name: the equals sign and the value with its quotes. */
  readonly rest: string;
}

export interface AttributeToSpell extends MarkedValue {
  readonly name: string;
  /** Which of the written attributes it was, or -1 if it is new. */
  readonly place: number;
  /** Whether its value can be copied as it was written. */
  readonly isAsWritten: boolean;
}

export class Speller {
  private readonly narrowing: Narrowing | undefined;

  /** `line` tells where the writer has come to, for an error. */
  constructor(
    encoding: string,
    private readonly lineEnd: string,
    private readonly line: () => number,
  ) {
    this.narrowing = encoding.startsWith('utf-') ? undefined : new Narrowing(encoding, {});
  }

  /** Whether the encoding lacks some characters, so that text from elsewhere cannot simply be copied. */
  get isNarrow(): boolean {
    return !!this.narrowing;
  }

  private fitted(text: string, kind: Kind): string {
    return this.narrowing?.fit(text, kind, this.line) ?? text;
  }

  /** `old` is how the thing that it replaces was written, here and below. */
  markup(text: string, kind: Kind, old = ''): string {
    return this.fitted(text.replaceAll('\n', /\r\n?|\n/.exec(old)?.[0] ?? this.lineEnd), kind);
  }

  text(text: string, old = ''): string {
    const escaped = escapeText(text);
    return this.markup(old.includes('>') ? escaped.replace(/(?<!\]\])&gt;/g, '>') : escaped, Kind.Text, old);
  }

  /** What stands between `<![CDATA[` and `]]>`. The section is interrupted for whatever it cannot hold. */
  cdataBody(text: string, old = ''): string {
    const body = text
      .replaceAll(']]>', ']]]]><![CDATA[>')
      .replace(/[^\P{Cc}\t\n]|\u2028/gu, (character) => `]]>${escapeText(character)}<![CDATA[`);
    return this.markup(`<![CDATA[${body}`, Kind.Cdata, old).slice('<![CDATA['.length);
  }

  value(value: MarkedValue, quote: Quote): string {
    return this.fitted(spellValue(value, quote), Kind.Text);
  }

  name(name: string): string {
    return this.fitted(name, Kind.EndTag);
  }

  /** A tag's attributes, each with the blanks before it. A new one follows the habits of the last written one. */
  attributes(attributes: readonly AttributeToSpell[], written: readonly WrittenAttribute[]): string {
    // The spacing belongs to the places, so that it stays where attributes change their order.
    const places = attributes.flatMap(({ place }) => (place < 0 ? [] : place)).toSorted((a, b) => b - a);
    const spelled = attributes.map((attribute) => {
      const { place, isAsWritten } = attribute;
      const head = (written.at(place < 0 ? -1 : places.pop()!)?.gap || ' ') + this.name(attribute.name);
      const { rest = '' } = written.at(place) ?? {};
      if (isAsWritten) return head + rest;
      const [, equals = '=', quote = '"'] = /^([^"'=]*=[^"']*)(["'])[^]*\2$/.exec(rest) ?? [];
      const value = this.value(attribute, quote as Quote);
      return `${head}${place < 0 ? '=' : equals}${quote}${value}${quote}`;
    });
    return spelled.join('');
  }
}

/** Ends what was an empty tag and now has content. The blanks that stood before its `/>` go with that. */
export const openedTag = (head: string): string => `${head.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '')}>`;
