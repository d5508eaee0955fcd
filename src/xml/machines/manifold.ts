import type { XmlEvent } from '../events/events.ts';
import { Filter, partOf, type Stage } from './filter.ts';
import { Junction } from './junction.ts';
import { merger } from './merger.ts';
import { namedPipeline } from './plumbing.ts';

class Distributor extends Filter {
  override name = 'distributor';
  private readonly branches: Filter[];

  constructor(stages: readonly Stage[]) {
    super();
    if (stages.length === 0) throw new TypeError('At least one branch is needed.');
    const junction = new Junction(stages.length, (event) => this.emit(event));
    this.branches = stages.map((stage, index) =>
      partOf(this, index + 1, stage, (event) => junction.take(index, event)),
    );
  }

  override get result(): unknown {
    return this.branches.at(-1)!.result;
  }

  protected override take(event: XmlEvent): void {
    for (const branch of this.branches) branch.receive(event);
  }
}

/** Sends the document down each branch. It passes on the first one's document, with the others last in its root. */
export const distributor = (...branches: Stage[]): Filter => new Distributor(branches);

/** Keeps the first branch's root, and appends to it the children of each later branch's root. */
export const manifold = (...branches: Stage[]): Filter =>
  namedPipeline('manifold', [distributor(...branches), merger({ roots: false })]);
