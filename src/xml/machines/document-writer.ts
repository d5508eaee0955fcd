import type { Dtd } from '../dtd/declarations.ts';
import type { XmlEvent } from '../events/events.ts';
import { checkName } from '../nodes/rules.ts';
import { INCLUDED } from '../parse/includer.ts';
import { Scope } from '../parse/scope.ts';
import { Kind } from '../syntax/tokens.ts';
import { quoted } from '../text/wording.ts';
import { openedTag, REFERS_TO_ENTITY, Speller, TextJoin } from '../write/spelling.ts';
import type { Start } from './make.ts';
import { type DocumentInfo, documentInfoOf, type EventOrigin, originOf } from './origin.ts';
import { declarationText, doctypeParts, markupText } from './prolog-text.ts';
import { attributesToWrite, isSettled, tagHead, writable } from './start-tag.ts';

/** Gets each piece of text, and the event that it stands for. */
export type PieceSink = (text: string, event: XmlEvent) => void;

const isIntact = (event: XmlEvent) => originOf(event)?.event === event;

/** Included content is always written out, and so is an entity that holds some. */
const startsInclusion = (event: XmlEvent) => event.type === 'startEntity' && event.name === INCLUDED;

function follows(event: XmlEvent, before: XmlEvent): boolean {
  const [origin, last] = [originOf(event), originOf(before)];
  return origin?.event === event && origin.documentInfo === last?.documentInfo && origin.index === last.index + 1;
}

/** Turns one document's events into text. It copies what is intact, and makes only what has changed. */
export class DocumentWriter {
  readonly documentInfo: DocumentInfo;
  private readonly speller: Speller;
  private readonly join = new TextJoin();
  private line = 0;
  private readonly open: { name: string; scope: Scope }[] = [];
  /** An empty tag or a new one, which stays open in case content comes. */
  private unfinished: { head: string; event: XmlEvent } | undefined;
  /** The events of a DOCTYPE, or of an entity for as long as they are intact. */
  private group: XmlEvent[] | undefined;
  private readonly defaults = new Map<string, Map<string, string | undefined>>();
  /** The document whose DOCTYPE was copied, so that its references mean the same here. */
  private declarer: DocumentInfo | undefined;
  private isInCdata = false;
  private checkedName: string | undefined;

  constructor(
    start: XmlEvent,
    private readonly sink: PieceSink,
  ) {
    this.documentInfo = documentInfoOf(start);
    this.speller = new Speller(this.documentInfo.encoding, this.documentInfo.lineEnd, () => this.line);
    this.put(originOf(start)?.raw ?? '', start);
  }

  /** For a piece of a document that will be read under its own DTD: its defaults and its references can stay implied. */
  assume(dtd: Dtd, events: readonly XmlEvent[]): void {
    const isExternal = (event: XmlEvent) =>
      event.type === 'startEntity' && dtd.entities.get(event.name)?.value === undefined;
    if (!events.some(isExternal)) this.declarer = this.documentInfo;
    for (const event of events) {
      const list =
        event.type === 'startElement' && !this.defaults.has(event.name) && dtd.attributeLists.get(event.name);
      if (list) this.defaults.set(event.name, new Map(list.defaulted.map(({ name, value }) => [name, value])));
    }
  }

  write(event: XmlEvent): void {
    const { group } = this;
    if (event.type === 'diagnostic') return;
    this.line = event.line;
    if (group?.[0].type === 'startDoctype') {
      group.push(event);
      if (event.type === 'endDoctype' || event.type === 'endDocument') this.doctype(group);
    } else if (group && follows(event, group.at(-1)!) && !startsInclusion(event)) {
      const { raw } = originOf(event)!;
      if (raw === undefined) return void group.push(event);
      this.group = undefined;
      // The group may have started inside an entity whose earlier part was changed. Then the reference is not its own.
      if (event.type === 'endEntity' && event.name === (group[0] as typeof event).name) this.put(raw, event);
      else for (const held of group) this.single(held);
    } else {
      this.group = undefined;
      for (const held of group ?? []) this.single(held);
      const isReference = event.type === 'startEntity' && isIntact(event) && documentInfoOf(event) === this.declarer;
      if (event.type === 'startDoctype' || (isReference && !startsInclusion(event))) this.group = [event];
      else this.single(event);
    }
  }

  private put(text: string, event: XmlEvent, isText = false): void {
    if (!text) return;
    this.openUnfinished();
    this.sink(text, event);
    if (!isText) this.join.end();
  }

  private openUnfinished(): void {
    const { unfinished } = this;
    this.unfinished = undefined;
    if (unfinished) this.sink(openedTag(unfinished.head), unfinished.event);
  }

  private made(text: string, kind: Kind, event: XmlEvent): string {
    return this.speller.markup(text, kind, this.copyable(event)?.raw);
  }

  /** The event's origin, if its text can stand in this document. */
  private copyable(event: XmlEvent): (EventOrigin & { raw: string }) | undefined {
    const origin = originOf(event);
    if (origin?.raw === undefined || origin.event.type !== event.type) return undefined;
    const { documentInfo } = origin;
    const isAlike =
      documentInfo === this.documentInfo ||
      (documentInfo.version === this.documentInfo.version && !documentInfo.format && !this.speller.isNarrow);
    return isAlike ? (origin as EventOrigin & { raw: string }) : undefined;
  }

