/** Changes a query's syntax tree where fontoxpath would be inexact, would take an impossible date, or lacks a function. */
import type { Element } from 'slimdom';
import { shortened } from './descendant-paths.ts';
import { fitsDouble, read } from './decimals.ts';
import { lacking } from './errors.ts';
import { OPERATORS, STANDARD_IN_LIBRARY } from './library.ts';
import { STANDARD_NATIVES } from './native-functions.ts';
import {
  bare,
  childNamed,
  filledIn,
  LIBRARY,
  lexicalName,
  type Names,
  NATIVE,
  newElement,
  operandsOf,
  partsOf,
  replaceWith,
  stringLiteral,
  wrap,
  XQUERYX,
} from './syntax-tree.ts';

/** By the names of their nodes. Of each pair, the first compares sequences and the second two values. */
export const COMPARISONS: Readonly<Record<string, string>> = {
  equalOp: '=',
  eqOp: 'eq',
  notEqualOp: '!=',
  neOp: 'ne',
  lessThanOp: '<',
  ltOp: 'lt',
  lessThanOrEqualOp: '<=',
  leOp: 'le',
  greaterThanOp: '>',
  gtOp: 'gt',
  greaterThanOrEqualOp: '>=',
  geOp: 'ge',
};

/** With the counts of arguments that each takes. */
const EXACT_FUNCTIONS: Readonly<Partial<Record<string, readonly number[]>>> = {
  abs: [1],
  floor: [1],
  ceiling: [1],
  round: [1, 2],
  'round-half-to-even': [1, 2],
  sum: [1, 2],
  avg: [1],
};

const EXACT_TYPE = /^xs:(decimal|integer)$/;
const LONG_TYPE = /^xs:(long|unsignedLong|(non)?(positive|negative)Integer)$/i;
const DATE_TYPE = /^xs:(date|dateTime|dateTimeStamp|gMonthDay)$/;
const TAKES_DATE = /^(\w+-from-date(Time)?|dateTime)$/;
/** Without their last argument, these are about the context node. */
const CONTEXT_ARITY: Readonly<Partial<Record<string, number>>> = { 'base-uri': 0, 'document-uri': 0, key: 2 };

const MISSING_SYNTAX: Readonly<Partial<Record<string, string>>> = {
  groupByClause: '`group by`',
  windowClause: '`window`',
  countClause: 'the `count` clause',
  computedDocumentConstructor: 'the `document` constructor',
  validateExpr: '`validate`',
};

const IN_JAVASCRIPT = new Set(Object.keys(STANDARD_NATIVES).map((each) => each.slice(0, each.indexOf('('))));

const isCorrected = (name: string) =>
  name === 'format-number' ||
  Object.hasOwn(EXACT_FUNCTIONS, name) ||
  STANDARD_IN_LIBRARY.has(name) ||
  IN_JAVASCRIPT.has(name) ||
  [EXACT_TYPE, LONG_TYPE, DATE_TYPE].some((type) => type.test(name));

const callOf = (name: Element, args: readonly Element[]) =>
  newElement('functionCallExpr', name, newElement('arguments', ...args));

function nameIn(uri: string, local: string): Element {
  const name = newElement('functionName', local);
  name.setAttributeNS(XQUERYX, 'xqx:URI', uri);
  return name;
}

/** `function ($p0, $p1) { name($p0, $p1) }` */
function functionCalling(name: Element, arity: number): Element {
  const parameters = Array.from({ length: arity }, (_, index) => `$p${index}`);
  const call = callOf(
    name,
    parameters.map((each) => filledIn(each)),
  );
  return filledIn(`function (${parameters.join(', ')}) { $_0 }`, call);
}

export class Corrector {
  /** For each calculation, as it stands in the tree: the part that gives its exact value. */
  private readonly calculations = new WeakMap<Element, Element>();

  constructor(private readonly names: Names) {}

