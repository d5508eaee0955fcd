import type { Handler, XmlEvent } from '../events/events.ts';
import { EventMaker } from './event-maker.ts';
import type { ParseOptions } from './options.ts';
import { Parser, type Verdict } from './parser.ts';
import { NO_SINK } from './sink.ts';

export type Chunk = string | Uint8Array;

/** A whole input, or its chunks: an array, a generator, a Node stream or a Web stream. */
export type ChunkSource = Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Chunk>;

export interface PushOptions<State> extends ParseOptions {
  /** Given to each of the handler's methods after the event. */
  readonly state?: State;
}

export interface PushParser {
  /** Parses as far as this chunk allows. Returns false once the parse has stopped, so that the caller can too. */
  write(chunk: Chunk): boolean;
  end(): Verdict;
}

/** Chunks are parsed in pieces of this size, so that one huge chunk does not make a huge window. */
const PIECE = 1 << 16;

export function* piecesOf(chunk: Chunk): Generator<Chunk> {
  if (!(chunk?.length > PIECE)) return yield chunk;
  for (let at = 0; at < chunk.length; at += PIECE) {
    yield typeof chunk === 'string' ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE);
  }
}

export async function* chunksOf(source: ChunkSource): AsyncGenerator<Chunk> {
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return yield source;
  if (!('getReader' in source)) return yield* source;
  // Not every browser can iterate over a stream.
  const reader = source.getReader();
  try {
    for (let read; !(read = await reader.read()).done;) yield read.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

/** `stepper` does the parser's work: the parser itself, or whatever makes its events. */
export function pushTo(parser: Parser, stepper: { step(): boolean } = parser): PushParser {
  return {
    write(chunk) {
      for (const piece of piecesOf(chunk)) {
        parser.write(piece);
        while (stepper.step());
      }
      return !parser.done;
    },
    end() {
      parser.end();
      while (stepper.step());
      return parser.verdict();
    },
  };
}

export async function feed(parser: PushParser, source: ChunkSource): Promise<Verdict> {
  for await (const chunk of chunksOf(source)) if (!parser.write(chunk)) break;
  return parser.end();
}

/** A parser that is fed chunks of text or of bytes, and calls the handler as it goes. */
export function createPushParser<State = undefined>(
  handler: Handler<State> = {},
  options: PushOptions<State> = {},
): PushParser {
  let isStopped = false;
  const deliver = (event: XmlEvent) => {
    const method = handler[event.type] as ((event: XmlEvent, state?: State) => unknown) | undefined;
    if (!isStopped && method?.call(handler, event, options.state) === 'stop')
      isStopped = parser.reporter.stopped = true;
  };
  // With no one to hear them, events are not made at all.
  const isDeaf = Object.getPrototypeOf(handler) === Object.prototype && Object.keys(handler).length === 0;
  const stepper = isDeaf ? new Parser(options, NO_SINK) : new EventMaker(options, deliver);
  const parser: Parser = stepper instanceof Parser ? stepper : stepper.parser;
  return pushTo(parser, stepper);
}

/** Feeds a whole stream to a handler. */
export async function parseStream<State = undefined>(
  source: ChunkSource,
  handler?: Handler<State>,
  options?: PushOptions<State>,
): Promise<Verdict> {
  return feed(createPushParser(handler, options), source);
}
