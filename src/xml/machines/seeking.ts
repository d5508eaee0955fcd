/** Paths for whoever pulls events: on to the next match. */
import type { XmlEvent } from '../events/events.ts';
import type { AsyncReader, Reader } from '../parse/pull.ts';
import { quoted } from '../text/wording.ts';
import { isPositional } from '../xpath/analysis.ts';
import { XPathError } from '../xpath/syntax.ts';
import type { Prefixes, Start } from './make.ts';
import { Marker } from './marker.ts';
import { type Hop, Path } from './path.ts';

const countsSiblings = (hop: Hop | undefined): boolean =>
  !!hop && (hop.step.predicates.some(isPositional) || countsSiblings(hop.next));

/** A test of each event that follows, inside these open elements: does it start a matching element, or one with a matching attribute? */
export function seeker(
  text: string,
  namespaces: Prefixes,
  open: readonly Start[],
): (event: XmlEvent) => event is Start {
  const path = new Path(text, { namespaces, isPattern: true });
  if (path.holds !== 'nothing' || path.hops!.some(countsSiblings))
    throw new XPathError(
      `${quoted(text)} needs more than names and attributes, and those are all that a pull stream has at hand.`,
      0,
      text.length,
    );
  let found: unknown;
  const marker = new Marker([path], { node: (unit, hits) => (found = hits.length > 0 && unit), other() {} });
  for (const start of open) marker.push(start);
  return (event): event is Start => {
    if (event.type === 'startElement' || event.type === 'endElement') marker.push(event);
    return found === event;
  };
}

/** Reads on to the start of the next element that the path matches, or that has an attribute which it matches. */
export function advanceToMatch(reader: Reader, path: string, namespaces?: Prefixes): Start | undefined;
export function advanceToMatch(reader: AsyncReader, path: string, namespaces?: Prefixes): Promise<Start | undefined>;
export function advanceToMatch(reader: Reader | AsyncReader, path: string, namespaces: Prefixes = {}) {
  const isMatch = seeker(path, namespaces, reader.openElements);
  if (Symbol.iterator in reader) {
    for (let event; (event = reader.next());) if (isMatch(event)) return event;
    return undefined;
  }
  return (async () => {
    for (let event; (event = await reader.next());) if (isMatch(event)) return event;
    return undefined;
  })();
}
