import type { Attribute, XmlEvent } from '../events/events.ts';
import { Scope, XML_NAMESPACE } from '../parse/scope.ts';
import type { ExpandedName } from '../parse/values.ts';
import {
  attributeIndex,
  attributeItem,
  type Item,
  type ItemType,
  type Model,
  namespaceIndex,
  namespaceItem,
  type Walk,
} from '../xpath/model.ts';
import type { Axis, NodeTest } from '../xpath/syntax.ts';
import { isDeclaration, scopeIn, type Start, textIn, type Worded, wordsOf } from './make.ts';

/** Adjacent text, with the events that mark CDATA sections and entities in it. XPath sees it as one node. */
export type Run = readonly XmlEvent[];
/** An event, or a run in the place of its events. */
export type Unit = XmlEvent | Run;

export const isRun = (unit: Unit): unit is Run => Array.isArray(unit);

/** What XPath takes a unit for. The end of an element, a run without text and the prolog's declarations are no nodes. */
export function typeOf(unit: Unit): ItemType | undefined {
  if (isRun(unit)) return unit.some((event) => event.type === 'text' && event.text !== '') ? 'text' : undefined;
  if (unit.type === 'startElement') return 'element';
  return unit.type === 'comment'
    ? 'comment'
    : unit.type === 'processingInstruction'
      ? 'processing-instruction'
      : undefined;
}

function hasName(named: ExpandedName, { prefix, local }: { prefix: string; local: string }, uri: string): boolean {
  return local === '*' ? !prefix || named.uri === uri : named.localName === local && named.uri === uri;
}

/** Whether a node passes a test. `uri` is the namespace of the test's prefix. */
export function passes(unit: Unit, type: ItemType, test: NodeTest, uri: string): boolean {
  if (test.type === 'name') return type === 'element' && hasName(unit as Start, test, uri);
  if (test.type === 'node') return true;
  return (
    type === test.type &&
    (test.target === undefined || (unit as XmlEvent<'processingInstruction'>).target === test.target)
  );
}

const shown = (run: Run) =>
  run.reduce(
    (text, event) =>
      text + (event.type === 'text' ? event.text : event.type === 'skippedEntity' ? `&${event.name};` : ''),
    '',
  );

/** The end of an element that has not ended yet. */
const OPEN = 2 ** 30 - 1;

const NO_NAME = { name: '', prefix: '', localName: '', uri: '' };

/** Events that a stream has held, as XPath sees them. Row 0 is the document, and `add` takes the rest in order. */
export class EventModel implements Model {
  readonly usesNamespaces = true;
  readonly nodes = this;
  count = 1;
  revision = 0;
  /** Attributes that the DTD declares to be IDs, as "element attribute". */
  readonly idNames = new Set<string>();
  private readonly units: Unit[] = [[]];
  private readonly types: ItemType[] = ['document'];
  private readonly parents = [-1];
  private readonly ends = [OPEN];
  /** Runs that hold nothing but unread references, and so are no nodes, by the row that follows them. */
  private unread: Map<number, { parent: number; run: Run }[]> | undefined;
  private current = 0;
  private ids: Map<string, number> | undefined;

  /** Starts again with only the first `depth` rows after the document, which must be elements that are still open. */
  restart(depth: number): void {
    this.revision++;
    this.count = depth + 1;
    this.current = depth;
    this.unread = this.ids = undefined;
    if (this.idNames.size > 0) this.idNames.clear();
    // Rows are written over, which is faster than shortening the lists. Only a large record is worth letting go.
    if (this.units.length > this.count + 1000)
      for (const list of [this.units, this.types, this.parents, this.ends]) list.length = this.count;
  }

