import type { EventType, XmlEvent } from '../events/events.ts';
import { EventMaker } from './event-maker.ts';
import type { ParseOptions } from './options.ts';
import type { Verdict } from './parser.ts';
import { type Chunk, chunksOf, type ChunkSource, piecesOf } from './push.ts';

/** A step of reading. It pauses whenever it needs another chunk, so that one body serves both readers. */
type PullTask<Result> = Generator<void, Result, Chunk | undefined>;

class Puller {
  readonly path: XmlEvent<'startElement'>[] = [];
  private readonly maker: EventMaker;
  private queue: XmlEvent[] = [];
  private index = 0;
  private current: XmlEvent | undefined;
  private pieces: Iterator<Chunk> | undefined;

  constructor(options: ParseOptions) {
    this.maker = new EventMaker(options, (event) => this.queue.push(event));
  }

  get openElements(): XmlEvent<'startElement'>[] {
    return this.current?.type === 'endElement' ? this.path.slice(0, -1) : [...this.path];
  }

  get verdict(): Verdict {
    return this.maker.parser.verdict();
  }

  *peek(): PullTask<XmlEvent | undefined> {
    const { maker } = this;
    while (this.index === this.queue.length) {
      this.queue = [];
      this.index = 0;
      if (maker.step() || this.queue.length > 0) continue;
      if (maker.parser.done) return undefined;
      const piece = this.pieces?.next();
      if (piece && !piece.done) maker.parser.write(piece.value);
      else {
        const chunk = yield;
        if (chunk === undefined) maker.parser.end();
        else this.pieces = piecesOf(chunk);
      }
    }
    return this.queue[this.index];
  }

  *next(): PullTask<XmlEvent | undefined> {
    const event = this.queue.at(this.index) ?? (yield* this.peek());
    if (event) this.index++;
    if (this.current?.type === 'endElement') this.path.pop();
    if (event?.type === 'startElement') this.path.push(event);
    return (this.current = event);
  }

  *advanceTo<Type extends EventType>(type: Type, name: string | undefined): PullTask<XmlEvent<Type> | undefined> {
    for (let event; (event = yield* this.next());) {
      if (event.type !== type) continue;
      const expanded = 'localName' in event ? `{${event.uri}}${event.localName}` : undefined;
      const written = 'name' in event ? event.name : 'target' in event ? event.target : undefined;
      if (name === undefined || name === written || name === expanded) return event as XmlEvent<Type>;
    }
    return undefined;
  }

  /** Reads to the end of the innermost open element. */
  private *finishElement(visit?: (event: XmlEvent) => void): PullTask<void> {
    const depth = this.path.length - (this.current?.type === 'endElement' ? 1 : 0);
    if (depth === 0) throw new Error('No element is open. Advance to a startElement event first.');
    for (let event; (event = yield* this.next());) {
      visit?.(event);
      if (event.type === 'endElement' && this.path.length === depth) return;
    }
  }

  skipElement(): PullTask<void> {
    return this.finishElement();
  }

  *readElement(): PullTask<XmlEvent[]> {
    if (this.current?.type !== 'startElement')
      throw new Error('readElement() must directly follow a startElement event.');
    const events: XmlEvent[] = [this.current];
    yield* this.finishElement((event) => events.push(event));
    return events;
  }

  *readText(): PullTask<string> {
    let text = '';
    yield* this.finishElement((event) => (text += event.type === 'text' ? event.text : ''));
    return text;
  }
}

type Result<Value, IsAsync> = IsAsync extends true ? Promise<Value> : Value;

interface Pulling<IsAsync> {
  /** The names of the open elements. At its start and end events, an element counts as open. */
  readonly path: readonly string[];
  /** The starts of the elements that the next event is inside, or ends. */
  readonly openElements: readonly XmlEvent<'startElement'>[];
  /** The verdict on what has been parsed so far. */
  readonly verdict: Verdict;
  /** The next event, or undefined after the last. */
  next(): Result<XmlEvent | undefined, IsAsync>;
  peek(): Result<XmlEvent | undefined, IsAsync>;
  /** Reads on to the next event of this type and, if given, this name: as written, or as `{uri}localName`. */
  advanceTo<Type extends EventType>(type: Type, name?: string): Result<XmlEvent<Type> | undefined, IsAsync>;
  /** Passes the rest of the innermost open element, its end included. */
  skipElement(): Result<void, IsAsync>;
  /** Right after a `startElement`: all of that element's events, from its start to its end. */
  readElement(): Result<XmlEvent[], IsAsync>;
  /** Passes the rest of the innermost open element, and gives all the text in it. */
  readText(): Result<string, IsAsync>;
}

export interface Reader extends Pulling<false>, Iterable<XmlEvent> {}

export interface AsyncReader extends Pulling<true>, AsyncIterable<XmlEvent> {
  /** Lets go of the source before its end. Leaving a `for await` loop does the same. */
  close(): Promise<void>;
}

function face<IsAsync>(
  puller: Puller,
  run: <Value>(reading: PullTask<Value>) => Result<Value, IsAsync>,
): Pulling<IsAsync> {
  return {
    get path() {
      return puller.path.map(({ name }) => name);
    },
    get openElements() {
      return puller.openElements;
    },
    get verdict() {
      return puller.verdict;
    },
    next: () => run(puller.next()),
    peek: () => run(puller.peek()),
    advanceTo: (type, name) => run(puller.advanceTo(type, name)),
    skipElement: () => run(puller.skipElement()),
    readElement: () => run(puller.readElement()),
    readText: () => run(puller.readText()),
  };
}

/** A parser that gives events when asked, from a whole input or from its chunks. */
export function createReader(source: Chunk | Iterable<Chunk>, options: ParseOptions = {}): Reader {
  const chunks = (typeof source === 'string' || ArrayBuffer.isView(source) ? [source] : source)[Symbol.iterator]();
  const reader = face<false>(new Puller(options), (reading) => {
    let step = reading.next();
    while (!step.done) step = reading.next(chunks.next().value as Chunk | undefined);
    return step.value;
  });
  return Object.assign(reader, {
    *[Symbol.iterator]() {
      for (let event; (event = reader.next());) yield event;
    },
  });
}

/** The same for a stream. Await each call before making the next. */
export function createAsyncReader(source: ChunkSource, options: ParseOptions = {}): AsyncReader {
  const chunks = chunksOf(source);
  const reader = face<true>(new Puller(options), async (reading) => {
    let step = reading.next();
    while (!step.done) step = reading.next((await chunks.next()).value as Chunk | undefined);
    return step.value;
  });
  const close = async () => {
    await chunks.return(undefined);
  };
  return Object.assign(reader, {
    close,
    async *[Symbol.asyncIterator]() {
      try {
        for (let event; (event = await reader.next());) yield event;
      } finally {
        await close();
      }
    },
  });
}
