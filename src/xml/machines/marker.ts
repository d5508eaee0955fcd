import type { Attribute, EventType, XmlEvent } from '../events/events.ts';
import { Compiler } from '../xpath/evaluate.ts';
import type { Focus } from '../xpath/functions.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import type { Item, ItemType } from '../xpath/model.ts';
import { toBoolean, type Value } from '../xpath/values.ts';
import { EventModel, isRun, passes, type Run, typeOf, type Unit } from './event-model.ts';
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

type Compiled = (focus: Focus) => Value;

/** A hop, compiled for one marker. The children or the attributes of an open element may take it. */
interface Waiting {
  readonly hop: Hop;
  readonly path: number;
  readonly predicates: readonly Compiled[];
  /** For a hop to attributes: those of an element that it finds. */
  readonly attributes: ((elements: readonly Item[]) => readonly Item[]) | undefined;
  readonly next: Waiting | undefined;
  /** The hits of a node that only this hop matches. */
  readonly hits: readonly Hit[];
}

interface Frame {
  readonly start: Start | undefined;
  readonly waiting: readonly Waiting[];
  /** For each predicate, how many children it has been asked about. */
  positions: Map<Compiled, number> | undefined;
}

/** Units that wait for the end of an element or of the document, with their rows. */
interface Held {
  readonly units: Unit[];
  readonly rows: number[];
  depth: number;
}

const NONE: readonly never[] = [];
const NO_ROW = -1;

const isInRun = (type: EventType) =>
  type === 'text' ||
  type === 'startCdata' ||
  type === 'endCdata' ||
  type === 'startEntity' ||
  type === 'endEntity' ||
  type === 'skippedEntity';

const isDeep = ({ hop }: Waiting) => hop.isDeep;

function compiled(hop: Hop, path: number, compiler: Compiler): Waiting {
  const { step, next } = hop;
  const isAttribute = step.axis === 'attribute';
  return {
    hop,
    path,
    predicates: isAttribute ? NONE : step.predicates.map((predicate) => compiler.compile(predicate)),
    attributes: isAttribute ? compiler.step(step) : undefined,
    next: next && compiled(next, path, compiler),
    hits: [{ path }],
  };
}

/** Follows paths through a stream. It hands on every event in order, and holds back only what a path must see first. */
export class Marker {
  /** What is around the `focus`. It is the same object throughout, so an expression is compiled for it once. */
  readonly model = new EventModel();
  private readonly needsDocument: boolean;
  private readonly needsAncestors: boolean;
  private readonly needsContent: boolean;
  private readonly first: readonly Waiting[];
  private readonly wholePaths: readonly Compiled[];
  private frames: Frame[];
  /** How many of the open elements are the first rows of the model. */
  private ancestorsInModel = 0;
  private run: XmlEvent[] | undefined;
  private isInDoctype = false;
  private held: Held | undefined;
  private unit: Unit = NONE;
  private hits: readonly Hit[] = NONE;
  private row = NO_ROW;

  constructor(
    paths: readonly Path[],
    private readonly marked: Marked,
  ) {
    this.needsDocument = paths.some(({ hops }) => !hops);
    this.needsAncestors = paths.some(({ reach }) => reach & ANCESTORS);
    this.needsContent = paths.some(({ reach }) => reach & CONTENT);
    const compilers = paths.map(({ environment }) => new Compiler(this.model, environment));
    this.first = paths.flatMap(({ hops = [] }, path) => hops.map((hop) => compiled(hop, path, compilers[path])));
    this.wholePaths = this.needsDocument
      ? paths.map(({ expression }, path) => compilers[path].compile(expression))
      : [];
    this.frames = [{ start: undefined, waiting: this.first, positions: undefined }];
  }

  /** The row of the node that is being handed on. The model then has as much around it as the paths asked for. */
  get focus(): number {
    if (this.row !== NO_ROW) return this.row;
    this.restartModel();
    return (this.row = this.model.add(this.unit));
  }

  private restartModel(): void {
    const { model, frames } = this;
    model.restart(this.ancestorsInModel);
    while (this.needsAncestors && this.ancestorsInModel < frames.length - 1)
      model.add(frames[++this.ancestorsInModel].start!);
  }

  push(event: XmlEvent): void {
    const { type } = event;
    // It must not split a run of text.
    if (type === 'diagnostic') return this.marked.other(event);
    const { run } = this;
    if (isInRun(type)) {
      if (run) hold(run, event);
      // The edge of an entity that has only markup on its inner side is no part of the text on its outer side.
      else if (type === 'endEntity') this.take(event, type);
      else this.run = [event];
      return;
    }
    if (run) {
      this.run = undefined;
      let end = run.length;
      while (end > 0 && run[end - 1].type === 'startEntity') end--;
      if (end > 0) this.take(end < run.length ? run.slice(0, end) : run, undefined);
      for (; end < run.length; end++) this.take(run[end], 'startEntity');
    }
    this.take(event, type);
  }

