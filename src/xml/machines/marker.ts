import type { Attribute, XmlEvent } from '../events/events.ts';
import { Compiler } from '../xpath/evaluate.ts';
import type { Item, ItemType } from '../xpath/model.ts';
import type { Expression } from '../xpath/syntax.ts';
import { toBoolean } from '../xpath/values.ts';
import { EventModel, isRun, passes, typeOf, type Unit } from './event-model.ts';
import { hold } from './holding.ts';
import type { Start } from './make.ts';
import type { Hop, Path } from './path.ts';
import { ANCESTORS, CONTENT } from './reach.ts';

/** A path, by its index, has matched a node or one of that element's attributes. */
export interface Hit {
  readonly path: number;
  readonly attribute?: Attribute;
}

export interface Marked {
  /** An element's start, a run of text, a comment or a processing instruction. */
  node(unit: Unit, hits: readonly Hit[]): void;
  /** Everything else, the ends of elements among it. */
  other(event: XmlEvent): void;
}

/** A hop that the children or attributes of an open element may take. */
interface Waiting {
  readonly hop: Hop;
  readonly path: number;
}

interface Frame {
  readonly start: Start | undefined;
  readonly waiting: readonly Waiting[];
  /** For each predicate, how many children it has been asked about. */
  positions?: Map<Expression, number>;
}

const IN_RUN = new Set(['text', 'startCdata', 'endCdata', 'startEntity', 'endEntity', 'skippedEntity']);
const NONE: readonly never[] = [];

const isDeep = ({ hop }: Waiting) => hop.isDeep;
const hasHop = (waiting: readonly Waiting[], hop: Hop) => waiting.some((each) => each.hop === hop);

/** Follows paths through a stream. It hands on every event in order, and holds back only what a path must see first. */
export class Marker {
  private readonly needsDocument: boolean;
  private readonly needsAncestors: boolean;
  private readonly needsContent: boolean;
  private readonly first: readonly Waiting[];
  private frames: Frame[];
  private run: XmlEvent[] | undefined;
  private isInDoctype = false;
  /** Units that wait for the end of an element or of the document, with their rows. Row -1 is no node. */
  private held: { model: EventModel; units: Unit[]; rows: number[]; depth: number } | undefined;
  private unit: Unit = NONE;
  private hits: readonly Hit[] = NONE;
  private place: { model: EventModel; row: number } | undefined;

  constructor(
    private readonly paths: readonly Path[],
    private readonly marked: Marked,
  ) {
    this.needsDocument = paths.some(({ hops }) => !hops);
    this.needsAncestors = paths.some(({ reach }) => reach & ANCESTORS);
    this.needsContent = paths.some(({ reach }) => reach & CONTENT);
    this.first = paths.flatMap(({ hops = [] }, path) => hops.map((hop) => ({ hop, path })));
    this.frames = [{ start: undefined, waiting: this.first }];
  }

  /** The node that is being handed on, in a model that has as much around it as the paths asked for. */
  get focus(): { model: EventModel; row: number } {
    if (this.place) return this.place;
    const model = this.newModel();
    return (this.place = { model, row: model.add(this.unit) });
  }

  private newModel(): EventModel {
    const model = new EventModel();
    if (this.needsAncestors) for (const { start } of this.frames) if (start) model.add(start);
    return model;
  }

  push(event: XmlEvent): void {
    // It must not split a run of text.
    if (event.type === 'diagnostic') return this.marked.other(event);
    // The edge of an entity that has only markup on its inner side is no part of the text on its outer side.
    if (event.type === 'endEntity' && !this.run) return this.take(event);
    if (IN_RUN.has(event.type)) return hold((this.run ??= []), event);
    const { run } = this;
    this.run = undefined;
    if (run) {
      let end = run.length;
      while (end > 0 && run[end - 1].type === 'startEntity') end--;
      if (end > 0) this.take(end < run.length ? run.slice(0, end) : run);
      for (; end < run.length; end++) this.take(run[end]);
    }
    this.take(event);
  }

  private take(unit: Unit): void {
    const type = isRun(unit) ? undefined : unit.type;
    if (type === 'startDocument' && !this.held) {
      this.frames = [{ start: undefined, waiting: this.first }];
      if (this.needsDocument) this.held = { model: new EventModel(), units: [], rows: [], depth: 0 };
    } else if (type === 'startDoctype' || type === 'endDoctype') this.isInDoctype = type === 'startDoctype';
    else if (type === 'startElement' && !this.held && this.needsContent && this.awaitsContent(unit))
      this.held = { model: this.newModel(), units: [], rows: [], depth: 0 };

    const { held } = this;
    const isOutside = this.frames.length === 1 && !held?.depth;
    const isLayout = isOutside && isRun(unit) && unit.every((event) => event.type === 'text' && event.ignorable);
    if (!held) return this.hand(unit, this.isInDoctype || isLayout ? undefined : typeOf(unit), undefined);
    hold(held.units, unit);
    held.rows.push(this.isInDoctype || isLayout ? -1 : held.model.add(unit));
    if (!isRun(unit) && unit.type === 'attributeDeclaration' && unit.attributeType === 'ID')
      held.model.idNames.add(`${unit.element} ${unit.name}`);
    held.depth += type === 'startElement' ? 1 : type === 'endElement' ? -1 : 0;
    if (this.needsDocument ? type === 'endDocument' : held.depth === 0) this.release(held);
  }

