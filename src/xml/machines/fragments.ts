/** Between a piece of a stream and its text, with the context that is around it. */
import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Scope } from '../parse/scope.ts';
import { encodingLabel } from '../text/encodings.ts';
import { doctypeExcerpt } from '../write/dtd-excerpt.ts';
import { DocumentWriter } from './document-writer.ts';
import { MachineError } from './filter.ts';
import { declaration, make, NOWHERE, type Start } from './make.ts';
import { type DocumentInfo, setOrigin } from './origin.ts';
import { eventsOf } from './run.ts';
import { type EventPosition, eventPositionOf, type SourceOptions } from './source.ts';

const WRAPPER = 'fragment';

/** The text of some events inside an element that declares the namespaces in scope, and has these attributes. */
function inWrapper(
  events: readonly XmlEvent[],
  scope: Scope,
  inherited: readonly Attribute[],
  documentInfo: DocumentInfo,
): string {
  const start: Start = {
    ...make.start(WRAPPER),
    uri: scope.uriOf(''),
    attributes: [...Array.from(scope.bindings(), (each) => declaration(...each)), ...inherited],
  };
  const first: XmlEvent = { type: 'startDocument', ...NOWHERE };
  setOrigin({ event: first, documentInfo, index: -1, raw: '', isInCdata: false });
  let text = '';
  const writer = new DocumentWriter(first, (piece) => (text += piece));
  const dtd = documentInfo.dtd?.();
  if (dtd) writer.assume(dtd, events);
  for (const event of [start, ...events, make.end(WRAPPER)]) writer.write(event);
  return text;
}

/**
 * A document in which an element reads as it does in its place, and in which an edit is spelled as it would be there.
 * `inherited` are the `xml:` attributes of its ancestors.
 */
export function wrapped(
  events: readonly XmlEvent[],
  scope: Scope,
  inherited: readonly Attribute[],
  documentInfo: DocumentInfo,
): string {
  const body = inWrapper(events, scope, inherited, documentInfo);
  const encoding = documentInfo.encoding.startsWith('utf-')
    ? ''
    : ` encoding="${encodingLabel(documentInfo.encoding)}"`;
  return `<?xml version="${documentInfo.version}"${encoding}?>${documentInfo.lineEnd}${doctypeExcerpt(documentInfo.dtd?.(), body, true)}${body}`;
}

/** The events inside the wrapper. Throws a `MachineError` if they are not well-balanced. */
export function unwrapped(text: string, options: SourceOptions, at: EventPosition): XmlEvent[] {
  const events = eventsOf(text, { ...options, at: eventPositionOf(at) }).filter(({ type }) => type !== 'diagnostic');
  return events.slice(events.findIndex(({ type }) => type === 'startElement') + 1, -2);
}

/** The events of a text of unknown make, or a reason that speaks of that text alone. */
export function chunkEvents(
  text: string,
  scope: Scope,
  documentInfo: DocumentInfo,
  at: EventPosition,
): XmlEvent[] | MachineError {
  try {
    eventsOf(text, { fragment: true, namespaces: false });
    const head = inWrapper([], scope, [], { ...documentInfo, encoding: 'utf-8' }).slice(0, -2);
    const version = documentInfo.version === '1.0' ? '' : `<?xml version="${documentInfo.version}"?>`;
    return unwrapped(`${version}${head}>${text}</${WRAPPER}>`, { namespaces: documentInfo.namespaces }, at);
  } catch (error) {
    if (error instanceof MachineError) return error;
    throw error;
  }
}
