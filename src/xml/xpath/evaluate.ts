import { XML_NAMESPACE } from '../parse/scope.ts';
import { quoted } from '../text/wording.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import { isCall, isPositional, lastPosition, simplified } from './analysis.ts';
import { documentOf, essential, isReverse, ordered, walkOf } from './axes.ts';
import { type CoreFunction, type Focus, FUNCTIONS, type Type } from './functions.ts';
import type { Item, Model } from './model.ts';
import { type Expression, type PathStep, XPathError } from './syntax.ts';
import { compare, isNodeSet, toBoolean, toNumber, toText, type Value } from './values.ts';

export interface Environment {
  readonly namespaces: ReadonlyMap<string, string>;
  readonly variables?: Pick<ReadonlyMap<string, Value>, 'get'> | undefined;
  /** Besides the core library. */
  readonly functions?: ReadonlyMap<string, CoreFunction> | undefined;
  /** How many milliseconds the evaluation may take. */
  readonly timeLimit?: number | undefined;
}

type Run<Result = Value> = (focus: Focus) => Result;
type Narrow = (items: readonly Item[]) => readonly Item[];

const ARITHMETIC: Partial<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

/** Siblings take turns to ask the same thing of their parent, as in `[count(../a) > 1]`. */
function withLastAnswer(model: Model, narrow: Narrow): Narrow {
  let asked: Item | undefined;
  let revision: number | undefined;
  let answer: readonly Item[] = [];
  return (items) => {
    if (items.length !== 1) return narrow(items);
    if (items[0] === asked && revision === model.revision) return answer;
    answer = narrow(items);
    asked = items[0];
    revision = model.revision;
    return answer;
  };
}

/** Turns an expression into a function over one tree. An unknown function or prefix shows now, whether or not it is reached. */
export class Compiler {
  private readonly deadline: number;
  private work = 0;

  constructor(
    readonly model: Model,
    private readonly environment: Environment,
  ) {
    this.deadline = performance.now() + (environment.timeLimit ?? Infinity);
  }

  evaluate(expression: Expression, item: Item = DOCUMENT): Value {
    return this.compile(expression)({ item, position: 1, size: 1 });
  }

  private spend(work: number): void {
    if ((this.work += work) < 256) return;
    this.work = 0;
    if (performance.now() > this.deadline)
      throw new XPathError(`The query was stopped after ${this.environment.timeLimit! / 1000} seconds.`);
  }

  compile(expression: Expression): Run {
    switch (expression.type) {
      case 'constant':
        return () => expression.value;
      case 'variable': {
        return () => {
          const value = this.environment.variables?.get(expression.name);
          if (value !== undefined) return value;
          throw new XPathError(
            `The variable ${quoted(`$${expression.name}`)} has no value.`,
            expression.start,
            expression.end,
          );
        };
      }
      case 'negate': {
        const operand = this.as('number', expression.operand) as Run<number>;
        return (focus) => -operand(focus);
      }
      case 'filter': {
        if (expression.predicates.length === 0) return this.compile(expression.subject);
        const [subject, narrow] = [this.nodes(expression.subject), this.predicates(expression.predicates)];
        return (focus) => narrow(subject(focus));
      }
      case 'binary':
        return this.binary(expression.operator, expression.left, expression.right);
      case 'call':
        return this.call(expression);
      case 'path':
        return this.path(expression);
    }
  }

  private nodes(expression: Expression): Run<readonly Item[]> {
    const run = this.compile(expression);
    return (focus) => {
      const value = run(focus);
      if (isNodeSet(value)) return value;
      throw new XPathError(`Nodes are needed here, but this is a ${typeof value}.`, expression.start, expression.end);
    };
  }

  private as(type: Type, expression: Expression): Run {
    if (type === 'nodes') return this.nodes(expression);
    if (type === 'boolean' && expression.type === 'path') return this.exists(expression);
    const run = this.compile(expression);
    if (type === 'any') return run;
    const convert =
      type === 'boolean' ? (_: Model, value: Value) => toBoolean(value) : type === 'number' ? toNumber : toText;
    return (focus) => convert(this.model, run(focus));
  }

  private binary(operator: string, first: Expression, second: Expression): Run {
    const calculate = ARITHMETIC[operator];
    const type = calculate
      ? 'number'
      : operator === '|'
        ? 'nodes'
        : operator === 'and' || operator === 'or'
          ? 'boolean'
          : 'any';
    const [left, right] = [this.as(type, first), this.as(type, second)];
    if (calculate) return (focus) => calculate(left(focus) as number, right(focus) as number);
    if (operator === '|') return (focus) => ordered((left(focus) as Item[]).concat(right(focus) as Item[]));
    if (operator === 'and') return (focus) => left(focus) && right(focus);
    if (operator === 'or') return (focus) => left(focus) || right(focus);
    return (focus) => compare(this.model, operator, left(focus), right(focus));
  }

