/** Makes a test in XPath 3.1 tell of each comparison that it reaches. */
import type { Element } from 'slimdom';
import { COMPARISONS } from '../xpath31/corrections.ts';
import { OPERATORS } from '../xpath31/library.ts';
import {
  bare,
  childNamed,
  lexicalName,
  type Names,
  newElement,
  operandsOf,
  partsOf,
  wrap,
} from '../xpath31/syntax-tree.ts';
import { callWording, formulaWording, MATCHING_CALL, type Wording } from './language.ts';

export interface Traced {
  readonly wordings: readonly Wording[];
  readonly isCall: boolean;
  readonly isNegated: boolean;
}

const isLiteral = (expression: Element) => bare(expression).localName.endsWith('ConstantExpr');

function pathWording(steps: readonly Element[], names: Names): Wording {
  const step = steps.at(-1);
  if (!step) return { kind: 'context' };
  const [filtered] = partsOf(step, 'filterExpr') as [Element?];
  const own = filtered ? wordingOf(filtered, names) : undefined;
  const axis = childNamed(step, 'xpathAxis')?.textContent;
  if (own?.kind === 'context' || axis === 'self' || childNamed(step, 'textTest'))
    return pathWording(steps.slice(0, -1), names);
  const name = childNamed(step, 'nameTest')?.textContent;
  return own ?? (name ? { kind: 'node', name: (axis === 'attribute' ? '@' : '') + name } : { kind: 'other' });
}

function wordingOf(given: Element | undefined, names: Names): Wording {
  const expression = given && bare(given);
  if (!expression || expression.localName === 'contextItemExpr') return { kind: 'context' };
  if (isLiteral(expression) || (expression.localName === 'sequenceExpr' && expression.children.every(isLiteral)))
    return { kind: 'literal', text: expression.textContent! };
  if (Object.hasOwn(OPERATORS, expression.localName)) {
    const [left, right] = operandsOf(expression).map((each) => wordingOf(each, names));
    return formulaWording(OPERATORS[expression.localName], left, right);
  }
  if (expression.localName === 'varRef')
    return { kind: 'variable', name: `$${lexicalName(expression.firstElementChild!)}` };
  if (expression.localName === 'pathExpr') return pathWording(expression.children, names);
  if (expression.localName === 'castExpr') return wordingOf(partsOf(expression, 'argExpr')[0], names);
  const called = names.calledBy(expression);
  return called ? callWording(called, wordingOf(partsOf(expression, 'arguments')[0], names)) : { kind: 'other' };
}

/** A code is looked up in a list with a space on each side. */
function withoutPadding(expression: Element, names: Names): Element {
  const computed =
    names.calledBy(expression) === 'concat' ? partsOf(expression, 'arguments').filter((each) => !isLiteral(each)) : [];
  return computed.length === 1 ? computed[0] : expression;
}

/** The parts whose truth is the expression's own. */
function truthsIn(expression: Element, called: string): Element[] {
  if (called === 'not' || called === 'boolean') return partsOf(expression, 'arguments');
  if (/^(and|or)Op$/.test(expression.localName)) return operandsOf(expression);
  return partsOf(expression, 'thenClause', 'elseClause', 'predicateExpr', 'returnClause');
}

/** Changes the tree. A note's index is that of its comparison in the result. */
export function trace(body: Element, names: Names): Traced[] {
  const traced: Traced[] = [];
  const visit = (given: Element, isNegated: boolean) => {
    const expression = bare(given);
    const called = names.calledBy(expression);
    const isCall = MATCHING_CALL.test(called);
    if (!isCall && !Object.hasOwn(COMPARISONS, expression.localName))
      return truthsIn(expression, called).forEach((part) => visit(part, isNegated !== (called === 'not')));
    const operands = isCall ? partsOf(expression, 'arguments').slice(0, 2) : operandsOf(expression);
    const sides = operands.map((each) => withoutPadding(each, names));
    const index = newElement('integerConstantExpr', newElement('value', String(traced.length)));
    traced.push({ wordings: sides.map((side) => wordingOf(side, names)), isCall, isNegated });
    const text = 'js:note($_1, x:describe(fn:data($_2)), x:describe(fn:data($_3)), fn:boolean($_0))';
    wrap(expression, text, index, ...sides.map((side) => side.cloneNode(true)));
  };
  visit(body, false);
  return traced;
}
