/** The stream at a joint, against the stream one step earlier. */
import type { EventChange, JointRow } from '../../../protocol/questions/pipeline.ts';
import type { XmlEvent } from '../../../xml/events/events.ts';
import { originOf } from '../../../xml/machines/origin.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { COLOURS, describe, nestingOf } from '../events/event-text.ts';

export const MOST_COMPARED = 50_000;

/** The first events at a joint. */
export class EventSample {
  readonly events: XmlEvent[] = [];
  isCut = false;

  readonly add = (event: XmlEvent): void => {
    if (this.events.length < MOST_COMPARED) this.events.push(event);
    else this.isCut = true;
  };
}

/** A copy that a step has changed keeps its origin, and so is known for the same event. */
const identityOf = (event: XmlEvent) => originOf(event)?.event ?? event;

export function changesBetween(before: EventSample, after: EventSample): JointRow[] {
  // Where one sample ends, the other's events have nothing to be compared with.
  const limit = Math.min(
    ...[before, after].map(
      ({ events, isCut }) => (isCut ? events.findLast(({ line }) => line > 0)?.start : undefined) ?? Infinity,
    ),
  );
  const [old, now] = [before, after].map(({ events }) => {
    const end = events.findIndex(({ start }) => start >= limit);
    return end < 0 ? events : events.slice(0, end);
  });
  const places = new Map<XmlEvent, number[]>();
  for (let index = old.length - 1; index >= 0; index--) {
    const identity = identityOf(old[index]);
    if (!places.has(identity)) places.set(identity, []);
    places.get(identity)!.push(index);
  }
  const sources = now.map((event) => {
    // A document's own start and end are made anew by some steps, and are no news.
    if (event.type.endsWith('Document') && !places.get(identityOf(event))?.length) {
      const twin = event.type === 'startDocument' ? old[0] : old.at(-1);
      if (twin?.type === event.type) return places.get(identityOf(twin))?.pop();
    }
    return places.get(identityOf(event))?.pop();
  });
  const kept = new Set(sources);
  const rows: JointRow[] = [];
  let [depth, next] = [0, 0];
  const add = (event: XmlEvent, change?: EventChange, was?: string) => {
    if (nestingOf(event) < 0) depth--;
    rows.push({
      label: event.type,
      colour: COLOURS[event.type],
      text: clipped(describe(event)),
      start: event.start,
      end: event.end,
      depth: Math.max(0, depth),
      change,
      was,
    });
    if (nestingOf(event) > 0) depth++;
  };
  const addDropped = (until: number) => {
    for (; next < old.length && (next < until || !kept.has(next)); next++)
      if (!kept.has(next)) add(old[next], 'dropped');
  };
  now.forEach((event, index) => {
    const source = sources[index];
    addDropped(source ?? 0);
    if (source === undefined) return add(event, 'added');
    next = Math.max(next, source + 1);
    const was = event === old[source] ? undefined : describe(old[source]);
    if (was === undefined || was === describe(event)) add(event);
    else add(event, 'changed', clipped(was));
  });
  addDropped(old.length);
  return rows;
}