  private call({ name, args, start, end }: Expression & { type: 'call' }): Run {
    const core = FUNCTIONS.get(name) ?? this.environment.functions?.get(name);
    if (!core) throw new XPathError(`XPath 1.0 has no function ${quoted(`${name}()`)}.`, start, start + name.length);
    const { parameters, last, run } = core;
    const least = parameters.length - (last === 'context' || last === 'optional' ? 1 : 0);
    if (args.length < least || (args.length > parameters.length && last !== 'many')) {
      const count =
        last === 'many' ? `at least ${least}` : least < parameters.length ? `${least} or ${parameters.length}` : least;
      throw new XPathError(
        `\`${name}()\` takes ${count} argument${count === 1 ? '' : 's'}, not ${args.length}.`,
        start,
        end,
      );
    }
    const given: readonly Expression[] =
      args.length === 0 && last === 'context' ? [{ type: 'path', from: 'context', steps: [], start, end }] : args;
    const runs = given.map((arg, i) => this.as(parameters[i] ?? parameters[0], arg));
    const { model } = this;
    return (focus) =>
      run(
        { model, item: focus.item, position: focus.position, size: focus.size },
        ...(runs.map((each) => each(focus)) as never[]),
      );
  }

  private predicates(expressions: readonly Expression[]): Narrow {
    if (expressions.length === 0) return (all) => all;
    const runs = expressions.map((each) => (each.type === 'path' ? this.exists(each) : this.compile(each)));
    return (all) =>
      runs.reduce(
        (items, run) =>
          items.filter((item, index) => {
            this.spend(1);
            const value = run({ item, position: index + 1, size: items.length });
            return typeof value === 'number' ? value === index + 1 : toBoolean(value);
          }),
        all,
      );
  }

  private exists(path: Expression & { type: 'path' }): Run {
    const run = this.path(path, true);
    return (focus) => toBoolean(run(focus));
  }

  /** With `wantsAny`, the last step may stop at its first node. */
  private path({ from, steps }: Expression & { type: 'path' }, wantsAny = false): Run {
    const narrows = simplified(steps).map((step, index, all) =>
      withLastAnswer(this.model, this.step(step, wantsAny && index === all.length - 1)),
    );
    const follow: Narrow =
      narrows.length === 1 ? narrows[0] : (items) => narrows.reduce((each, narrow) => narrow(each), items);
    if (from === 'context') return ({ item }) => follow([item]);
    if (from !== 'root') {
      const subject = this.nodes(from);
      return (focus) => follow(subject(focus));
    }
    // An absolute path inside a predicate gives the same nodes every time.
    const remembered = withLastAnswer(this.model, follow);
    return ({ item }) => remembered([documentOf(this.model, item)]);
  }

  uriOf({ test }: PathStep): string {
    if (test.type !== 'name' || !test.prefix || !this.model.usesNamespaces) return '';
    const uri = test.prefix === 'xml' ? XML_NAMESPACE : this.environment.namespaces.get(test.prefix);
    if (uri === undefined)
      throw new XPathError(
        `The prefix ${quoted(test.prefix)} is not bound to a namespace.`,
        test.start,
        test.start + test.prefix.length,
      );
    return uri;
  }

  step(step: PathStep, wantsAny = false): Narrow {
    const { axis, test, predicates } = step;
    const walk = walkOf(this.model, axis, test, this.uriOf(step));
    const cost = ['child', 'attribute', 'self', 'parent'].includes(axis) ? 1 : 32;
    const split = predicates.some(isPositional) ? predicates.findIndex(isPositional) : predicates.length;
    const [plain, positional] = [this.predicates(predicates.slice(0, split)), this.predicates(predicates.slice(split))];
    if (split === predicates.length && !wantsAny) {
      const isBackwards = isReverse(axis);
      return (items) => {
        const found: Item[] = [];
        for (const item of essential(this.model, axis, items)) {
          this.spend(cost);
          walk(item, found, Infinity);
        }
        return plain(ordered(isBackwards ? found.toReversed() : found));
      };
    }

    // Where only the first few nodes count, the axis is walked in growing stretches until it has given them.
    const first = predicates.at(split);
    const needed = first ? lastPosition(first) : 1;
    const nearest = (item: Item): readonly Item[] => {
      for (let limit = Math.max(1, needed); ; limit *= 4) {
        const found: Item[] = [];
        this.spend(cost);
        walk(item, found, limit);
        const kept = plain(found);
        if (kept.length >= needed || found.length < limit) return kept;
      }
    };
    const sharesLast = axis.endsWith('sibling') && first && isCall(first, 'last');
    return (items) => {
      let all: Item[] = [];
      for (const item of !first || sharesLast ? essential(this.model, axis, items) : items) {
        for (const each of positional(nearest(item))) all.push(each);
        if (wantsAny && all.length > 0) break;
        // The same nodes, reached from many places, must not pile up.
        if (all.length > 4 * this.model.nodes.count + 1e6) all = ordered(all);
      }
      return ordered(all);
    };
  }
}