  private copy(event: XmlEvent): string | undefined {
    return isIntact(event) ? this.copyable(event)?.raw : undefined;
  }

  private single(event: XmlEvent): void {
    if (this.isInCdata && event.type !== 'text') {
      this.isInCdata = false;
      this.put(']]>', event);
    }
    switch (event.type) {
      case 'text':
        return this.text(event);
      case 'stretch':
        return this.put(this.join.guarded(originOf(event)!.raw!), event, true);
      case 'startElement':
        return this.startElement(event);
      case 'endElement':
        return this.endElement(event);
      case 'startCdata':
        this.isInCdata = true;
        return this.put('<![CDATA[', event);
      case 'comment':
      case 'processingInstruction':
        return this.put(
          this.copy(event) ??
            this.made(markupText(event), event.type === 'comment' ? Kind.Comment : Kind.Instruction, event),
          event,
        );
      case 'declaration':
        return this.put(this.copy(event) ?? declarationText(event), event);
      case 'skippedEntity':
        return this.put(`&${event.name};`, event);
      case 'startDocument':
        throw new Error('A document starts inside another. Put a merger before the writer.');
      case 'endDocument':
        if (this.open.length > 0) throw new Error(`${quoted(`<${this.open.at(-1)!.name}>`)} was never ended.`);
    }
  }

  private doctype(events: readonly XmlEvent[]): void {
    this.group = undefined;
    const head = events[0] as XmlEvent<'startDoctype'>;
    const isWhole = isIntact(head) && events.every((event, index) => index === 0 || follows(event, events[index - 1]));
    const raw = isWhole ? this.copy(events.at(-1)!) : undefined;
    if (raw !== undefined) this.declarer = documentInfoOf(head);
    const kindOf = (part: string) => (/^<(!--|\?)/.test(part) ? Kind.Comment : Kind.MarkupDeclaration);
    const made = () => doctypeParts(head, events.slice(1)).map((part) => this.made(part, kindOf(part), head));
    this.put(raw ?? made().join(''), { ...head, end: events.at(-1)!.end });
    for (const event of events) {
      if (event.type !== 'attributeDeclaration') continue;
      const values = this.defaults.get(event.element) ?? new Map<string, string | undefined>();
      if (!values.has(event.name)) this.defaults.set(event.element, values.set(event.name, event.value));
    }
  }

  private text(event: XmlEvent<'text'>): void {
    const origin = this.copyable(event);
    const text =
      origin?.event.type === 'text' && origin.event.text === event.text && origin.isInCdata === this.isInCdata
        ? origin.raw
        : this.speller[this.isInCdata ? 'cdataBody' : 'text'](
            writable(event.text, this.documentInfo.version),
            origin?.raw,
          );
    this.put(this.join.guarded(text, this.isInCdata), event, true);
  }

  private startElement(event: Start): void {
    const { documentInfo } = this;
    const outer = this.open.at(-1)?.scope ?? Scope.ROOT;
    const defaults = this.defaults.get(event.name);
    const origin = this.copyable(event);
    const keepsReferences = origin?.documentInfo === this.declarer;
    const isEmpty = !origin || origin.raw.endsWith('/>');
    let [head, scope] = ['', outer];
    const parsed = origin?.event as Start | undefined;
    if (
      parsed?.attributes === event.attributes &&
      isSettled(event, outer, defaults) &&
      (keepsReferences || !REFERS_TO_ENTITY.test(origin!.raw))
    ) {
      const { raw } = origin!;
      const tag = parsed.name === event.name ? raw : `<${this.newName(event.name)}${raw.slice(1 + parsed.name.length)}`;
      if (!isEmpty) {
        this.open.push({ name: event.name, scope });
        return this.put(tag, event);
      }
      head = tag.slice(0, -2);
    } else {
      const needed = attributesToWrite(event, outer, defaults, documentInfo.namespaces);
      const model = origin && { raw: origin.raw, event: origin.event as Start };
      head = tagHead(event.name, needed.attributes, { model, keepsReferences, documentInfo, speller: this.speller });
      scope = needed.scope;
    }
    this.open.push({ name: event.name, scope });
    if (!isEmpty) return this.put(`${head}>`, event);
    this.openUnfinished();
    this.unfinished = { head, event };
    this.join.end();
  }

  private newName(name: string): string {
    if (name !== this.checkedName) checkName('element', name, this.documentInfo.namespaces);
    return this.speller.name((this.checkedName = name));
  }

  /** An element ends under the name that it started with, so a filter that renames one need change only its start. */
  private endElement(event: XmlEvent<'endElement'>): void {
    const name = this.open.pop()?.name;
    if (name === undefined) throw new Error(`${quoted(`</${event.name}>`)} ends no element.`);
    const { unfinished } = this;
    this.unfinished = undefined;
    if (unfinished) return this.put(`${unfinished.head}/>`, unfinished.event);
    const origin = this.copyable(event);
    if (origin?.raw[1] === '/' && (origin.event as typeof event).name === name) return this.put(origin.raw, event);
    const closing = origin?.raw.slice(2 + (origin.event as typeof event).name.length);
    this.put(`</${name}${closing || '>'}`, event);
  }
}
