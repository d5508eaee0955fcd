/**
 * Values between XPath 3.1 and JavaScript. Fontoxpath loses types as it hands them over: a date becomes a `Date` without
 * its zone, and a duration an inner object. So the library's `describe` spells them out, and its `revive` reads them back.
 */
import { type AnyNode, markupOf } from './nodes.ts';
import { BUILT_IN_PREFIXES } from './syntax-tree.ts';

type Atomic = ['atomic', type: string, text: string];

/** A value that is no node. */
export type Described =
  | Atomic
  | ['map', ...[key: Atomic, value: unknown[]][]]
  | ['array', ...unknown[][]]
  | ['function', namespace: string, name: string, arity: number];

export const isDescribed = (value: unknown): value is Described => Array.isArray(value);

/** The first that fits is a value's type. Whatever fits none is some kind of string. */
// prettier-ignore
export const TYPES = [
  'untypedAtomic', 'boolean', 'integer', 'decimal', 'double', 'float', 'dateTime', 'date', 'time', 'dayTimeDuration',
  'yearMonthDuration', 'duration', 'gYearMonth', 'gYear', 'gMonthDay', 'gMonth', 'gDay', 'hexBinary', 'base64Binary', 'QName',
];

/** Fontoxpath keeps seconds as doubles, which shows in its strings. */
export function atomicText([, type, text]: Atomic): string {
  if (!/duration$/i.test(type)) return text;
  return text.replace(/\d+\.\d{10,}(?=S)/, (seconds) => String(Number(Number(seconds).toFixed(9))));
}

function literal(type: string, text: string): string {
  if (type === 'string' || type === 'untypedAtomic') return `"${text.replaceAll('"', '""')}"`;
  if (type === 'boolean') return `${text}()`;
  return ['integer', 'decimal', 'double', 'float'].includes(type) && /\d/.test(text) ? text : `xs:${type}("${text}")`;
}

function functionName(namespace: string, name: string): string {
  if (!name) return '(anonymous-function)';
  const prefix = Object.keys(BUILT_IN_PREFIXES).find((each) => BUILT_IN_PREFIXES[each] === namespace);
  return prefix ? `${prefix}:${name}` : `Q{${namespace}}${name}`;
}

const sequenceText = (items: unknown[]) =>
  items.length === 1 ? itemText(items[0]) : `(${items.map(itemText).join(', ')})`;

function itemText(item: unknown): string {
  if (!isDescribed(item)) return markupOf(item as AnyNode);
  switch (item[0]) {
    case 'atomic':
      return literal(item[1], atomicText(item));
    case 'map': {
      const [, ...entries] = item;
      return `map{${entries.map(([key, items]) => `${itemText(key)}: ${sequenceText(items)}`).join(', ')}}`;
    }
    case 'array': {
      const [, ...members] = item;
      return `[${members.map(sequenceText).join(', ')}]`;
    }
    case 'function':
      return `${functionName(item[1], item[2])}#${item[3]}`;
  }
}

/** An atomic value as its string. A map, an array or a function as XQuery writes it, with the types of what it holds. */
export const valueText = (value: Described): string => (value[0] === 'atomic' ? atomicText(value) : itemText(value));
