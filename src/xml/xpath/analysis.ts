/** What can be told of an expression without evaluating it. The evaluator uses it to do less. */
import { FUNCTIONS } from './functions.ts';
import type { Expression, PathStep } from './syntax.ts';

/** The parts of an expression that are evaluated with its own focus. */
export function operandsOf(expression: Expression): readonly Expression[] {
  if (expression.type === 'binary') return [expression.left, expression.right];
  if (expression.type === 'path') return typeof expression.from === 'object' ? [expression.from] : [];
  return expression.type === 'call'
    ? expression.args
    : expression.type === 'negate'
      ? [expression.operand]
      : expression.type === 'filter'
        ? [expression.subject]
        : [];
}

const usesPosition = (expression: Expression): boolean =>
  (expression.type === 'call' && (expression.name === 'position' || expression.name === 'last')) ||
  operandsOf(expression).some(usesPosition);

export const usesSize = (expression: Expression): boolean =>
  isCall(expression, 'last') || operandsOf(expression).some(usesSize);

function mayBeNumber(expression: Expression): boolean {
  if (expression.type === 'constant') return typeof expression.value === 'number';
  if (expression.type === 'call') return FUNCTIONS.get(expression.name)?.result === 'number';
  if (expression.type === 'filter') return mayBeNumber(expression.subject);
  return expression.type === 'binary'
    ? ['+', '-', '*', 'div', 'mod'].includes(expression.operator)
    : expression.type !== 'path';
}

export const isPositional = (predicate: Expression): boolean => mayBeNumber(predicate) || usesPosition(predicate);

/** `//a[b]` is the same as `/descendant::a[b]`, which takes one pass. */
export function simplified(steps: readonly PathStep[]): PathStep[] {
  const result: PathStep[] = [];
  for (const step of steps) {
    const before = result.at(-1);
    const followsSlashes =
      before?.axis === 'descendant-or-self' && before.test.type === 'node' && before.predicates.length === 0;
    if (followsSlashes && step.axis === 'child' && !step.predicates.some(isPositional))
      result[result.length - 1] = { ...step, axis: 'descendant' };
    else result.push(step);
  }
  return result;
}

export const isCall = (expression: Expression, name: string): boolean =>
  expression.type === 'call' && expression.name === name;

/** The last position at which a predicate such as `[2]` or `[position() < 4]` can hold. */
export function lastPosition(predicate: Expression): number {
  const isBound =
    predicate.type === 'binary' && ['<', '<=', '='].includes(predicate.operator) && isCall(predicate.left, 'position');
  const bound = isBound ? predicate.right : predicate;
  return bound.type === 'constant' && typeof bound.value === 'number' ? Math.ceil(bound.value) : Infinity;
}

/** The expressions directly inside one, its predicates among them. */
export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.type) {
    case 'call':
      return expression.args;
    case 'negate':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'filter':
      return [expression.subject, ...expression.predicates];
    case 'path':
      return [
        ...(typeof expression.from === 'object' ? [expression.from] : []),
        ...expression.steps.flatMap(({ predicates }) => predicates),
      ];
    default:
      return [];
  }
}
