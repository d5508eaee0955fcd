import type { Handler, XmlEvent } from '../events/events.ts';
import { declarationsOf } from './make.ts';
import { type EventPosition, eventPositionOf } from './source.ts';

/** @internal How a recipe knows a filter. The `id` of its output is `output`. */
export interface StepLabel {
  readonly id: string;
  readonly text: string;
}

/** A run failed. The message names the stage, and the place in the source that it had come to. */
export class MachineError extends Error {
  override readonly name = 'MachineError';
  /** @internal The step of a recipe that the stage belongs to. */
  step: StepLabel | undefined;

  constructor(
    readonly stage: string,
    readonly reason: string,
    readonly position: EventPosition | undefined,
    options?: ErrorOptions,
  ) {
    super(`${stage}${position ? `, at line ${position.line}, column ${position.column}` : ''}: ${reason}`, options);
  }

  /** @internal */
  inStep(step: StepLabel | undefined): this {
    this.step = step;
    return this;
  }
}

type Method = ((event: XmlEvent) => unknown) | undefined;

/**
 * Takes events and passes events on. A subclass has a method for each type of event that it wants, named as in a
 * `Handler`, and calls `emit` with whatever should go on. Every other event goes on as it is.
 */
export class Filter<Result = unknown> {
  /** What an error calls it. */
  name: string = this.constructor.name;
  /** @internal The machine that it is a part of, and its place there. */
  owner: { readonly machine: Filter; readonly place: string } | undefined;
  /** @internal */
  outlet: (event: XmlEvent) => void = () => {};
  /** @internal What an error calls it instead, wherever it stands. */
  label: StepLabel | undefined;
  private mappings: string[][] | undefined;

  /** What a run that ends with this filter returns. */
  get result(): Result {
    return undefined as Result;
  }

  emit(event: XmlEvent): void {
    this.outlet(event);
  }

  receive(event: XmlEvent): void {
    try {
      this.take(event);
    } catch (error) {
      throw this.failure(error, event);
    }
  }

  /** @internal */
  protected failure(error: unknown, at: EventPosition): MachineError {
    const position = at.line > 0 ? eventPositionOf(at) : undefined;
    if (!(error instanceof MachineError))
      return new MachineError(this.stage, error instanceof Error ? error.message : String(error), position, {
        cause: error,
      }).inStep(this.step);
    // An event that was made on the way has no position, but the one that led to it has.
    return error.position || !position
      ? error
      : new MachineError(error.stage, error.reason, position, { cause: error.cause }).inStep(error.step);
  }

  /** @internal */
  get stage(): string {
    return (
      this.label?.text ?? (this.owner ? `${this.owner.machine.stage} › ${this.owner.place} ${this.name}` : this.name)
    );
  }

  /** @internal */
  get step(): StepLabel | undefined {
    return this.label ?? this.owner?.machine.step;
  }

  /** Gets every event. A filter that treats them all alike overrides this instead. */
  protected take(event: XmlEvent): void {
    this.announce(this as Handler, event, () => {
      const method = (this as Handler)[event.type] as Method;
      if (method) method.call(this, event);
      else this.emit(event);
    });
  }

  /** @internal Prefix mappings are told from the attributes, so that they stay true whatever a filter has changed. */
  protected announce(handler: Handler, event: XmlEvent, deliver: () => void): void {
    if (!handler.startPrefixMapping && !handler.endPrefixMapping) return deliver();
    const { start, end, line, column } = event;
    if (event.type === 'startElement') {
      const declared = declarationsOf(event);
      (this.mappings ??= []).push([...declared.keys()]);
      for (const [prefix, uri] of declared)
        handler.startPrefixMapping?.({ type: 'startPrefixMapping', start, end, line, column, prefix, uri }, undefined);
    }
    deliver();
    for (const prefix of (event.type === 'endElement' && this.mappings?.pop()) || [])
      handler.endPrefixMapping?.({ type: 'endPrefixMapping', start, end, line, column, prefix }, undefined);
  }
}

/** A plain handler as a stage. It watches, until it returns `'stop'`, and what its `endDocument` returns is its result. */
class Watcher extends Filter {
  private returned: unknown;
  private isStopped = false;

  constructor(private readonly handler: Handler) {
    super();
    this.name = 'handler';
  }

  override get result(): unknown {
    return this.returned;
  }

  protected override take(event: XmlEvent): void {
    if (!this.isStopped) {
      this.announce(this.handler, event, () => {
        const returned = (this.handler[event.type] as Method)?.call(this.handler, event);
        if (event.type === 'endDocument') this.returned = returned;
        else this.isStopped = returned === 'stop';
      });
    }
    this.emit(event);
  }
}

export type Stage = Filter | Handler;
export type ResultOf<Last> = Last extends Filter<infer Result> ? Result : unknown;

export function asFilter(stage: Stage): Filter {
  if (typeof stage !== 'object' || stage === null)
    throw new TypeError('A stage must be a Filter, or an object with a method for each type of event.');
  return stage instanceof Filter ? stage : new Watcher(stage);
}

/** Makes a stage a part of a machine. It has one outlet, so it can be a part of only one. */
export function partOf(
  machine: Filter,
  place: string | number,
  stage: Stage,
  outlet: (event: XmlEvent) => void,
): Filter {
  const part = asFilter(stage);
  if (part.owner) throw new TypeError(`${part.stage} is a part of a machine already. Make another for each place.`);
  part.owner = { machine, place: String(place) };
  part.outlet = outlet;
  return part;
}