  private awaitsContent(start: Unit): boolean {
    return this.frames
      .at(-1)!
      .waiting.some(({ hop }) => hop.reach & CONTENT && passes(start, 'element', hop.step.test, hop.uri));
  }

  private release({ model, units, rows }: NonNullable<Marker['held']>): void {
    this.held = undefined;
    const found = this.needsDocument ? this.evaluate(model) : undefined;
    units.forEach((unit, index) => {
      const row = rows[index];
      this.hand(unit, row < 0 ? undefined : model.type(row), { model, row }, found && (found.get(row) ?? NONE));
    });
  }

  private evaluate(model: EventModel): Map<number, Hit[]> {
    const found = new Map<number, Hit[]>();
    let root = 1;
    while (root < model.count && model.type(root) !== 'element') root++;
    this.paths.forEach(({ expression, environment }, path) => {
      for (const item of new Compiler(model, environment).evaluate(expression) as Item[]) {
        const [row, type] = [Math.floor(item) || root, model.type(item)];
        if (type === 'namespace') continue;
        if (!found.has(row)) found.set(row, []);
        found.get(row)!.push(type === 'attribute' ? { path, attribute: model.attribute(item) } : { path });
      }
    });
    return found;
  }

  private hand(unit: Unit, type: ItemType | undefined, place: Marker['place'], known?: readonly Hit[]): void {
    if (!type) {
      if (isRun(unit)) return unit.forEach((event) => this.marked.other(event));
      if (unit.type === 'endElement' && this.frames.length > 1) this.frames.pop();
      return this.marked.other(unit);
    }
    this.unit = unit;
    this.place = place;
    const frame = this.frames[this.frames.length - 1];
    this.hits = known ?? NONE;
    const waiting = known || frame.waiting.length === 0 ? NONE : this.follow(frame, unit, type);
    this.marked.node(unit, this.hits);
    if (type === 'element') this.frames.push({ start: unit as Start, waiting });
  }

  private add(path: number): void {
    if (!this.hits.some((hit) => hit.path === path)) this.hits = [...this.hits, { path }];
  }

  /** Adds the hits at a node, and returns the hops that wait inside it. */
  private follow(frame: Frame, unit: Unit, type: ItemType): readonly Waiting[] {
    let waiting: readonly Waiting[] =
      type !== 'element' ? NONE : frame.waiting.every(isDeep) ? frame.waiting : frame.waiting.filter(isDeep);
    for (const { hop, path } of frame.waiting) {
      const { step, next } = hop;
      if (
        step.axis === 'attribute' ||
        !passes(unit, type, step.test, hop.uri) ||
        !this.allHold(step.predicates, frame, path)
      )
        continue;
      if (!next) this.add(path);
      else if (type === 'element' && !hasHop(waiting, next)) waiting = [...waiting, { hop: next, path }];
    }
    for (const { hop, path } of waiting) {
      if (hop.step.axis !== 'attribute' || (unit as Start).attributes.length === 0) continue;
      const { model, row } = this.focus;
      const known = new Set(this.hits.map((hit) => hit.path === path && hit.attribute));
      const found = new Compiler(model, this.paths[path].environment)
        .step(hop.step)([row])
        .map((item) => model.attribute(item));
      this.hits = [
        ...this.hits,
        ...found.filter((attribute) => !known.has(attribute)).map((attribute) => ({ path, attribute })),
      ];
    }
    return waiting;
  }

  private allHold(predicates: readonly Expression[], frame: Frame, path: number): boolean {
    for (const predicate of predicates) if (!this.holds(predicate, frame, path)) return false;
    return true;
  }

  private holds(predicate: Expression, frame: Frame, path: number): boolean {
    const position = ((frame.positions ??= new Map()).get(predicate) ?? 0) + 1;
    frame.positions.set(predicate, position);
    const { model, row } = this.focus;
    const value = new Compiler(model, this.paths[path].environment).compile(predicate)({
      item: row,
      position,
      size: position,
    });
    return typeof value === 'number' ? value === position : toBoolean(value);
  }
}