  /** Returns the unit's row, or -1 if it is no node. */
  add(unit: Unit): number {
    const type = typeOf(unit);
    if (!type) {
      if (isRun(unit) && unit.some((event) => event.type === 'skippedEntity')) {
        const before = (this.unread ??= new Map()).get(this.count) ?? [];
        this.unread.set(this.count, [...before, { parent: this.current, run: unit }]);
      }
      if (isRun(unit) || unit.type !== 'endElement' || this.current === 0) return -1;
      this.ends[this.current] = this.count;
      this.current = this.parents[this.current];
      return -1;
    }
    const row = this.count++;
    this.units[row] = unit;
    this.types[row] = type;
    this.parents[row] = this.current;
    this.ends[row] = type === 'element' ? OPEN : row + 1;
    if (type === 'element') this.current = row;
    return row;
  }

  after(row: number): number {
    return Math.min(this.ends[row], this.count);
  }

  parent(item: Item): number {
    return item % 1 > 0 ? Math.floor(item) : this.parents[item];
  }

  type(item: Item): ItemType {
    return item % 1 > 0 ? (item % 1 >= 0.5 ? 'attribute' : 'namespace') : this.types[item];
  }

  attribute(item: Item): Attribute {
    return (this.units[Math.floor(item)] as Start).attributes[attributeIndex(item)];
  }

  private namespaces(element: number): [prefix: string, uri: string][] {
    const lineage: Start[] = [];
    for (let row = element; row > 0; row = this.parents[row]) lineage.push(this.units[row] as Start);
    const scope = lineage.reduceRight((outer, start) => scopeIn(start, outer), Scope.ROOT);
    return [...scope.bindings().set('xml', XML_NAMESPACE)];
  }

  name(item: Item): ExpandedName {
    const type = this.type(item);
    if (type === 'element') return this.units[item] as Start;
    if (type === 'attribute') return this.attribute(item);
    if (type !== 'namespace' && type !== 'processing-instruction') return NO_NAME;
    const name =
      type === 'namespace'
        ? this.namespaces(Math.floor(item))[namespaceIndex(item)][0]
        : (this.units[item] as XmlEvent<'processingInstruction'>).target;
    return { ...NO_NAME, name, localName: name };
  }

  value(item: Item): string {
    const type = this.type(item);
    if (type === 'attribute') return this.attribute(item).value;
    if (type === 'namespace') return this.namespaces(Math.floor(item))[namespaceIndex(item)][1];
    if (type === 'comment' || type === 'processing-instruction') return wordsOf(this.units[item] as Worded);
    let value = '';
    for (let row = item, end = this.after(item); row < end; row++)
      if (this.types[row] === 'text') value += textIn(this.units[row] as Run);
    return value;
  }

  valueWithReferences(item: Item): string {
    const type = this.type(item);
    if (type !== 'element' && type !== 'text') return this.value(item);
    let value = '';
    for (let row = item, end = this.after(item); row <= end; row++) {
      for (const { parent, run } of this.unread?.get(row) ?? []) if (row > item && parent >= item) value += shown(run);
      if (row < end && this.types[row] === 'text') value += shown(this.units[row] as Run);
    }
    return value;
  }

  elementById(id: string): number | undefined {
    if (!this.ids) {
      this.ids = new Map();
      for (let row = this.count - 1; row > 0; row--) {
        const start = this.units[row] as Start;
        for (const { name, value } of this.types[row] === 'element' ? start.attributes : [])
          if (name === 'xml:id' || this.idNames.has(`${start.name} ${name}`)) this.ids.set(value.trim(), row);
      }
    }
    return this.ids.get(id);
  }

  rowTest(test: NodeTest, uri: string): (row: number) => boolean {
    return (row) => passes(this.units[row], this.types[row], test, uri);
  }

  ownedWalk(axis: Axis, test: NodeTest, uri: string): Walk {
    const isWanted = (name: ExpandedName) => (test.type === 'name' ? hasName(name, test, uri) : test.type === 'node');
    return (from, found) => {
      if (this.type(from) !== 'element') return;
      if (axis === 'namespace') {
        this.namespaces(from).forEach(
          ([localName], index) => isWanted({ ...NO_NAME, localName }) && found.push(namespaceItem(from, index)),
        );
      } else {
        (this.units[from] as Start).attributes.forEach(
          (each, index) => !isDeclaration(each) && isWanted(each) && found.push(attributeItem(from, index)),
        );
      }
    };
  }
}
