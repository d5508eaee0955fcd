/** The core function library, §4. Characters are code points. */
import { XML_NAMESPACE } from '../parse/scope.ts';
import { ordered } from './axes.ts';
import type { Item, Model } from './model.ts';
import { isNodeSet, toNumber, toText, type Value } from './values.ts';

export interface Focus {
  readonly item: Item;
  readonly position: number;
  readonly size: number;
}

export interface Call extends Focus {
  readonly model: Model;
}

interface Types {
  string: string;
  number: number;
  boolean: boolean;
  nodes: readonly Item[];
  any: Value;
}

export type Type = keyof Types;

export interface CoreFunction {
  readonly parameters: readonly Type[];
  readonly result: Type;
  /** `context`: the last argument defaults to the context node. `optional`: it may be left out. `many`: it may repeat. */
  readonly last?: 'context' | 'optional' | 'many' | undefined;
  readonly run: (call: Call, ...args: never[]) => Value;
}

export function define<const Parameters extends readonly Type[], Result extends Type>(
  parameters: Parameters,
  result: Result,
  run: (call: Call, ...args: { [Index in keyof Parameters]: Types[Parameters[Index]] }) => Types[Result],
  last?: CoreFunction['last'],
): CoreFunction {
  return { parameters, result, last, run: run as unknown as CoreFunction['run'] };
}

const words = (text: string) => text.split(/[ \t\r\n]+/).filter(Boolean);

const naming = (part: 'name' | 'localName' | 'uri') =>
  define(['nodes'], 'string', ({ model }, items) => (items.length > 0 ? model.name(items[0])[part] : ''), 'context');

function substring(text: string, start: number, length: number | undefined): string {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  return end > Math.max(first, 1)
    ? Array.from(text)
        .slice(Math.max(first, 1) - 1, end - 1)
        .join('')
    : '';
}

function translate(text: string, from: string, to: string): string {
  const replacements = Array.from(to);
  const map = new Map(Array.from(from, (character, i) => [character, replacements[i] ?? ''] as const).toReversed());
  return Array.from(text, (character) => map.get(character) ?? character).join('');
}

function languageOf({ model, item }: Call): string | undefined {
  const walk = model.ownedWalk(
    'attribute',
    { type: 'name', prefix: 'xml', local: 'lang', start: 0, end: 0 },
    XML_NAMESPACE,
  );
  const found: Item[] = [];
  for (let at = item; at > 0; at = model.parent(at)) {
    walk(at, found, 1);
    if (found.length > 0) return model.value(found[0]).toLowerCase();
  }
  return undefined;
}

function elementsById({ model, item: near }: Call, value: Value): Item[] {
  const texts = isNodeSet(value) ? value.map((item) => model.value(item)) : [toText(model, value)];
  return ordered(texts.flatMap(words).flatMap((id) => model.elementById(id, near) ?? []));
}

export const FUNCTIONS: ReadonlyMap<string, CoreFunction> = new Map(
  Object.entries({
    last: define([], 'number', ({ size }) => size),
    position: define([], 'number', ({ position }) => position),
    count: define(['nodes'], 'number', (_, items) => items.length),
    id: define(['any'], 'nodes', elementsById),
    'local-name': naming('localName'),
    'namespace-uri': naming('uri'),
    name: naming('name'),

    string: define(['string'], 'string', (_, text) => text, 'context'),
    concat: define(['string', 'string'], 'string', (_, ...texts) => texts.join(''), 'many'),
    'starts-with': define(['string', 'string'], 'boolean', (_, text, start) => text.startsWith(start)),
    contains: define(['string', 'string'], 'boolean', (_, text, part) => text.includes(part)),
    'substring-before': define(['string', 'string'], 'string', (_, text, part) =>
      text.slice(0, Math.max(0, text.indexOf(part))),
    ),
    'substring-after': define(['string', 'string'], 'string', (_, text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substring: define(
      ['string', 'number', 'number'],
      'string',
      (_, text, start, length) => substring(text, start, length),
      'optional',
    ),
    'string-length': define(
      ['string'],
      'number',
      (_, text) => text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0),
      'context',
    ),
    'normalize-space': define(['string'], 'string', (_, text) => words(text).join(' '), 'context'),
    translate: define(['string', 'string', 'string'], 'string', (_, text, from, to) => translate(text, from, to)),

    boolean: define(['boolean'], 'boolean', (_, value) => value),
    not: define(['boolean'], 'boolean', (_, value) => !value),
    true: define([], 'boolean', () => true),
    false: define([], 'boolean', () => false),
    lang: define(['string'], 'boolean', (call, wanted) => {
      const language = languageOf(call);
      return language !== undefined && `${language}-`.startsWith(`${wanted.toLowerCase()}-`);
    }),

    number: define(['number'], 'number', (_, value) => value, 'context'),
    sum: define(['nodes'], 'number', ({ model }, items) =>
      items.reduce((sum, item) => sum + toNumber(model, [item]), 0),
    ),
    floor: define(['number'], 'number', (_, value) => Math.floor(value)),
    ceiling: define(['number'], 'number', (_, value) => Math.ceil(value)),
    round: define(['number'], 'number', (_, value) => Math.round(value)),
  }),
);
