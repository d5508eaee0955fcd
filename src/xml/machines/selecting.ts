import type { Attribute, XmlEvent } from '../events/events.ts';
import { Scope } from '../parse/scope.ts';
import { isRun, type Run, type Unit } from './event-model.ts';
import { Filter } from './filter.ts';
import { scopeIn, type Start } from './make.ts';
import { type Hit, Marker } from './marker.ts';
import type { Path } from './path.ts';

export type End = XmlEvent<'endElement'>;
export type Leaf = XmlEvent<'comment' | 'processingInstruction'>;

const NONE: readonly never[] = [];

/** By its `startDocument`, the namespaces that are in scope around a record. */
export const OUTER_SCOPES: WeakMap<XmlEvent, Scope> = new WeakMap();

/** A filter that does something where a path matches. Whatever a subclass does not override goes to `pass`. */
export abstract class Selecting<Result = unknown> extends Filter<Result> {
  /** How many nodes the path has matched. */
  matches = 0;
  /** How many matched elements are open around the current node. */
  protected within = 0;
  /** The namespaces in scope. At an element's start and end, its own are among them. */
  protected scope = Scope.ROOT;
  protected readonly marker: Marker;
  private readonly opened: { isMatch: boolean; outer: Scope }[] = [];

  constructor(readonly path: Path) {
    super();
    this.marker = new Marker([path], {
      node: (unit, hits) => this.node(unit, hits),
      other: (event) => this.rest(event),
    });
  }

  /** How many elements are open around the current node. */
  protected get depth(): number {
    return this.opened.length;
  }

  protected override take(event: XmlEvent): void {
    this.marker.push(event);
  }

  private node(unit: Unit, hits: readonly Hit[]): void {
    let isMatch = false;
    let attributes: Attribute[] | undefined;
    for (const { attribute } of hits) {
      if (attribute) (attributes ??= []).push(attribute);
      else isMatch = true;
    }
    this.matches += hits.length;
    try {
      if (isRun(unit)) return this.characters(unit, isMatch);
      if (unit.type !== 'startElement') return this.leaf(unit as Leaf, isMatch);
      const outer = this.scope;
      this.scope = scopeIn(unit, outer);
      this.open(unit, isMatch, attributes ?? NONE);
      this.opened.push({ isMatch, outer });
      if (isMatch) this.within++;
    } catch (error) {
      // The node may have been held back, so the event that has just come is not its place.
      throw this.failure(error, isRun(unit) ? unit[0] : unit);
    }
  }

  private rest(event: XmlEvent): void {
    const { type } = event;
    if (type === 'startDocument' && this.opened.length === 0) this.scope = OUTER_SCOPES.get(event) ?? Scope.ROOT;
    const opened = type === 'endElement' && this.opened.pop();
    if (!opened) return this.other(event);
    if (opened.isMatch) this.within--;
    this.close(event, opened.isMatch);
    this.scope = opened.outer;
  }

  protected pass(event: XmlEvent): void {
    this.emit(event);
  }

  /** `attributes` are those that the path has matched. */
  protected open(start: Start, _isMatch: boolean, _attributes: readonly Attribute[]): void {
    this.pass(start);
  }

  protected close(end: End, _isMatch: boolean): void {
    this.pass(end);
  }

  protected characters(run: Run, _isMatch: boolean): void {
    for (const event of run) this.pass(event);
  }

  protected leaf(event: Leaf, _isMatch: boolean): void {
    this.pass(event);
  }

  /** An event that is no part of a node. */
  protected other(event: XmlEvent): void {
    this.pass(event);
  }
}
