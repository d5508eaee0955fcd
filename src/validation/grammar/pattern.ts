/** What may stand inside an element. XSD, RELAX NG and DTDs are all read into these patterns, which are RELAX NG's with counts. */
import type { Place } from '../../xml/text/source.ts';
import type { QualifiedName } from '../schema-element.ts';
import type { ValueType } from './value-type.ts';

export interface NameClass {
  /** Those that it names outright. */
  readonly names: readonly QualifiedName[];
  readonly includes: (name: QualifiedName) => boolean;
  /** For a wildcard: namespaces that a name could be taken from. */
  readonly namespaces?: readonly string[];
}

export const sameName = (one: QualifiedName, other: QualifiedName): boolean =>
  one.local === other.local && one.uri === other.uri;

export const onlyName = (name: QualifiedName): NameClass => ({
  names: [name],
  includes: (each) => sameName(each, name),
});

export interface Declaration {
  readonly name: NameClass;
  readonly place?: Place | undefined;
  readonly documentation?: (() => string | undefined) | undefined;
  readonly typeName?: string | undefined;
  readonly defaultValue?: string | undefined;
}

/** What an element says of itself that decides its content. */
export interface Instance {
  readonly name: QualifiedName;
  readonly xsiType?: QualifiedName | undefined;
  readonly isNil?: boolean | undefined;
}

export interface ElementDeclaration extends Declaration {
  /** With its attributes. */
  readonly content: (instance: Instance) => Pattern;
  /** If its own type is abstract: one that `xsi:type` could name. */
  readonly neededType?: (() => QualifiedName | undefined) | undefined;
}

export interface AttributeDeclaration extends Declaration {
  readonly value: Pattern;
}

export interface Grammar {
  /** The root element. */
  readonly start: Pattern;
  /** A DTD does not: its names have no namespace, and their prefixes are part of them. */
  readonly knowsNamespaces: boolean;
  /** XSD lets any element have these. */
  readonly allowsXsi: boolean;
  /** By namespace, as the schema itself writes it. */
  readonly prefixes: ReadonlyMap<string, string>;
}

type Shape =
  | { readonly kind: 'empty' | 'never' | 'text' }
  | { readonly kind: 'data'; readonly type: ValueType }
  | { readonly kind: 'element'; readonly declaration: ElementDeclaration }
  | { readonly kind: 'attribute'; readonly declaration: AttributeDeclaration }
  | { readonly kind: 'choice' | 'group' | 'interleave'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'repeat'; readonly part: Pattern; readonly least: number; readonly most: number };

export type Pattern = Shape & {
  readonly id: number;
  /** Nothing more need come. */
  readonly mayEnd: boolean;
  readonly hasAttributes: boolean;
  /** What has been worked out from it, by a key of the asker's. */
  memory?: Map<string, unknown>;
};

let count = 0;

const made = (shape: Shape, mayEnd: boolean, hasAttributes = false): Pattern => ({
  ...shape,
  id: count++,
  mayEnd,
  hasAttributes,
});

export function remembered<Result>(pattern: Pattern, key: string, work: () => Result): Result {
  const memory = (pattern.memory ??= new Map());
  if (!memory.has(key)) memory.set(key, work());
  return memory.get(key) as Result;
}

export const EMPTY = made({ kind: 'empty' }, true);
export const NEVER = made({ kind: 'never' }, false);
export const TEXT = made({ kind: 'text' }, true);

export const data = (type: ValueType): Pattern => made({ kind: 'data', type }, false);
export const element = (declaration: ElementDeclaration): Pattern => made({ kind: 'element', declaration }, false);
export const attribute = (declaration: AttributeDeclaration): Pattern =>
  made({ kind: 'attribute', declaration }, false, true);

/** The same parts give the same object, so that a repeat comes back to a state whose steps are known. The newest part keeps it. */
function joined(kind: 'choice' | 'group' | 'interleave', parts: readonly Pattern[]): Pattern {
  if (parts.length === 1) return parts[0];
  const newest = parts.reduce((best, each) => (each.id > best.id ? each : best));
  const mayEnd = kind === 'choice' ? parts.some((each) => each.mayEnd) : parts.every((each) => each.mayEnd);
  return remembered(newest, `${kind} ${parts.map(({ id }) => id).join()}`, () =>
    made(
      { kind, parts },
      mayEnd,
      parts.some((each) => each.hasAttributes),
    ),
  );
}

export function choice(options: readonly Pattern[]): Pattern {
  const parts = new Set(options.flatMap((each) => (each.kind === 'choice' ? each.parts : each)));
  parts.delete(NEVER);
  return parts.size === 0 ? NEVER : joined('choice', [...parts]);
}

const together =
  (kind: 'group' | 'interleave') =>
  (members: readonly Pattern[]): Pattern => {
    const parts = members.flatMap((each) => (each.kind === kind ? each.parts : each === EMPTY ? [] : each));
    return parts.includes(NEVER) ? NEVER : parts.length === 0 ? EMPTY : joined(kind, parts);
  };

export const group = together('group');
export const interleave = together('interleave');

export function repeat(part: Pattern, least: number, most: number): Pattern {
  if (most === 0 || part === EMPTY || (part === NEVER && least === 0)) return EMPTY;
  if (part === NEVER || (least === 1 && most === 1)) return part;
  return remembered(part, `repeat ${least} ${most}`, () =>
    made({ kind: 'repeat', part, least, most }, least === 0 || part.mayEnd, part.hasAttributes),
  );
}

export const optional = (part: Pattern): Pattern => repeat(part, 0, 1);
export const anyNumberOf = (part: Pattern): Pattern => repeat(part, 0, Infinity);

const ANY_NAME: NameClass = { names: [], includes: () => true, namespaces: [''] };

/** Any attributes, text and elements. */
export const ANYTHING: Pattern = anyNumberOf(
  choice([attribute({ name: ANY_NAME, value: TEXT }), TEXT, element({ name: ANY_NAME, content: () => ANYTHING })]),
);
