/** Events as a script sees them, and the way back. Nothing that comes out of the sandbox is trusted to be well made. */
import type { Attribute, XmlEvent } from '../events/events.ts';
import {
  attributeName,
  endOf,
  lookUp,
  make,
  nameOf,
  type Prefixes,
  scopeIn,
  type Start,
  withAttributes,
  withValue,
  withWords,
} from '../machines/make.ts';
import { renamedAttribute } from '../machines/origin.ts';
import { checkedValue, checkName, prefixOf } from '../nodes/rules.ts';
import type { Scope } from '../parse/scope.ts';
import { quoted } from '../text/wording.ts';

/** An event's id, or its fields as the script has changed or made them. */
export type Returned = number | Readonly<Record<string, unknown>>;

/** How many events are remembered. One that a script holds for longer than this loses its spelling. */
const REMEMBERED = 100_000;

export class EventRegistry {
  private recent = new Map<unknown, XmlEvent>();
  private older = new Map<unknown, XmlEvent>();
  private count = 0;

  idOf(event: XmlEvent): number {
    this.recent.set(++this.count, event);
    return this.count;
  }

  outgoing(event: XmlEvent): object {
    const { start: _start, end: _end, ...fields } = event;
    const attributes =
      event.type === 'startElement' ? event.attributes.map((each, id) => ({ ...each, id })) : undefined;
    return { ...fields, attributes, id: this.idOf(event) };
  }

  eventWith(id: unknown): XmlEvent | undefined {
    return this.recent.get(id) ?? this.older.get(id);
  }

  /** To be called between batches. */
  forget(): void {
    if (this.recent.size > REMEMBERED) [this.older, this.recent] = [this.recent, new Map()];
  }
}

function textOf(value: unknown, what: string): string {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return String(value);
  throw new Error(`The script made an event whose ${what} is not a string.`);
}

/** Makes real events of what a script returns, and sees that they nest. */
export class Receiver {
  private readonly open: { start: Start; outer: Scope }[] = [];

  constructor(
    private readonly registry: EventRegistry,
    private readonly prefixes: Prefixes,
    private scope: Scope,
  ) {}

  take(returned: Returned): XmlEvent {
    let event = typeof returned === 'number' ? this.registry.eventWith(returned) : this.made(returned);
    if (!event) throw new Error('The script passed on an event that it was never given.');
    if (event.type === 'startElement') {
      this.open.push({ start: event, outer: this.scope });
      this.scope = scopeIn(event, this.scope);
    } else if (event.type === 'endElement') {
      const open = this.open.pop();
      if (!open) throw new Error(`The script emitted ${quoted(`</${event.name}>`)} where no element is open.`);
      const { name, prefix, localName, uri } = open.start;
      if (name !== event.name || uri !== event.uri) event = { ...event, name, prefix, localName, uri };
      this.scope = open.outer;
    }
    return event;
  }

  finish(): void {
    const name = this.open.at(-1)?.start.name;
    if (name)
      throw new Error(
        `The script started ${quoted(`<${name}>`)} and never ended it. A filter that drops an element's end must drop its start too.`,
      );
  }

  private made(fields: Exclude<Returned, number>): XmlEvent {
    const known = this.registry.eventWith(fields.id);
    const old = known?.type === fields.type ? known : undefined;
    switch (fields.type) {
      case 'startElement':
        return this.start(fields, old as Start | undefined);
      case 'endElement':
        return old ?? endOf(nameOf(textOf(fields.name, 'name'), ''));
      case 'text':
      case 'comment':
        return old
          ? withWords(old as XmlEvent<'text'>, textOf(fields.text, 'text'))
          : make[fields.type](textOf(fields.text, 'text'));
      case 'processingInstruction': {
        const made = make.processingInstruction(textOf(fields.target, 'target'), textOf(fields.data, 'data'));
        return old?.type === made.type && old.target === made.target ? withWords(old, made.data) : made;
      }
      default:
        if (old) return old;
        throw new Error(`A script cannot make an event of type ${quoted(String(fields.type))}.`);
    }
  }

  private start(fields: Exclude<Returned, number>, old: Start | undefined): Start {
    const given = fields.attributes ?? [];
    const list = (
      Array.isArray(given) ? given : Object.entries(given).map(([name, value]) => ({ name, value: value as unknown }))
    ) as Record<string, unknown>[];
    const pairs = list.map((each) => ({
      id: each?.id,
      name: textOf(each?.name, 'attribute name'),
      value: textOf(each?.value, 'attribute value'),
    }));
    const uriOf = (prefix: string) =>
      pairs.find(({ name }) => name === (prefix ? `xmlns:${prefix}` : 'xmlns'))?.value ??
      (this.scope.uriOf(prefix) || (lookUp(this.prefixes, prefix) ?? ''));
    const attributes = pairs.map(({ id, name, value }): Attribute => {
      const before = old?.attributes.find((each) => each.name === name);
      if (before) return withValue(before, value);
      checkName('attribute', name);
      const made = { ...attributeName(name, uriOf), value: checkedValue('attribute', value), specified: true };
      return typeof id === 'number' && old?.attributes[id] ? renamedAttribute(old.attributes[id], made) : made;
    });
    const name = textOf(fields.name, 'name');
    if (name === old?.name) return withAttributes(old, attributes);
    return { ...make.start(name), ...old, ...nameOf(name, uriOf(prefixOf(name))), attributes };
  }
}
