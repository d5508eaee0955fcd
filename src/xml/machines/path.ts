import { quoted } from '../text/wording.ts';
import { isPositional, usesSize } from '../xpath/analysis.ts';
import { Compiler, type Environment } from '../xpath/evaluate.ts';
import { type Expression, parseXPath, type PathStep, XPathError } from '../xpath/syntax.ts';
import { isNodeSet } from '../xpath/values.ts';
import { EventModel } from './event-model.ts';
import type { Prefixes } from './make.ts';
import { CONTENT, DOCUMENT, reachOf } from './reach.ts';

/** One step of a path that can be followed as the events go by. */
export interface Hop {
  readonly step: PathStep;
  /** The namespace of its name test. */
  readonly uri: string;
  /** Whether `//` leads to it. */
  readonly isDeep: boolean;
  /** What its predicates need. */
  readonly reach: number;
  readonly next: Hop | undefined;
}

/** What a stream must hold back to follow a path. */
export type Holding = 'nothing' | 'element' | 'document';

export interface PathOptions {
  readonly namespaces?: Prefixes | undefined;
  /** A relative path matches at any depth, as in an XSLT pattern. */
  readonly isPattern?: boolean | undefined;
  /** What will be evaluated at each match. */
  readonly reachAtMatch?: number | undefined;
}

const [ROOT_ELEMENT] = (parseXPath('*') as Expression & { type: 'path' }).steps;
const [ANY_DEPTH] = (parseXPath('//*') as Expression & { type: 'path' }).steps;

export const alternativesOf = (expression: Expression): Expression[] =>
  expression.type === 'binary' && expression.operator === '|'
    ? [expression.left, expression.right].flatMap(alternativesOf)
    : [expression];

/** Makes each relative path that the expression starts from match at any depth, also inside brackets. */
export function anchored(expression: Expression): Expression {
  if (expression.type === 'binary')
    return { ...expression, left: anchored(expression.left), right: anchored(expression.right) };
  if (expression.type === 'filter') return { ...expression, subject: anchored(expression.subject) };
  if (expression.type !== 'path') return expression;
  if (typeof expression.from === 'object') return { ...expression, from: anchored(expression.from) };
  return expression.from === 'context' ? { ...expression, steps: [ANY_DEPTH, ...expression.steps] } : expression;
}

/** Parses an expression, and tries it on an empty document, which shows an unknown function or prefix. */
export function checkedExpression(
  text: string,
  environment: Environment,
): { expression: Expression; findsNodes: boolean } {
  const expression = parseXPath(text);
  const variable = /\$[^\s\])=<>!,]+/.exec(text.replace(/"[^"]*"|'[^']*'/g, ''))?.[0];
  if (variable) throw new XPathError(`There is no variable ${quoted(variable)}.`, 0, text.length);
  return { expression, findsNodes: isNodeSet(new Compiler(new EventModel(), environment).evaluate(expression)) };
}

/** An XPath that chooses nodes in a stream. */
export class Path {
  readonly expression: Expression;
  readonly environment: Environment;
  /** The first hop of each alternative. Undefined if the whole document is needed. */
  readonly hops: readonly Hop[] | undefined;
  /** The most that any hop needs. */
  reach = 0;

  constructor(text: string, { namespaces = {}, isPattern, reachAtMatch = 0 }: PathOptions = {}) {
    this.environment = { namespaces: new Map(Object.entries(namespaces)) };
    const { expression, findsNodes } = checkedExpression(text, this.environment);
    if (!findsNodes) throw new XPathError(`${quoted(text)} gives a value, and nodes are needed here.`, 0, text.length);
    this.expression = isPattern ? anchored(expression) : expression;
    const hops = alternativesOf(this.expression).map((each) => this.hopsOf(each, reachAtMatch));
    if (hops.includes(undefined)) this.reach |= DOCUMENT;
    this.hops = this.reach & DOCUMENT ? undefined : (hops as Hop[]);
  }

  get holds(): Holding {
    return this.reach & DOCUMENT ? 'document' : this.reach & CONTENT ? 'element' : 'nothing';
  }

  private hopsOf(path: Expression, reachAtMatch: number): Hop | undefined {
    if (path.type !== 'path' || typeof path.from === 'object') return undefined;
    const isBare = ({ test, predicates }: PathStep) => test.type === 'node' && predicates.length === 0;
    const steps = path.steps.filter((step) => step.axis !== 'self' || !isBare(step));
    const compiler = new Compiler(new EventModel(), this.environment);
    let next: Hop | undefined;
    // The document itself stands for its root element.
    for (const step of steps.length > 0 ? steps.toReversed() : [ROOT_ELEMENT]) {
      const { axis, test, predicates } = step;
      if (axis === 'descendant-or-self' && isBare(step) && next) {
        next = { ...next, isDeep: true };
        continue;
      }
      const isDeep = axis === 'descendant' && !predicates.some(isPositional);
      if (!(isDeep || axis === 'child' || (axis === 'attribute' && !next))) return undefined;
      if (axis !== 'attribute' && predicates.some(usesSize)) return undefined;
      let reach = predicates.reduce((all, each) => all | reachOf(each, false), next ? 0 : reachAtMatch);
      // Only an element has content that is yet to come.
      if (axis === 'attribute' || (test.type !== 'name' && test.type !== 'node')) reach &= ~CONTENT;
      this.reach |= reach;
      next = { step, uri: compiler.uriOf(step), isDeep, reach, next };
    }
    return next;
  }
}