  /** Returns what stands in its place. */
  correct(given: Element): Element {
    const node = this.plain(given);
    for (const child of node.children) this.correct(child);
    const { localName: kind } = node;
    if (Object.hasOwn(OPERATORS, kind)) return this.calculation(node, kind, operandsOf(node));
    if (Object.hasOwn(COMPARISONS, kind)) return this.comparison(node);
    if (MISSING_SYNTAX[kind]) throw lacking(MISSING_SYNTAX[kind]);
    switch (kind) {
      case 'unaryMinusOp':
        return this.calculation(node, 'negate', partsOf(node, 'operand'));
      case 'integerConstantExpr':
      case 'decimalConstantExpr':
        return fitsDouble(node.textContent!) ? node : this.exact(node, () => this.exactValue(node)!);
      case 'functionCallExpr':
        return this.call(node);
      case 'castExpr':
      case 'castableExpr':
        return this.cast(node);
      case 'pathExpr':
        return shortened(node, this.names);
      case 'stringConcatenateOp':
        for (const each of operandsOf(node)) this.spell(each);
        return node;
      case 'elementContent':
      case 'attributeValueExpr':
        for (const each of node.children.filter(({ localName }) => !localName.endsWith('Constructor')))
          this.spell(each);
        return node;
      case 'treatExpr':
        return this.treat(node);
      case 'orderByClause':
        // It sorts by one key only, but keeps the order of equals.
        node.after(
          ...node.children
            .filter(({ localName }) => localName === 'orderBySpec')
            .slice(0, -1)
            .toReversed()
            .map((key) => newElement(kind, key)),
        );
        return node;
      default:
        return node;
    }
  }

  /** Spells each way to name a corrected function as a plain call. */
  private plain(node: Element): Element {
    const [first, second] = node.children;
    if (node.localName === 'arrowExpr' && second.localName === 'EQName') {
      const name = newElement('functionName', second.textContent!);
      for (const { namespaceURI, name: own, value } of second.attributes) name.setAttributeNS(namespaceURI, own, value);
      return this.plain(replaceWith(node, () => callOf(name, partsOf(node, 'argExpr', 'arguments'))));
    }
    if (first?.localName !== 'functionName' || !isCorrected(this.names.standard(first))) return node;
    if (node.localName === 'namedFunctionRef')
      return replaceWith(node, () => functionCalling(first, Number(second.textContent)));
    if (node.localName !== 'functionCallExpr' || !childNamed(second, 'argumentPlaceholder')) return node;
    const item = newElement('functionItem', functionCalling(first, second.childElementCount));
    return replaceWith(node, () => newElement('dynamicFunctionInvocationExpr', item, second));
  }

  /** Undefined for what is neither a calculation nor a literal number. */
  private exactValue(expression: Element): Element | undefined {
    const inner = bare(expression);
    const type = /^(integer|decimal)ConstantExpr$/.exec(inner.localName)?.[1];
    return type ? stringLiteral(read(type, inner.textContent!)) : this.calculations.get(inner);
  }

  private operand(expression: Element): Element {
    const inner = bare(expression);
    if (inner.localName === 'sequenceExpr')
      return newElement('sequenceExpr', ...inner.children.map((each) => this.operand(each)));
    return this.exactValue(inner) ?? filledIn('x:operand($_0)', inner);
  }

  private exact(node: Element, make: () => Element): Element {
    const value = make();
    const made = replaceWith(node, () => filledIn('x:narrow($_0)', value));
    this.calculations.set(made, value);
    return made;
  }

  private calculation(
    node: Element,
    name: string,
    operands: readonly Element[],
    rest: readonly Element[] = [],
  ): Element {
    return this.exact(node, () =>
      callOf(nameIn(LIBRARY, name), [...operands.map((each) => this.operand(each)), ...rest]),
    );
  }

  private comparison(node: Element): Element {
    const sides = operandsOf(node);
    const sign = COMPARISONS[node.localName];
    if (sides.some((side) => this.calculations.has(bare(side))) && sides.every((side) => this.exactValue(side))) {
      // The second side is in the scope of the first variable, whose name must be none that a query uses.
      const text = `(let $xylem·a := $_0, $b := $_1 return
        if ($xylem·a instance of xs:string and $b instance of xs:string) then js:compare($xylem·a, $b) ${sign} 0
        else x:approximate($xylem·a) ${sign} x:approximate($b))`;
      return replaceWith(node, () => filledIn(text, ...sides.map((side) => this.exactValue(side)!)));
    }
    // A node that is compared with a date is read as one.
    const at = sides.findIndex((side) => /^(pathExpr|contextItemExpr)$/.test(bare(side).localName));
    if (at >= 0 && this.mayBeDate(bare(sides[1 - at])))
      wrap(sides[at], 'x:compared-with($_0, $_1)', sides[1 - at].cloneNode(true));
    return node;
  }

  private mayBeDate(expression: Element): boolean {
    const called = this.names.calledBy(expression);
    const isVariable = expression.localName === 'varRef' || expression.firstElementChild?.textContent === 'revive';
    return isVariable || DATE_TYPE.test(called) || called.startsWith('current-date');
  }

