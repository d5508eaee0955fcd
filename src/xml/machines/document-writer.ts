import { quoted } from '../diagnostics/diagnostic.ts';
import type { XmlEvent } from '../events/events.ts';
import { Scope } from '../parse/scope.ts';
import { Kind } from '../syntax/tokens.ts';
import { escapeText } from '../text/escapes.ts';
import { Narrowing } from '../write/output-encoding.ts';
import type { Start } from './make.ts';
import { type Home, homeOf, type Origin, originOf } from './origin.ts';
import { declarationText, doctypeParts, markupText } from './prolog-text.ts';
import { attributesToWrite, isSettled, REFERS_TO_ENTITY, tagHead, writable } from './start-tag.ts';

/** Gets each piece of text, and the event that it stands for. */
export type PieceSink = (text: string, event: XmlEvent) => void;

const isIntact = (event: XmlEvent) => originOf(event)?.event === event;

function follows(event: XmlEvent, before: XmlEvent): boolean {
  const [origin, last] = [originOf(event), originOf(before)];
  return origin?.event === event && origin.home === last?.home && origin.index === last.index + 1;
}

/** Turns one document's events into text. It copies what is intact, and makes only what has changed. */
export class DocumentWriter {
  readonly home: Home;
  private readonly narrowing: Narrowing | undefined;
  private readonly open: { name: string; scope: Scope }[] = [];
  /** An empty tag or a new one, which stays open in case content comes. */
  private unfinished: { head: string; event: XmlEvent } | undefined;
  /** The events of a DOCTYPE, or of an entity for as long as they are intact. */
  private group: XmlEvent[] | undefined;
  private readonly defaults = new Map<string, Map<string, string | undefined>>();
  /** The home whose DOCTYPE was copied, so that its references mean the same here. */
  private declarer: Home | undefined;
  private isInCdata = false;
  /** The end of the text written so far, if text was the last thing. */
  private tail = '';

  constructor(
    start: XmlEvent,
    private readonly sink: PieceSink,
  ) {
    this.home = homeOf(start);
    this.narrowing = this.home.encoding.startsWith('utf-') ? undefined : new Narrowing(this.home.encoding, {});
    this.put(originOf(start)?.raw ?? '', start);
  }

  write(event: XmlEvent): void {
    const { group } = this;
    if (event.type === 'diagnostic') return;
    if (group?.[0].type === 'startDoctype') {
      group.push(event);
      if (event.type === 'endDoctype' || event.type === 'endDocument') this.doctype(group);
    } else if (group && follows(event, group.at(-1)!)) {
      const { raw } = originOf(event)!;
      if (raw === undefined) return void group.push(event);
      this.group = undefined;
      this.put(raw, event);
    } else {
      this.group = undefined;
      for (const held of group ?? []) this.single(held);
      const isReference = event.type === 'startEntity' && isIntact(event) && homeOf(event) === this.declarer;
      if (event.type === 'startDoctype' || isReference) this.group = [event];
      else this.single(event);
    }
  }

  private put(text: string, event: XmlEvent): void {
    if (!text) return;
    const { unfinished } = this;
    this.unfinished = undefined;
    if (unfinished) this.sink(`${unfinished.head}>`, unfinished.event);
    this.sink(text, event);
    this.tail = '';
  }

  private fitted(text: string, kind: Kind, event: XmlEvent): string {
    return this.narrowing?.fit(text, kind, () => event.line) ?? text;
  }

  private made(text: string, kind: Kind, event: XmlEvent): string {
    const lineEnd = /\r\n?|\n/.exec(this.copyable(event)?.raw ?? '')?.[0] ?? this.home.lineEnd;
    return this.fitted(text.replaceAll('\n', lineEnd), kind, event);
  }

  /** The event's origin, if its text can stand in this document. */
  private copyable(event: XmlEvent): (Origin & { raw: string }) | undefined {
    const origin = originOf(event);
    if (origin?.raw === undefined || origin.event.type !== event.type) return undefined;
    const { home } = origin;
    const isAlike = home === this.home || (home.version === this.home.version && !home.format && !this.narrowing);
    return isAlike ? (origin as Origin & { raw: string }) : undefined;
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
    if (raw !== undefined) this.declarer = homeOf(head);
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
    let text =
      origin?.event.type === 'text' && origin.event.text === event.text && origin.isInCdata === this.isInCdata
        ? origin.raw
        : this.spell(event, origin?.raw);
    const { tail } = this;
    // Texts that have come to touch must not make `]]>`, or one line end out of a CR and an LF.
    if (tail.endsWith(']') && (tail + text.slice(0, 2)).includes(']]>'))
      text = text.replace('>', this.isInCdata ? ']]><![CDATA[>' : '&gt;');
    if (tail.endsWith('\r') && text.startsWith('\n')) text = `\n${text}`;
    this.put(text, event);
    this.tail = text.length > 1 ? text.slice(-2) : (tail + text).slice(-2);
  }

  private spell(event: XmlEvent<'text'>, raw = ''): string {
    const text = writable(event.text, this.home.version);
    if (!this.isInCdata) {
      const escaped = escapeText(text);
      return this.made(raw.includes('>') ? escaped.replace(/(?<!\]\])&gt;/g, '>') : escaped, Kind.Text, event);
    }
    const body = text
      .replaceAll(']]>', ']]]]><![CDATA[>')
      .replace(/[^\P{Cc}\t\n]|\u2028/gu, (character) => `]]>${escapeText(character)}<![CDATA[`);
    return this.made(`<![CDATA[${body}`, Kind.Cdata, event).slice('<![CDATA['.length);
  }

  private startElement(event: Start): void {
    const { home } = this;
    const outer = this.open.at(-1)?.scope ?? Scope.ROOT;
    const defaults = this.defaults.get(event.name);
    const origin = this.copyable(event);
    const keepsReferences = origin?.home === this.declarer;
    const isEmpty = !origin || origin.raw.endsWith('/>');
    let [head, scope] = ['', outer];
    if (
      origin?.event === event &&
      isSettled(event, outer, defaults) &&
      (keepsReferences || !REFERS_TO_ENTITY.test(origin.raw))
    ) {
      head = origin.raw.slice(0, isEmpty ? -2 : -1);
    } else {
      const needed = attributesToWrite(event, outer, defaults, home.namespaces);
      const model = origin && { raw: origin.raw, event: origin.event as Start };
      head = this.fitted(
        tagHead(event.name, needed.attributes, { model, keepsReferences, home }),
        Kind.StartTag,
        event,
      );
      scope = needed.scope;
    }
    this.open.push({ name: event.name, scope });
    if (!isEmpty) return this.put(`${head}>`, event);
    if (this.unfinished) this.sink(`${this.unfinished.head}>`, this.unfinished.event);
    this.unfinished = { head, event };
    this.tail = '';
  }

  /** An element ends under the name that it started with, so a filter that renames one need change only its start. */
  private endElement(event: XmlEvent<'endElement'>): void {
    const name = this.open.pop()?.name;
    if (name === undefined) throw new Error(`${quoted(`</${event.name}>`)} ends no element.`);
    const { unfinished } = this;
    this.unfinished = undefined;
    if (unfinished) return this.put(`${unfinished.head}/>`, unfinished.event);
    const origin = this.copyable(event);
    const closing = origin?.raw.slice(2 + (origin.event as typeof event).name.length);
    this.put(`</${name}${closing || '>'}`, event);
  }
}
