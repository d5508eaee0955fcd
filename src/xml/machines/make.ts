/** Events that no parser made: how to build them, change them and read them. */
import type { Attribute, XmlEvent } from '../events/events.ts';
import { checkedValue, checkName, prefixOf } from '../nodes/rules.ts';
import { Scope, XML_NAMESPACE, XMLNS_NAMESPACE } from '../parse/scope.ts';
import type { ExpandedName } from '../parse/values.ts';
import { escapeAttribute } from '../text/escapes.ts';

export type Start = XmlEvent<'startElement'>;
/** Namespaces by prefix. '' is the default namespace. */
export type Prefixes = Readonly<Record<string, string>>;
/** A string is text. */
export type EventContent = XmlEvent | string | readonly EventContent[];

export const NOWHERE = { start: 0, end: 0, line: 0, column: 0 } as const;

export const isDeclaration = ({ uri }: Attribute): boolean => uri === XMLNS_NAMESPACE;
export const declaredPrefix = ({ prefix, localName }: Attribute): string => (prefix ? localName : '');

export function declarationsOf({ attributes }: Start): Map<string, string> {
  return new Map(attributes.filter(isDeclaration).map((each) => [declaredPrefix(each), each.value]));
}

/** A declaration that a writer leaves out where it would change nothing. */
export function declaration(prefix: string, value: string): Attribute {
  return { ...nameOf(prefix ? `xmlns:${prefix}` : 'xmlns', XMLNS_NAMESPACE), value, specified: false };
}

/** An element with the namespaces that it had from ancestors which it is losing. */
export function inheriting(start: Start, bindings: ReadonlyMap<string, string>): Start {
  if (bindings.size === 0) return start;
  const own = declarationsOf(start);
  const added = [...bindings].filter(([prefix]) => !own.has(prefix)).map((binding) => declaration(...binding));
  return { ...start, attributes: [...start.attributes, ...added] };
}

/** The namespaces in scope inside an element. */
export function scopeIn(start: Start, outer: Scope): Scope {
  if (!start.attributes.some(isDeclaration) && outer.uriOf(start.prefix) === start.uri) return outer;
  return new Scope(outer, declarationsOf(start).set(start.prefix, start.uri));
}

export function nameOf(name: string, uri: string): ExpandedName {
  const prefix = prefixOf(name);
  return { name, prefix, localName: prefix ? name.slice(prefix.length + 1) : name, uri };
}

export function attributeName(name: string, uriOf: (prefix: string) => string | undefined): ExpandedName {
  const prefix = prefixOf(name);
  if (name === 'xmlns' || prefix === 'xmlns') return nameOf(name, XMLNS_NAMESPACE);
  return nameOf(name, prefix === 'xml' ? XML_NAMESPACE : prefix && (uriOf(prefix) ?? ''));
}

export const lookUp = (prefixes: Prefixes, prefix: string): string | undefined =>
  Object.hasOwn(prefixes, prefix) ? prefixes[prefix] : undefined;

export function endOf({ name, prefix, localName, uri }: ExpandedName): XmlEvent<'endElement'> {
  return { type: 'endElement', ...NOWHERE, name, prefix, localName, uri };
}

export function flattened(content: EventContent): XmlEvent[] {
  return typeof content === 'string'
    ? [make.text(content)]
    : 'type' in content
      ? [content]
      : content.flatMap(flattened);
}

/** Makes events. A name's namespace comes from an `xmlns` attribute beside it, or else from `prefixes`. */
export const make = {
  start(name: string, attributes: Readonly<Record<string, string>> = {}, prefixes: Prefixes = {}): Start {
    checkName('element', name);
    const uriOf = (prefix: string) =>
      lookUp(attributes, prefix ? `xmlns:${prefix}` : 'xmlns') ?? lookUp(prefixes, prefix);
    const made = Object.entries(attributes).map(([key, value]) => {
      checkName('attribute', key);
      return { ...attributeName(key, uriOf), value: checkedValue('attribute', value), specified: true };
    });
    return { type: 'startElement', ...NOWHERE, ...nameOf(name, uriOf(prefixOf(name)) ?? ''), attributes: made };
  },
  end: (name: string, prefixes: Prefixes = {}): XmlEvent<'endElement'> =>
    endOf(nameOf(name, lookUp(prefixes, prefixOf(name)) ?? '')),
  text: (text: string): XmlEvent<'text'> => ({
    type: 'text',
    ...NOWHERE,
    text: checkedValue('text', text),
    ignorable: false,
  }),
  comment: (text: string): XmlEvent<'comment'> => ({
    type: 'comment',
    ...NOWHERE,
    text: checkedValue('comment', text),
  }),
  processingInstruction(target: string, data = ''): XmlEvent<'processingInstruction'> {
    checkName('processing-instruction', target);
    return { type: 'processingInstruction', ...NOWHERE, target, data: checkedValue('processing-instruction', data) };
  },
  /** The events of a whole element. */
  element(
    name: string,
    attributes: Readonly<Record<string, string>> = {},
    content: EventContent = [],
    prefixes: Prefixes = {},
  ): XmlEvent[] {
    const start = make.start(name, attributes, prefixes);
    return [start, ...flattened(content), endOf(start)];
  },
};

/** The event itself where nothing differs, so that it stays as it was written. */
export function withAttributes(start: Start, attributes: readonly Attribute[]): Start {
  const isSame =
    attributes.length === start.attributes.length && attributes.every((each, i) => each === start.attributes[i]);
  return isSame ? start : { ...start, attributes };
}

export function withValue(attribute: Attribute, value: string): Attribute {
  return value === attribute.value ? attribute : { ...attribute, value: checkedValue('attribute', value) };
}

export type Worded = XmlEvent<'text' | 'comment' | 'processingInstruction'>;

export const wordsOf = (event: Worded): string => (event.type === 'processingInstruction' ? event.data : event.text);

export function withWords(event: Worded, words: string): Worded {
  if (words === wordsOf(event)) return event;
  return event.type === 'processingInstruction'
    ? { ...event, data: checkedValue('processing-instruction', words) }
    : { ...event, text: checkedValue(event.type, words) };
}

export const textIn = (events: readonly XmlEvent[]): string =>
  events.reduce((text, event) => (event.type === 'text' ? text + event.text : text), '');

/** An event on one line, for people to read. */
export function eventText(event: XmlEvent): string {
  switch (event.type) {
    case 'startElement':
      return `<${[event.name, ...event.attributes.map(({ name, value }) => `${name}="${escapeAttribute(value)}"`)].join(' ')}>`;
    case 'endElement':
      return `</${event.name}>`;
    case 'text':
      return JSON.stringify(event.text);
    case 'diagnostic':
      return `${event.diagnostic.severity}: ${event.diagnostic.message}`;
    default: {
      const { type, start: _start, end: _end, line: _line, column: _column, ...data } = event;
      const values = Object.values(data).filter((value) => typeof value === 'string');
      return [type, ...values.map((value) => JSON.stringify(value))].join(' ');
    }
  }
}
