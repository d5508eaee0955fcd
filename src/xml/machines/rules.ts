import type { Attribute, XmlEvent } from '../events/events.ts';
import { documentCell } from '../nodes/cell.ts';
import { faceOf, type XmlNode } from '../nodes/node.ts';
import { writeTree } from '../nodes/write.ts';
import { Scope } from '../parse/scope.ts';
import { buildTree, complete } from '../tree/tree.ts';
import { isRun, type Unit } from './event-model.ts';
import { Filter } from './filter.ts';
import { unwrapped, wrapped } from './fragments.ts';
import { hold } from './holding.ts';
import { type Prefixes, scopeIn, type Start, textIn, type Worded, wordsOf } from './make.ts';
import { type Hit, Marker } from './marker.ts';
import { documentInfoOf } from './origin.ts';
import { Path } from './path.ts';

export interface RuleContext {
  /** Shared by all the rules, for building a result. */
  readonly stack: unknown[];
  /** The event that the value came from. */
  readonly event: XmlEvent;
}

/** A function to call with each value, or an array to collect the values in. */
export type Action<Value> = ((value: Value, context: RuleContext) => void) | Value[];

/** Gets all the events of an element and the namespaces around it, and returns what should stand for them. */
export type Rewrite = (events: XmlEvent[], outer: Scope) => readonly XmlEvent[];

type Rule = { readonly path: Path } & (
  | { readonly on: 'start' | 'end'; readonly action: Action<Start> }
  | { readonly on: 'text' | 'attribute'; readonly action: Action<string> }
  | { readonly on: 'element'; readonly rewrite: Rewrite }
);

interface Open {
  readonly start: Start;
  readonly outer: Scope;
  readonly rules: readonly Rule[];
  /** Where its own events and texts begin in what is being gathered. */
  readonly firstEvent: number;
  readonly firstText: number;
}

/**
 * Calls back where paths match, and passes the stream on. A relative path matches at any depth. Its result is whatever
 * the rules have left on top of the stack.
 */
export class Rules extends Filter {
  override name = 'rules';
  private readonly rules: Rule[] = [];
  private readonly stack: unknown[] = [];
  private readonly opened: Open[] = [];
  private marker: Marker | undefined;
  private scope = Scope.ROOT;
  /** Gathered for as long as an open element has a rule that wants them. */
  private readonly events: XmlEvent[] = [];
  private readonly texts: string[] = [];
  private readonly wanted = { element: 0, text: 0 };

  /** @internal */
  constructor(private readonly namespaces: Prefixes) {
    super();
  }

  override get result(): unknown {
    return this.stack.at(-1);
  }

  private add(path: string, rule: Omit<Rule, 'path'> & ({ action: unknown } | { rewrite: Rewrite })): this {
    if (this.marker) throw new Error('Rules are added before the run starts.');
    this.rules.push({ ...rule, path: new Path(path, { namespaces: this.namespaces, isPattern: true }) } as Rule);
    return this;
  }

  /** The value is the element's start event. */
  onStart(path: string, action: Action<Start>): this {
    return this.add(path, { on: 'start', action });
  }

  /** The same, once the element has ended. */
  onEnd(path: string, action: Action<Start>): this {
    return this.add(path, { on: 'end', action });
  }

  /** The value is all the text of an element, a text node, a comment or a processing instruction. */
  onText(path: string, action: Action<string>): this {
    return this.add(path, { on: 'text', action });
  }

  /** The path ends in an attribute, such as `book/@id`. */
  onAttribute(path: string, action: Action<string>): this {
    return this.add(path, { on: 'attribute', action });
  }

  /** The value is the whole element as a small tree. What the callback changes, replaces or detaches goes on so. */
  onElement(path: string, action: Action<XmlNode>): this {
    return this.onEvents(path, (events, outer) => {
      const documentInfo = documentInfoOf(events[0]);
      const { namespaces } = documentInfo;
      const text = wrapped(events, outer, this.inheritedAttributes(), documentInfo);
      const document = documentCell(complete(buildTree({ text }, { namespaces })));
      this.act(action, faceOf(document).root!.elements()[0], events[0]);
      if (!document.isChanged) return events;
      const changed = writeTree(document, () => []);
      return unwrapped(changed, { namespaces, documentInfo }, events[0]);
    });
  }

  /** `xml:lang`, `xml:space` and their kin, as the open elements set them. */
  private inheritedAttributes(): Attribute[] {
    const all = this.opened.flatMap(({ start }) => start.attributes.filter(({ name }) => name.startsWith('xml:')));
    return [...new Map(all.map((each) => [each.name, each])).values()];
  }

  /** @internal */
  onEvents(path: string, rewrite: Rewrite): this {
    return this.add(path, { on: 'element', rewrite });
  }

  private act<Value>(action: Action<Value>, value: Value, event: XmlEvent): void {
    try {
      if (Array.isArray(action)) action.push(value);
      else action(value, { stack: this.stack, event });
    } catch (error) {
      throw this.failure(error, event);
    }
  }

  protected override take(event: XmlEvent): void {
    this.marker ??= new Marker(
      this.rules.map(({ path }) => path),
      { node: (unit, hits) => this.node(unit, hits), other: (each) => this.other(each) },
    );
    this.marker.push(event);
  }

  private pass(event: XmlEvent): void {
    if (this.wanted.element > 0) hold(this.events, event);
    else this.emit(event);
  }

  private node(unit: Unit, hits: readonly Hit[]): void {
    const events = isRun(unit) ? unit : [unit];
    const [first] = events;
    const rules: Rule[] = [];
    for (const { path, attribute } of hits.toSorted((a, b) => a.path - b.path)) {
      const rule = this.rules[path];
      if (attribute) {
        if (rule.on === 'attribute' || rule.on === 'text') this.act(rule.action, attribute.value, first);
      } else if (first.type !== 'startElement') {
        if (rule.on === 'text') this.act(rule.action, isRun(unit) ? textIn(unit) : wordsOf(first as Worded), first);
      } else if (rule.on === 'start') this.act(rule.action, first, first);
      else if (rule.on !== 'attribute') rules.push(rule);
    }
    if (first.type === 'startElement') {
      this.opened.push({
        start: first,
        outer: this.scope,
        rules,
        firstEvent: this.events.length,
        firstText: this.texts.length,
      });
      this.scope = scopeIn(first, this.scope);
      this.count(rules, 1);
    } else if (isRun(unit) && this.wanted.text > 0) this.texts.push(textIn(unit));
    for (const event of events) this.pass(event);
  }

  private count(rules: readonly Rule[], by: number): void {
    for (const { on } of rules) if (on === 'element' || on === 'text') this.wanted[on] += by;
  }

  private other(event: XmlEvent): void {
    const open = event.type === 'endElement' && this.opened.pop();
    if (!open) return this.pass(event);
    const { start, outer, rules } = open;
    let events: readonly XmlEvent[] = rules.some(({ on }) => on === 'element')
      ? [...this.events.splice(open.firstEvent), event]
      : [event];
    this.scope = outer;
    this.count(rules, -1);
    for (const rule of rules) {
      if (rule.on === 'text') this.act(rule.action, this.texts.slice(open.firstText).join(''), start);
      // An earlier rule may have left no element.
      else if (rule.on === 'element' && events[0]?.type === 'startElement') events = rule.rewrite([...events], outer);
    }
    for (const rule of rules) if (rule.on === 'end') this.act(rule.action, start, event);
    if (this.wanted.text === 0) this.texts.length = 0;
    for (const each of events) this.pass(each);
  }
}

export const rules = (namespaces: Prefixes = {}): Rules => new Rules(namespaces);
