/** The parser as the head of a machine. Its events cover the whole text, unless it is told to leave parts out, and each knows how it was written. */
import type { XmlEvent } from '../events/events.ts';
import { EventMaker } from '../parse/event-maker.ts';
import type { ParseOptions } from '../parse/options.ts';
import { type PushParser, pushTo } from '../parse/push.ts';
import type { Interest } from '../parse/skipping-sink.ts';
import { normaliseLineEnds } from '../text/characters.ts';
import { ownEncoding } from '../write/output-encoding.ts';
import { type DocumentInfo, setOrigin } from './origin.ts';

/** Where an event is said to be. */
export type EventPosition = Pick<XmlEvent, 'start' | 'end' | 'line' | 'column'>;

export const eventPositionOf = ({ start, end, line, column }: EventPosition): EventPosition => ({
  start,
  end,
  line,
  column,
});

export interface SourceOptions extends ParseOptions {
  /** For a text that was made on the way: every event is said to be here. */
  readonly at?: EventPosition | undefined;
  /** For text that has been decoded already: the encoding that it was in. */
  readonly decodedFrom?: string | undefined;
  /** For a piece that was written for another document, and so can be copied into it. */
  readonly documentInfo?: DocumentInfo | undefined;
  /** What the machine must see, if that is not everything. */
  readonly interest?: Interest | undefined;
}

class EventSource {
  readonly maker: EventMaker;
  private documentInfo: DocumentInfo | undefined;
  private first: XmlEvent | undefined;
  private index = 0;
  /** The offset up to which events have their text. */
  private covered = 0;
  /** Text after that offset which the parser's window has left. */
  private held = '';
  private nesting = 0;
  private depth = 0;
  private isInCdata = false;
  private lineEnd: string | undefined;

  constructor(
    private readonly options: SourceOptions,
    private readonly deliver: (event: XmlEvent) => void,
  ) {
    // An include is not written where it is read, so no stretch of the source could stand for it.
    const interest = options.includer ? undefined : options.interest;
    this.maker = new EventMaker(
      { ...options, ignorableWhitespace: true, mergeCdata: false },
      (event) => this.take(event),
      { interest },
    );
  }

  /** Whether the text between two events is left out, because nothing will copy it. */
  private get hasGaps(): boolean {
    return this.depth > 0 && this.options.interest?.needsStretches === false;
  }

  step(): boolean {
    const { source } = this.maker.parser;
    const { text, base } = source;
    const hasMore = this.maker.step();
    if (source.base === base) return hasMore;
    if (this.hasGaps) this.covered = Math.max(this.covered, source.base);
    if (this.covered < source.base) this.held += text.slice(Math.max(0, this.covered - base), source.base - base);
    this.lineEnd ??= /\r\n?|\n/.exec(text.slice(0, source.base - base))?.[0];
    return hasMore;
  }

  private textUpTo(end: number): string {
    if (end <= this.covered) return '';
    const { text, base } = this.maker.parser.source;
    const raw = this.held + text.slice(Math.max(0, this.covered - base), end - base);
    this.held = '';
    this.covered = end;
    return raw;
  }

  /** The start of the document waits for the first event after it, by when its version and encoding are known. */
  private begin(): void {
    const { source, driver, settings } = this.maker.parser;
    this.lineEnd ??= /\r\n|\r(?=[^])|\n/.exec(source.text)?.[0];
    this.documentInfo = this.options.documentInfo ?? {
      dtd: () => driver.dtd,
      version: driver.version,
      encoding: this.options.decodedFrom ?? ownEncoding({ source, reading: driver }),
      namespaces: settings.namespaces,
      lineEnd: this.lineEnd ?? '\n',
    };
    const hasMark = (this.held || source.text).startsWith('\ufeff');
    this.send(this.first!, hasMark ? '\ufeff' : '');
    if (hasMark) [this.covered, this.held] = [1, this.held.slice(1)];
  }

  private take(event: XmlEvent): void {
    const { type } = event;
    if (type === 'startDocument') return void (this.first = event);
    if (type === 'startPrefixMapping' || type === 'endPrefixMapping') return;
    if (type === 'diagnostic') return this.deliver(event);
    if (!this.documentInfo) this.begin();
    if (this.hasGaps) this.covered = Math.max(this.covered, event.start);
    else if (this.nesting === 0 && event.start > this.covered) this.sendBlanks(event);
    if (type === 'startElement') this.depth++;
    else if (type === 'endElement') this.depth--;
    if (type === 'startDoctype' || type === 'startEntity') this.nesting++;
    else if (type === 'endDoctype' || type === 'endEntity') this.nesting--;
    else if (type === 'startCdata' || type === 'endCdata') this.isInCdata = type === 'startCdata';
    this.send(event, this.nesting > 0 || this.hasGaps ? undefined : this.textUpTo(event.end));
  }

  /** Whitespace outside the root element is no event for a handler, but a machine must carry it. */
  private sendBlanks(next: XmlEvent): void {
    const { source } = this.maker.parser;
    const start = this.covered;
    const raw = this.textUpTo(next.start);
    const text = normaliseLineEnds(raw, source.dialect);
    this.send({ type: 'text', start, end: next.start, ...source.positionAt(start), text, ignorable: true }, raw);
  }

  private send(parsed: XmlEvent, raw: string | undefined): void {
    const event = this.options.at ? { ...parsed, ...this.options.at } : parsed;
    setOrigin({ event, documentInfo: this.documentInfo!, index: this.index++, raw, isInCdata: this.isInCdata });
    this.deliver(event);
  }
}

export function createSource(options: SourceOptions, deliver: (event: XmlEvent) => void): PushParser {
  const source = new EventSource(options, deliver);
  return pushTo(source.maker.parser, source);
}
