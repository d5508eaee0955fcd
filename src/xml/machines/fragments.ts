/** Between a piece of a stream and its text, with the namespaces that are in scope around it. */
import type { XmlEvent } from '../events/events.ts';
import type { Scope } from '../parse/scope.ts';
import { DocumentWriter } from './document-writer.ts';
import { MachineError } from './filter.ts';
import { declaration, make, NOWHERE, type Start } from './make.ts';
import { type Home, setOrigin } from './origin.ts';
import { eventsOf } from './run.ts';
import { type Whereabouts, whereaboutsOf } from './source.ts';

/** The text of some events inside an element that declares what is in scope. Text that is given goes in as it is. */
export function wrapped(content: readonly XmlEvent[] | string, scope: Scope, home: Home): string {
  const bindings = [...scope.bindings()];
  const start: Start = {
    ...make.start('fragment'),
    uri: scope.uriOf(''),
    attributes: bindings.map((each) => declaration(...each)),
  };
  const first: XmlEvent = { type: 'startDocument', ...NOWHERE };
  setOrigin({ event: first, home: { ...home, encoding: 'utf-8' }, index: -1, raw: '', isInCdata: false });
  let text = home.version === '1.0' ? '' : `<?xml version="${home.version}"?>`;
  const writer = new DocumentWriter(first, (piece) => (text += piece));
  for (const event of [start, ...(typeof content === 'string' ? [] : content), make.end('fragment')])
    writer.write(event);
  return typeof content === 'string' ? `${text.slice(0, -2)}>${content}</fragment>` : text;
}

/** The events inside the element that `wrapped` made. Throws a `MachineError` if they are not well-balanced. */
export function unwrapped(text: string, { namespaces }: Home, at: Whereabouts): XmlEvent[] {
  const events = eventsOf(text, { namespaces, at: whereaboutsOf(at) }).filter(({ type }) => type !== 'diagnostic');
  return events.slice(events.findIndex(({ type }) => type === 'startElement') + 1, -2);
}

/** The same for a text of unknown make, with a reason that speaks of that text alone. */
export function chunkEvents(text: string, scope: Scope, home: Home, at: Whereabouts): XmlEvent[] | MachineError {
  try {
    eventsOf(text, { fragment: true, namespaces: false });
    return unwrapped(wrapped(text, scope, home), home, at);
  } catch (error) {
    if (error instanceof MachineError) return error;
    throw error;
  }
}
