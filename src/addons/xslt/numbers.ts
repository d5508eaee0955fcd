/**
 * XPath 1.0 writes a number without an exponent, but libxslt writes 3500000000 as `3.5e+09`. This finds where a stylesheet
 * turns a number into text, and puts a call there that writes the digits out.
 */
import { applyEdits, type Edit, insert } from '../../xml/text/edits.ts';
import { partsOf } from '../../xml/xpath/analysis.ts';
import { FUNCTIONS } from '../../xml/xpath/functions.ts';
import { type Expression, parseXPath, XPathError } from '../../xml/xpath/syntax.ts';
import type { StylesheetElement } from './modules.ts';
import { IN_DIGITS } from './support.ts';

export const EXSLT_FUNCTIONS = 'http://exslt.org/functions';

/** These count things, and never reach a billion. */
const COUNTS = ['count', 'position', 'last', 'string-length'];
const ARITHMETIC = ['+', '-', '*', 'div', 'mod'];

/** An expression in braces, where doubled braces stand for themselves and a string may hold either. */
export const TEMPLATE_PART = /\{\{|\}\}|\{((?:[^}"']|"[^"]*"|'[^']*')*)\}/g;

const localPart = (name: string) => name.trim().replace(/^.*:/, '');

/** Undefined for what is not XPath 1.0, which is left for libxslt to judge. */
export function parsed(text: string): Expression | undefined {
  try {
    return parseXPath(text);
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

function takesText(name: string, index: number): boolean {
  const parameters = FUNCTIONS.get(name)?.parameters ?? [];
  return name === 'string' || name === 'key' || parameters[Math.min(index, parameters.length - 1)] === 'string';
}

export class NumberCorrection {
  /** The names of the variables that may hold a number somewhere. Scopes are ignored, since a needless call only costs time. */
  private readonly variables = new Set<string>();

  constructor(elements: readonly StylesheetElement[]) {
    const bindings = elements
      .filter((element) => element.is('variable', 'param', 'with-param'))
      .map((element) => ({
        name: localPart(element.attribute('name') ?? ''),
        value: parsed(element.attribute('select') ?? "''"),
        isArgument:
          element.is('param') &&
          element.tree.expandedName(element.tree.nodes.parent(element.node) || element.node).uri === EXSLT_FUNCTIONS,
      }));
    for (let known = -1; known < this.variables.size;) {
      known = this.variables.size;
      for (const { name, value, isArgument } of bindings)
        if (isArgument || !value || this.mayHaveExponent(value)) this.variables.add(name);
    }
  }

  private mayHaveExponent(expression: Expression): boolean {
    switch (expression.type) {
      case 'constant': {
        const { value } = expression;
        return typeof value === 'number' && value !== 0 && (value >= 1e9 || value <= 1e-5);
      }
      case 'variable':
        return this.variables.has(localPart(expression.name));
      case 'call': {
        const { name } = expression;
        if (name.includes(':')) return localPart(name) !== 'node-set';
        return FUNCTIONS.get(name)?.result === 'number' && !COUNTS.includes(name);
      }
      case 'binary':
        return ARITHMETIC.includes(expression.operator);
      case 'filter':
        return expression.predicates.length === 0 && this.mayHaveExponent(expression.subject);
      default:
        return expression.type === 'negate';
    }
  }

  private editsIn(expression: Expression, becomesText: boolean): Edit[] {
    const inner = partsOf(expression).flatMap((part, index) =>
      this.editsIn(part, expression.type === 'call' && takesText(expression.name, index)),
    );
    return becomesText && this.mayHaveExponent(expression)
      ? [insert(expression.start, `${IN_DIGITS}(`), ...inner, insert(expression.end, ')')]
      : inner;
  }

  /** `becomesText` says that the value of the whole is written out. */
  inExpression(text: string, becomesText: boolean): string {
    // Only a function's argument can become text in any other expression, and parsing them all is slow.
    const expression = becomesText || text.includes('(') ? parsed(text) : undefined;
    return expression ? applyEdits(text, this.editsIn(expression, becomesText)) : text;
  }

  inValueTemplate(text: string): string {
    return text.replace(TEMPLATE_PART, (part, expression: string | undefined) =>
      expression === undefined ? part : `{${this.inExpression(expression, true)}}`,
    );
  }
}
