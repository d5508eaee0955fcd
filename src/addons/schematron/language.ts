/** What the rules need of a version of XPath. Each method throws an `XPathError` for an expression that is wrong. */
import type { Item } from '../../xml/xpath/model.ts';
import type { Setting } from '../documents.ts';

export interface Compiled<Result> {
  /** The names of the variables that it uses and does not bind. */
  readonly variables: readonly string[];
  evaluate(setting: Setting): Result;
}

/** How a side of a comparison is written, as far as that gives it a name. */
export type Wording =
  | { readonly kind: 'context' | 'other' }
  | { readonly kind: 'literal'; readonly text?: string }
  /** A `text` is that of a node, which is empty too if the node is missing. */
  | { readonly kind: 'node' | 'text' | 'variable' | 'formula' | 'count' | 'sum' | 'length'; readonly name: string };

export interface ComparedValues {
  readonly sides: readonly { readonly wording: Wording; readonly values: readonly string[] }[];
  /** It is a function such as `matches`, whose arguments are no left and right. */
  readonly isCall: boolean;
  /** Its result, turned round once for each `not` around it. */
  readonly supportsTest: boolean;
}

export interface CompiledTest extends Compiled<boolean> {
  /** Evaluates it again, and gives the comparisons that this reaches outside of predicates and conditions. */
  comparisons(setting: Setting): ComparedValues[];
}

export interface Language {
  test(text: string): CompiledTest;
  /** An XSLT pattern. It gives all the nodes that match, in the document of the current node. */
  pattern(text: string): Compiled<readonly Item[]>;
  /** Nodes, and the strings of other values. */
  items(text: string): Compiled<readonly (Item | string)[]>;
  /** For `Setting.variable`. */
  value(text: string): Compiled<unknown>;
}

/** These test a text against another. */
export const MATCHING_CALL = /^(matches|contains|starts-with|ends-with)$/;

/** What these give still goes by the name of their first argument. */
const TRANSPARENT_CALL = /^(xs:\w+|string|number|data|normalize-space|upper-case|lower-case)$/;

const MEASURES: Readonly<Partial<Record<string, 'count' | 'sum' | 'length'>>> = {
  count: 'count',
  sum: 'sum',
  'string-length': 'length',
};

const isPlain = (wording: Wording): wording is Wording & { name: string } =>
  /^(node|text|variable|formula)$/.test(wording.kind);

/** Of a call, given that of its first argument. */
export function callWording(name: string, argument: Wording): Wording {
  if (TRANSPARENT_CALL.test(name))
    return argument.kind === 'node' && /^(string|normalize-space|\w+-case)$/.test(name)
      ? { ...argument, kind: 'text' }
      : argument;
  if (name === 'abs' && isPlain(argument)) return { kind: 'formula', name: `abs(${argument.name})` };
  if (/^(true|false)$/.test(name)) return { kind: 'literal' };
  const kind = Object.hasOwn(MEASURES, name) && MEASURES[name];
  if (kind === 'length' && argument.kind === 'context') return { kind, name: 'the text' };
  return kind && isPlain(argument) ? { kind, name: argument.name } : { kind: 'other' };
}

/** A value that is moved by a constant, as by a tolerance, must not pass for the value itself. */
export function formulaWording(operator: string, left: Wording, right: Wording): Wording {
  const isShort = isPlain(left) && right.kind === 'literal' && right.text && /^[-+*]$/.test(operator);
  return isShort && (operator !== '*' || left.kind !== 'formula')
    ? { kind: 'formula', name: `${left.name} ${operator} ${right.text}` }
    : { kind: 'other' };
}
