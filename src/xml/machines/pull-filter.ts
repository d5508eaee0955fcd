import type { EventType, XmlEvent } from '../events/events.ts';
import { prefixOf } from '../nodes/rules.ts';
import { Filter } from './filter.ts';
import { type EventContent, flattened, lookUp, make, nameOf, type Prefixes, type Start } from './make.ts';
import { seeker } from './seeking.ts';

/** Waits for events. Use it with `yield*`. */
export type Pull<Value> = Generator<void, Value, void>;

/** What a pull filter's function works with. Its names use the filter's own prefixes, whatever the document's are. */
export class PullStream {
  /** @internal */
  waiting: XmlEvent | undefined;
  /** @internal */
  isOver = false;
  private readonly open: Start[] = [];

  /** @internal */
  constructor(
    private readonly emit: (event: XmlEvent) => void,
    private readonly prefixes: Prefixes,
  ) {}

  /** The next event, which stays the next. Undefined at the end of the document. */
  *peek(): Pull<XmlEvent | undefined> {
    while (!this.waiting && !this.isOver) yield;
    return this.waiting;
  }

  *get(): Pull<XmlEvent | undefined> {
    const event = yield* this.peek();
    this.waiting = undefined;
    if (event?.type === 'startElement') this.open.push(event);
    else if (event?.type === 'endElement') this.open.pop();
    return event;
  }

  /** Passes events on up to the next element that the path matches, and gets its start. */
  *advanceTo(path: string): Pull<Start | undefined> {
    const isMatch = seeker(path, this.prefixes, this.open);
    for (let event; (event = yield* this.get());) {
      if (isMatch(event)) return event;
      this.emit(event);
    }
    return undefined;
  }

  put(...content: EventContent[]): void {
    for (const event of flattened(content)) this.emit(event);
  }

  is<Type extends EventType>(
    event: XmlEvent | undefined,
    type: Type,
    name?: string,
  ): event is XmlEvent & { type: Type } {
    if (event?.type !== type || name === undefined) return event?.type === type;
    const prefix = prefixOf(name);
    const uri = lookUp(this.prefixes, prefix);
    if (prefix && uri === undefined) throw new Error(`The prefix "${prefix}" is not in the filter's namespaces.`);
    return 'localName' in event && event.localName === nameOf(name, '').localName && event.uri === (uri ?? '');
  }

  element(name: string, attributes: Readonly<Record<string, string>> = {}, ...content: EventContent[]): XmlEvent[] {
    return make.element(name, attributes, content, this.prefixes);
  }
}

class PullFilter<Result> extends Filter<Result | undefined> {
  override name = 'pullFilter';
  private running: { stream: PullStream; body: Pull<Result> } | undefined;
  private returned: Result | undefined;

  constructor(
    private readonly body: (stream: PullStream) => Pull<Result>,
    private readonly prefixes: Prefixes,
  ) {
    super();
  }

  override get result(): Result | undefined {
    return this.returned;
  }

  protected override take(event: XmlEvent): void {
    if (event.type === 'startDocument') {
      this.emit(event);
      const stream = new PullStream((each) => this.emit(each), this.prefixes);
      this.running = { stream, body: this.body(stream) };
      return;
    }
    if (!this.running) return this.emit(event);
    const { stream, body } = this.running;
    if (event.type === 'endDocument') stream.isOver = true;
    else stream.waiting = event;
    let step = body.next();
    while (!step.done && (stream.waiting || stream.isOver)) step = body.next();
    if (!step.done) return;
    [this.running, this.returned] = [undefined, step.value];
    if (stream.waiting || stream.isOver) this.emit(event);
  }
}

/**
 * A filter as a generator function, which is called for each document and gets the events between its start and end.
 * Whatever it leaves unread goes on unchanged, and what it returns is the result.
 */
export function pullFilter<Result>(
  body: (stream: PullStream) => Pull<Result>,
  namespaces: Prefixes = {},
): Filter<Result | undefined> {
  return new PullFilter(body, namespaces);
}