  /** For a value on its way to a string. Fontoxpath would write a very small or large decimal with an exponent. */
  private spell(value: Element): void {
    const exact = this.exactValue(value);
    if (exact) replaceWith(value, () => filledIn('($_0 ! x:text(.))', exact));
    else if (!/^(pathExpr|stringConstantExpr)$/.test(value.localName) && !this.names.calledBy(value))
      wrap(value, 'x:spelt($_0)');
  }

  /** A constructor or a cast. */
  private conversion(node: Element, type: string, value: Element): Element {
    if (EXACT_TYPE.test(type)) {
      const exact = this.exactValue(value);
      return this.exact(node, () =>
        callOf(nameIn(LIBRARY, `${exact ? 'exact' : 'read'}-${type.slice(3)}`), [exact ?? value]),
      );
    }
    if (type === 'xs:string') this.spell(value);
    if (DATE_TYPE.test(type)) wrap(value, 'x:real-dates($_0)');
    if (type === 'xs:hexBinary') wrap(value, 'x:as-hex($_0)');
    if (LONG_TYPE.test(type)) wrap(value, 'x:fitting-integers($_0)');
    return node;
  }

  private cast(node: Element): Element {
    const [value] = partsOf(node, 'argExpr');
    const [typeName, optional] = partsOf(node, 'singleType');
    const type = this.names.standard(typeName);
    if (node.localName === 'castExpr') {
      const isChecked = optional || !EXACT_TYPE.test(type) || this.exactValue(value);
      return this.conversion(node, type, isChecked ? value : wrap(value, 'fn:exactly-one($_0)'));
    }
    if (type === 'xs:integer') return wrap(node, '($_0 or x:is-integer-text($_1))', value.cloneNode(true));
    if (!DATE_TYPE.test(type)) return node;
    return wrap(node, '($_0 and fn:not(x:is-impossible-date($_1)))', value.cloneNode(true));
  }

  private treat(node: Element): Element {
    const type = childNamed(node, 'sequenceType')!;
    const test = newElement('instanceOfExpr', newElement('argExpr', filledIn('$treated')), type);
    const name = type.children.map((part) => lexicalName(part) || part.localName.replace(/Test$|Type$/, '()')).join('');
    const text = '(let $treated := $_0 return if ($_1) then $treated else js:refuse-type($_2))';
    return replaceWith(node, () => filledIn(text, ...partsOf(node, 'argExpr'), test, stringLiteral(name)));
  }

  private call(node: Element): Element {
    const name = this.names.calledBy(node);
    const args = partsOf(node, 'arguments');
    const [first, ...rest] = args;
    if (Object.hasOwn(EXACT_FUNCTIONS, name) && EXACT_FUNCTIONS[name]!.includes(args.length))
      return this.calculation(node, `exact-${name}`, [first], rest);
    if (name.startsWith('xs:') && args.length === 1) return this.conversion(node, name, first);
    if (name === 'format-number' && args.length === 2)
      return replaceWith(node, () => filledIn('x:exact-format-number($_0, $_1)', this.operand(first), rest[0]));
    if (name === 'format-number' && args.length === 3) throw lacking('named decimal formats');
    if (/^(string|concat|string-join)$/.test(name)) for (const each of args) this.spell(each);
    if (name === 'normalize-space' && args.length === 0) node.lastElementChild!.append(filledIn('fn:string()'));
    if (TAKES_DATE.test(name) && first) wrap(first, 'x:real-dates($_0)');
    if (CONTEXT_ARITY[name] === args.length) node.lastElementChild!.append(filledIn(name === 'key' ? '/' : '.'));
    const home = STANDARD_IN_LIBRARY.has(name) ? LIBRARY : IN_JAVASCRIPT.has(name) ? NATIVE : undefined;
    if (home) node.firstElementChild!.replaceWith(nameIn(home, name));
    return node;
  }

  /** Makes a corrected expression give each result that is no node as `Described`, a calculation with all its digits. */
  describe(expression: Element): Element {
    const inner = bare(expression);
    if (inner.localName === 'sequenceExpr') {
      for (const each of inner.children) this.describe(each);
      return expression;
    }
    const exact = this.calculations.get(inner);
    return exact
      ? replaceWith(expression, () => filledIn('x:describe-exact($_0)', exact))
      : wrap(expression, 'x:describe($_0)');
  }
}
