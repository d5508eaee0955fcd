import type { Colour } from '../../../protocol/rows.ts';
import type { EventType, XmlEvent } from '../../../xml/events/events.ts';
import { clipped } from '../../../xml/text/characters.ts';

export const COLOURS: Record<EventType, Colour> = {
  startDocument: 'meta',
  endDocument: 'meta',
  declaration: 'meta',
  startDoctype: 'meta',
  endDoctype: 'meta',
  elementDeclaration: 'meta',
  attributeDeclaration: 'meta',
  entityDeclaration: 'meta',
  notationDeclaration: 'meta',
  startPrefixMapping: 'value',
  endPrefixMapping: 'value',
  startElement: 'tag',
  endElement: 'tag',
  text: 'text',
  startCdata: 'cdata',
  endCdata: 'cdata',
  comment: 'comment',
  processingInstruction: 'meta',
  startEntity: 'entity',
  endEntity: 'entity',
  skippedEntity: 'entity',
  diagnostic: 'error',
  stretch: 'text',
};

export function describe(event: XmlEvent): string {
  if (event.type === 'text') return event.text;
  if (event.type === 'diagnostic') return event.diagnostic.code;
  if (event.type === 'endElement') return event.name;
  if (event.type === 'startElement')
    return [event.name, ...event.attributes.slice(0, 20).map(({ name, value }) => `${name}="${clipped(value)}"`)].join(
      ' ',
    );
  if (event.type === 'startPrefixMapping' || event.type === 'endPrefixMapping')
    return `${event.prefix || '(default)'} ${'uri' in event ? event.uri : ''}`.trim();
  const { type: _type, start: _start, end: _end, line: _line, column: _column, ...data } = event;
  return Object.entries(data)
    .flatMap(([key, value]) => (typeof value === 'string' ? [clipped(value)] : value === true ? [key] : []))
    .join(' ');
}

/** 1 for an event that opens something, and -1 for one that closes it. */
export const nestingOf = ({ type }: XmlEvent): number =>
  !/^(start|end)(Element|Entity|Cdata|Doctype)/.test(type) ? 0 : type.startsWith('end') ? -1 : 1;
