/** The machines that only carry events: in a row, to several places, and past a watcher. */
import type { XmlEvent } from '../events/events.ts';
import { Filter, partOf, type ResultOf, type Stage } from './filter.ts';

type Last<Stages> = Stages extends readonly [...unknown[], infer Final] ? Final : unknown;

class Pipeline extends Filter {
  private readonly parts: Filter[];

  constructor(stages: readonly Stage[], name: string) {
    super();
    this.name = name;
    this.parts = stages.map((stage, index) => partOf(this, index + 1, stage, (event) => this.outlet(event)));
    this.parts.slice(1).forEach((next, index) => (this.parts[index].outlet = next.receive.bind(next)));
  }

  override get result(): unknown {
    return this.parts.at(-1)?.result;
  }

  // The inherited method serves every kind of filter, which makes its calls several times slower.
  override receive(event: XmlEvent): void {
    try {
      if (this.parts.length > 0) this.parts[0].receive(event);
      else this.outlet(event);
    } catch (error) {
      throw this.failure(error, event);
    }
  }
}

/** A pipeline under the name of the machine that it makes up. */
export const namedPipeline = (name: string, stages: readonly Stage[]): Filter => new Pipeline(stages, name);

/** Each stage gets what the one before it passes on. Its result is the last stage's. */
export function pipeline<Stages extends readonly Stage[]>(...stages: Stages): Filter<ResultOf<Last<Stages>>> {
  return namedPipeline('pipeline', stages) as Filter<ResultOf<Last<Stages>>>;
}

export interface TeeOptions {
  /** Gets the DOCTYPE and all that is in it, which the other handlers then do not. */
  readonly dtd?: Stage | undefined;
}

/** Gives every event to each of its handlers, and passes it on unchanged. Its result is the last handler's. */
export class Tee extends Filter {
  /** Replaced on each change, so that an event goes to the handlers that there were when it came. */
  private branches: readonly { stage: Stage; part: Filter }[] = [];
  private readonly dtd: Filter | undefined;
  private added = 0;
  private isInDoctype = false;

  /** @internal */
  constructor(name: string, stages: readonly Stage[], { dtd }: TeeOptions) {
    super();
    this.name = name;
    this.dtd = dtd && partOf(this, 'dtd', dtd, () => {});
    for (const stage of stages) this.add(stage);
  }

  override get result(): unknown {
    return this.branches.at(-1)?.part.result;
  }

  /** It hears from the next event on. */
  add(stage: Stage): this {
    this.branches = [...this.branches, { stage, part: partOf(this, ++this.added, stage, () => {}) }];
    return this;
  }

  remove(stage: Stage): this {
    for (const branch of this.branches) if (branch.stage === stage) branch.part.owner = undefined;
    this.branches = this.branches.filter((branch) => branch.stage !== stage);
    return this;
  }

  protected override take(event: XmlEvent): void {
    this.isInDoctype ||= event.type === 'startDoctype';
    if (this.dtd && this.isInDoctype) this.dtd.receive(event);
    else for (const { part } of this.branches) part.receive(event);
    this.isInDoctype &&= event.type !== 'endDoctype';
    this.emit(event);
  }
}

export const tee = (handlers: readonly Stage[] = [], options: TeeOptions = {}): Tee =>
  new Tee('tee', handlers, options);

/** Shows every event to a function. */
export class Watching extends Filter {
  constructor(private readonly watch: (event: XmlEvent) => void) {
    super();
    this.name = 'tap';
  }

  protected override take(event: XmlEvent): void {
    this.watch(event);
    this.emit(event);
  }
}

/** Lets a function or a whole machine see the stream, which goes on unchanged whatever they do. */
export function tap(watcher: Stage | ((event: XmlEvent) => void)): Filter {
  return typeof watcher === 'function' ? new Watching(watcher) : new Tee('tap', [watcher], {});
}

class Recorder extends Filter<XmlEvent[]> {
  override name = 'recorder';
  private readonly events: XmlEvent[] = [];

  override get result(): XmlEvent[] {
    return this.events;
  }

  protected override take(event: XmlEvent): void {
    this.events.push(event);
    this.emit(event);
  }
}

/** Its result is every event that it has seen. `run` takes such a list as its input. */
export const recorder = (): Filter<XmlEvent[]> => new Recorder();