  /** A run has no `type`. */
  private take(unit: Unit, type: EventType | undefined): void {
    if (type === 'startElement') {
      if (this.needsContent && !this.held && this.awaitsContent(unit)) this.startHolding();
    } else if (type === 'startDocument' && !this.held) {
      this.frames = [{ start: undefined, waiting: this.first, positions: undefined }];
      this.ancestorsInModel = 0;
      if (this.needsDocument) this.startHolding();
    } else if (type === 'startDoctype' || type === 'endDoctype') this.isInDoctype = type === 'startDoctype';

    const { held, model } = this;
    const isOutside = this.frames.length === 1 && !held?.depth;
    const isLayout = isOutside && isRun(unit) && unit.every((event) => event.type === 'text' && event.ignorable);
    const isNoNode = this.isInDoctype || isLayout;
    if (!held) return this.hand(unit, isNoNode ? undefined : typeOf(unit), NO_ROW, undefined);
    hold(held.units, unit);
    held.rows.push(isNoNode ? NO_ROW : model.add(unit));
    if (type === 'attributeDeclaration') {
      const { attributeType, element, name } = unit as XmlEvent<typeof type>;
      if (attributeType === 'ID') model.idNames.add(`${element} ${name}`);
    }
    held.depth += type === 'startElement' ? 1 : type === 'endElement' ? -1 : 0;
    if (this.needsDocument ? type === 'endDocument' : held.depth === 0) this.release(held);
  }

  private startHolding(): void {
    this.restartModel();
    this.held = { units: [], rows: [], depth: 0 };
  }

  private awaitsContent(start: Unit): boolean {
    for (const { hop } of this.frames[this.frames.length - 1].waiting)
      if (hop.reach & CONTENT && passes(start, 'element', hop.step.test, hop.uri)) return true;
    return false;
  }

  private release({ units, rows }: Held): void {
    this.held = undefined;
    const found = this.needsDocument ? this.evaluate() : undefined;
    for (let index = 0; index < units.length; index++) {
      const row = rows[index];
      this.hand(units[index], row < 0 ? undefined : this.model.type(row), row, found && (found.get(row) ?? NONE));
    }
  }

  private evaluate(): Map<number, Hit[]> {
    const { model } = this;
    const found = new Map<number, Hit[]>();
    let root = 1;
    while (root < model.count && model.type(root) !== 'element') root++;
    this.wholePaths.forEach((evaluate, path) => {
      for (const item of evaluate({ item: DOCUMENT, position: 1, size: 1 }) as Item[]) {
        const [row, type] = [Math.floor(item) || root, model.type(item)];
        if (type === 'namespace') continue;
        if (!found.has(row)) found.set(row, []);
        found.get(row)!.push(type === 'attribute' ? { path, attribute: model.attribute(item) } : { path });
      }
    });
    return found;
  }

  private hand(unit: Unit, type: ItemType | undefined, row: number, known: readonly Hit[] | undefined): void {
    const { frames } = this;
    if (!type) {
      if (isRun(unit)) return this.handRest(unit);
      if (unit.type === 'endElement' && frames.length > 1) {
        frames.pop();
        if (this.ancestorsInModel === frames.length) this.ancestorsInModel--;
      }
      return this.marked.other(unit);
    }
    this.unit = unit;
    this.row = row;
    const frame = frames[frames.length - 1];
    this.hits = known ?? NONE;
    const waiting = known || frame.waiting.length === 0 ? NONE : this.follow(frame, unit, type);
    this.marked.node(unit, this.hits);
    if (type === 'element') frames.push({ start: unit as Start, waiting, positions: undefined });
  }

  private handRest(run: Run): void {
    for (const event of run) this.marked.other(event);
  }

  /** Adds the hits at a node, and returns the hops that wait inside it. */
  private follow(frame: Frame, unit: Unit, type: ItemType): readonly Waiting[] {
    let inside: readonly Waiting[] =
      type !== 'element' ? NONE : frame.waiting.every(isDeep) ? frame.waiting : frame.waiting.filter(isDeep);
    for (const waiting of frame.waiting) {
      const { hop, next } = waiting;
      if (waiting.attributes || !passes(unit, type, hop.step.test, hop.uri) || !this.allHold(waiting, frame)) continue;
      if (!next) this.add(waiting);
      else if (type === 'element' && !inside.includes(next)) inside = [...inside, next];
    }
    for (const waiting of inside)
      if (waiting.attributes && (unit as Start).attributes.length > 0) this.addAttributes(waiting);
    return inside;
  }

  private add({ path, hits }: Waiting): void {
    if (this.hits.length === 0) this.hits = hits;
    else if (!this.isHit(path)) this.hits = [...this.hits, ...hits];
  }

  private isHit(path: number): boolean {
    return this.hits.some((hit) => hit.path === path);
  }

  private addAttributes({ path, attributes }: Waiting): void {
    const found = attributes!([this.focus]).map((item) => ({ path, attribute: this.model.attribute(item) }));
    if (found.length === 0) return;
    const known = this.isHit(path) ? new Set(this.hits.map((hit) => hit.path === path && hit.attribute)) : undefined;
    this.hits = [...this.hits, ...found.filter(({ attribute }) => !known?.has(attribute))];
  }

  private allHold({ predicates }: Waiting, frame: Frame): boolean {
    for (const predicate of predicates) {
      const position = ((frame.positions ??= new Map()).get(predicate) ?? 0) + 1;
      frame.positions.set(predicate, position);
      const value = predicate({ item: this.focus, position, size: position });
      if (!(typeof value === 'number' ? value === position : toBoolean(value))) return false;
    }
    return true;
  }
}
