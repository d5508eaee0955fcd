import type { XmlEvent } from '../events/events.ts';
import { Filter } from '../machines/filter.ts';
import type { Prefixes } from '../machines/make.ts';
import { type RuleContext, type Rules, rules } from '../machines/rules.ts';
import { Scope } from '../parse/scope.ts';
import type { Sandbox } from './host.ts';
import { EventRegistry, Receiver, type Returned } from './script-events.ts';
import { PRELUDE } from './script-prelude.ts';

interface Reply {
  readonly out: Returned[];
  readonly logs: string[];
  readonly rewritten?: Returned[];
  readonly failure?: { at: number; message: string; stack: string };
  readonly rules: { on: 'onStart' | 'onEnd' | 'onText' | 'onAttribute' | 'onElement'; path: string }[];
  readonly types: string[];
}

const BATCH = 1000;
const FILE = 'script.js';

export class ScriptError extends Error {
  constructor(
    message: string,
    readonly line: number | undefined,
  ) {
    super(line ? `${message}, on line ${line} of the script.` : message);
  }
}

/** The sandbox's stack trace has the line. */
const scriptError = (message: string, stack = '') =>
  new ScriptError(message, Number(/script\.js:(\d+)/.exec(stack)?.[1]) || undefined);

/** The script's rules see the stream first, and then its filter does. */
export class Script extends Filter {
  private readonly rules: Rules;
  private readonly types: Set<string>;
  private readonly registry = new EventRegistry();
  private readonly receiver: Receiver;
  private orders: unknown[] = [];
  /** The event behind each order. */
  private causes: XmlEvent[] = [];

  constructor(
    code: string,
    private readonly sandbox: Sandbox,
    private readonly prefixes: Prefixes,
    private readonly log: (text: string) => void,
  ) {
    super();
    this.receiver = new Receiver(this.registry, prefixes, Scope.ROOT);
    this.rules = rules(prefixes);
    this.rules.outlet = (event) => this.filter(event);
    sandbox.load(PRELUDE, 'xylem.js');
    try {
      sandbox.load(code, FILE);
    } catch (error) {
      throw scriptError((error as Error).message, (error as Error).stack);
    }
    const started = this.call('xylemStart', '');
    this.types = new Set(started.types);
    started.rules.forEach(({ on, path }, rule) => {
      if (on === 'onElement') this.rules.onEvents(path, (events, outer) => this.rewrite(rule, events, outer));
      else
        this.rules[on](path, (value: unknown, { event }: RuleContext) =>
          this.order(typeof value === 'string' ? { rule, value, event } : { rule, event: value }, event),
        );
    });
  }

  private call(name: string, argument: string): Reply {
    const reply = JSON.parse(this.sandbox.call(name, argument)) as Reply;
    for (const line of reply.logs) this.log(line);
    return reply;
  }

  protected override take(event: XmlEvent): void {
    this.rules.label = this.label;
    this.rules.receive(event);
  }

  private filter(event: XmlEvent): void {
    const { type } = event;
    const isEdge = type === 'startDocument' || type === 'endDocument';
    if (type === 'startDocument') this.emit(event);
    if (this.types.has(type)) this.order(this.registry.outgoing(event), event);
    else if (!isEdge && this.types.size > 0) this.order(this.registry.idOf(event), event);
    else if (!isEdge) this.emit(this.receiver.take(this.registry.idOf(event)));
    if (this.orders.length === 0) this.registry.forget();
    if (type !== 'endDocument') return;
    this.flush();
    this.receiver.finish();
    this.emit(event);
  }

  private order(order: unknown, cause: XmlEvent): void {
    this.orders.push(order);
    if (this.causes.push(cause) >= BATCH) this.flush();
  }

  private flush(): Reply | undefined {
    const { orders, causes } = this;
    if (orders.length === 0) return undefined;
    [this.orders, this.causes] = [[], []];
    const reply = this.call('xylemPerform', JSON.stringify(orders));
    if (reply.failure)
      throw this.failure(
        scriptError(reply.failure.message, reply.failure.stack),
        causes[reply.failure.at] ?? causes[0],
      );
    if (this.types.size === 0 && reply.out.length > 0)
      throw new Error('`emit` works only in a filter. A rule changes the stream with `onElement`.');
    for (const returned of reply.out) {
      const event = this.receiver.take(returned);
      // The start and end of the document go on whatever the script does.
      if (event.type !== 'startDocument' && event.type !== 'endDocument') this.emit(event);
    }
    return reply;
  }

  private rewrite(rule: number, events: XmlEvent[], outer: Scope): XmlEvent[] {
    this.orders.push({ rule, events: events.map((event) => this.registry.outgoing(event)) });
    this.causes.push(events[0]);
    const receiver = new Receiver(this.registry, this.prefixes, outer);
    const rewritten = this.flush()!.rewritten!.map((returned) => receiver.take(returned));
    receiver.finish();
    return rewritten;
  }
}
