/** Most rules only ask whether nodes are there. Such an expression means the same in XPath 1.0, where it runs many times as fast. */
import { define } from '../../xml/xpath/functions.ts';
import { type Expression, parseXPath, XPathError } from '../../xml/xpath/syntax.ts';

export const LATER_FUNCTIONS = {
  exists: define(['nodes'], 'boolean', (_, items) => items.length > 0),
  empty: define(['nodes'], 'boolean', (_, items) => items.length === 0),
};

const isCall = (expression: Expression, names: RegExp, ...tests: ((argument: Expression) => boolean)[]) =>
  expression.type === 'call' &&
  names.test(expression.name) &&
  expression.args.length === tests.length &&
  tests.every((test, index) => test(expression.args[index]));

const isConstant = (expression: Expression, type: string) =>
  expression.type === 'constant' && typeof expression.value === type;

function givesNodes(expression: Expression): boolean {
  switch (expression.type) {
    case 'path':
      return (
        (typeof expression.from === 'string' || givesNodes(expression.from)) &&
        expression.steps.every(({ axis, predicates }) => axis !== 'namespace' && predicates.every(isPredicate))
      );
    case 'filter':
      return givesNodes(expression.subject) && expression.predicates.every(isPredicate);
    case 'binary':
      return expression.operator === '|' && givesNodes(expression.left) && givesNodes(expression.right);
    default:
      return false;
  }
}

const isPredicate = (expression: Expression) => isConstant(expression, 'number') || isTest(expression);
const isCount = (expression: Expression) =>
  isConstant(expression, 'number') || isCall(expression, /^count$/, givesNodes);
const isText = (expression: Expression) => isConstant(expression, 'string') || givesNodes(expression);

function isTest(expression: Expression): boolean {
  if (expression.type === 'filter' && expression.predicates.length === 0) return isTest(expression.subject);
  if (expression.type === 'call')
    return (
      isCall(expression, /^(not|boolean)$/, isTest) ||
      isCall(expression, /^(exists|empty)$/, givesNodes) ||
      isCall(expression, /^(true|false)$/)
    );
  if (expression.type !== 'binary' || expression.operator === '|') return givesNodes(expression);
  const { operator, left, right } = expression;
  if (operator === 'and' || operator === 'or') return isTest(left) && isTest(right);
  return (
    /[=<>]/.test(operator) && ([left, right].every(isCount) || (/^!?=$/.test(operator) && [left, right].every(isText)))
  );
}

export function isPlain(text: string, use: 'test' | 'pattern'): boolean {
  try {
    return (use === 'test' ? isTest : givesNodes)(parseXPath(text));
  } catch (error) {
    if (error instanceof XPathError) return false;
    throw error;
  }
}
