import type { XmlEvent } from '../events/events.ts';
import { Filter, partOf, type Stage } from './filter.ts';
import { Junction } from './junction.ts';
import { merger } from './merger.ts';

export type Link = readonly [from: string, to: string];
type Inlet = (event: XmlEvent) => void;

function refuseCycles(names: readonly string[], links: readonly Link[]): void {
  const cleared = new Set<string>();
  const visit = (trail: readonly string[], name: string) => {
    if (trail.includes(name))
      throw new TypeError(`The graph has a cycle: ${[...trail.slice(trail.indexOf(name)), name].join(' → ')}.`);
    if (cleared.has(name)) return;
    for (const [from, to] of links) if (from === name) visit([...trail, name], to);
    cleared.add(name);
  };
  for (const name of names) visit([], name);
}

class Graph extends Filter {
  override name = 'graph';
  private readonly entries: Filter[] = [];
  private readonly last: Filter;

  constructor(stages: Readonly<Record<string, Stage>>, links: readonly Link[]) {
    super();
    const names = Object.keys(stages);
    const unknown = links.flat().find((name) => !names.includes(name));
    if (unknown !== undefined) throw new TypeError(`A link names "${unknown}", which is not a part of the graph.`);
    if (names.length === 0) throw new TypeError('A graph needs at least one part.');
    refuseCycles(names, links);

    const outlets = new Map<string, Inlet[]>(names.map((name) => [name, []]));
    const parts = names.map((name) =>
      partOf(this, name, stages[name], (event) => outlets.get(name)!.forEach((inlet) => inlet(event))),
    );
    names.forEach((name, index) => {
      const sources = links.filter(([, to]) => to === name).map(([from]) => outlets.get(from)!);
      const receive: Inlet = (event) => parts[index].receive(event);
      if (sources.length === 0) this.entries.push(parts[index]);
      else if (sources.length === 1) sources[0].push(receive);
      else {
        const merging = partOf(this, `before ${name}`, merger({ roots: false }), receive);
        const junction = new Junction(sources.length, (event) => merging.receive(event));
        sources.forEach((source, inlet) => source.push((event) => junction.take(inlet, event)));
      }
    });
    outlets.get(names.at(-1)!)!.push((event) => this.emit(event));
    this.last = parts.at(-1)!;
  }

  override get result(): unknown {
    return this.last.result;
  }

  protected override take(event: XmlEvent): void {
    for (const entry of this.entries) entry.receive(event);
  }
}

/**
 * Named parts, joined in any way that has no cycle. The input goes to each part that no link leads to. Where links meet,
 * their documents are merged as in a manifold. The last part gives the graph's events and its result.
 */
export const graph = (parts: Readonly<Record<string, Stage>>, links: readonly Link[]): Filter =>
  new Graph(parts, links);
