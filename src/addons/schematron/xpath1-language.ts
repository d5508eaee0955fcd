/** The binding `xslt`: our own XPath 1.0, with the functions that XSLT adds. */
import { quoted } from '../../xml/text/wording.ts';
import { partsOf } from '../../xml/xpath/analysis.ts';
import { ordered } from '../../xml/xpath/axes.ts';
import { Compiler } from '../../xml/xpath/evaluate.ts';
import { Forest } from '../../xml/xpath/forest.ts';
import { type CoreFunction, define } from '../../xml/xpath/functions.ts';
import type { Item } from '../../xml/xpath/model.ts';
import { type Expression, parseXPath, XPathError } from '../../xml/xpath/syntax.ts';
import { isNodeSet, toBoolean, toText, type Value } from '../../xml/xpath/values.ts';
import { Documents, type Setting } from '../documents.ts';
import { formatNumber } from '../xpath31/format-number.ts';
import {
  callWording,
  type ComparedValues,
  type Compiled,
  type CompiledTest,
  formulaWording,
  type Language,
  MATCHING_CALL,
  type Wording,
} from './language.ts';
import { complete, buildTree } from '../../xml/tree/tree.ts';

const everyPart = (expression: Expression): Expression[] => [expression, ...partsOf(expression).flatMap(everyPart)];

const unbracketed = (expression: Expression): Expression =>
  expression.type === 'filter' && expression.predicates.length === 0 ? unbracketed(expression.subject) : expression;

function wordingOf(given: Expression | undefined): Wording {
  const expression = given && unbracketed(given);
  switch (expression?.type) {
    case undefined:
      return { kind: 'context' };
    case 'constant':
      return { kind: 'literal', text: String(expression.value) };
    case 'binary':
      return formulaWording(expression.operator, wordingOf(expression.left), wordingOf(expression.right));
    case 'variable':
      return { kind: 'variable', name: `$${expression.name}` };
    case 'call':
      return callWording(expression.name, wordingOf(expression.args[0]));
    case 'path': {
      const step = expression.steps.findLast(({ axis, test }) => axis !== 'self' && test.type !== 'text');
      if (!step) return { kind: expression.from === 'context' ? 'context' : 'other' };
      if (step.test.type !== 'name' || step.test.local === '*') return { kind: 'other' };
      return { kind: 'node', name: (step.axis === 'attribute' ? '@' : '') + step.test.local };
    }
    default:
      return { kind: 'other' };
  }
}

/** A code is looked up in a list with a space on each side. */
function withoutPadding(expression: Expression): Expression {
  const computed =
    expression.type === 'call' && expression.name === 'concat'
      ? expression.args.filter(({ type }) => type !== 'constant')
      : [];
  return computed.length === 1 ? computed[0] : expression;
}

/** A pattern as the expression that finds all its nodes. */
function finderOf(pattern: Expression): Expression {
  if (pattern.type === 'binary' && pattern.operator === '|')
    return { ...pattern, left: finderOf(pattern.left), right: finderOf(pattern.right) };
  if (pattern.type === 'filter') return { ...pattern, subject: finderOf(pattern.subject) };
  if (pattern.type !== 'path' || pattern.from === 'root') return pattern;
  if (pattern.from !== 'context') return { ...pattern, from: finderOf(pattern.from) };
  const anywhere = { axis: 'descendant-or-self', test: { type: 'node' }, predicates: [], start: 0, end: 0 } as const;
  return { ...pattern, from: 'root', steps: [anywhere, ...pattern.steps] };
}

export class XPath1Language implements Language {
  private setting: Setting = {
    documents: new Documents(complete(buildTree({ text: '<a/>' }, {})), new Map()),
    current: 0,
    base: '',
  };
  private evaluations = 0;
  private readonly functions: Map<string, CoreFunction>;

  /** `more` are functions of a later version that an expression may use too. */
  constructor(
    private readonly namespaces: ReadonlyMap<string, string>,
    more: Readonly<Record<string, CoreFunction>> = {},
  ) {
    const textsOf = (value: Value) =>
      this.itemsOf(value).map((each) => (typeof each === 'string' ? each : this.forest.value(each)));
    const ofXslt = {
      current: define([], 'nodes', () => [this.setting.current]),
      key: define(['string', 'any'], 'nodes', ({ item }, name, value) => this.setting.key!(name, textsOf(value), item)),
      document: define(
        ['any', 'nodes'],
        'nodes',
        (_, value, anchors) =>
          ordered(this.setting.documents.openEach(this.itemsOf(value), this.setting.base, anchors?.[0])),
        'optional',
      ),
      'generate-id': define(['nodes'], 'string', (_, [item]) => (item === undefined ? '' : `n${item}`), 'context'),
      'format-number': define(['number', 'string'], 'string', (_, value, picture) =>
        formatNumber(String(value), picture),
      ),
      // A variable with elements in it is read with this.
      'parse-xml-fragment': define(['string'], 'nodes', (_, text) => [this.setting.documents.parse(text, true, 'It')]),
    };
    this.functions = new Map(Object.entries({ ...ofXslt, ...more }));
  }

  private get forest(): Forest {
    return this.setting.documents.forest;
  }

  private itemsOf(value: Value): readonly (Item | string)[] {
    return isNodeSet(value) ? value : [toText(this.forest, value)];
  }

  /** An expression is compiled for each set of documents, which takes far less time than to parse it. */
  private compiled<Result>(expression: Expression, convert: (value: Value) => Result): Compiled<Result> {
    const parts = everyPart(expression);
    const variables = parts.flatMap((part) => (part.type === 'variable' ? part.name : []));
    const varies = variables.length > 0 || parts.some((part) => part.type === 'call' && part.name === 'current');
    const runs = new WeakMap<Forest, ReturnType<Compiler['compile']>>();
    const runFor = (forest: Forest) => {
      const { namespaces, functions } = this;
      const get = (name: string) => this.setting.variable!(name) as Value;
      if (!runs.has(forest))
        runs.set(forest, new Compiler(forest, { namespaces, functions, variables: { get } }).compile(expression));
      return runs.get(forest)!;
    };
    runFor(this.forest);
    const evaluate = (setting: Setting) => {
      const { forest } = setting.documents;
      const [outer, { revision }] = [this.setting, forest];
      this.setting = setting;
      // A path remembers its last answer for one revision, which may outlast a node only if the answer cannot depend on it.
      forest.revision = varies ? ++this.evaluations : 0;
      try {
        return convert(runFor(forest)({ item: setting.current, position: 1, size: 1 }));
      } finally {
        [this.setting, forest.revision] = [outer, revision];
      }
    };
    return { variables, evaluate };
  }

  private comparisons(given: Expression, setting: Setting, isNegated: boolean): ComparedValues[] {
    const expression = unbracketed(given);
    const holds = (part: Expression) => this.compiled(part, toBoolean).evaluate(setting);
    const inner = (part: Expression, turns = false) => this.comparisons(part, setting, isNegated !== turns);
    const comparison = (operands: readonly Expression[], isCall: boolean) => {
      const sides = operands.map(withoutPadding).map((side) => ({
        wording: wordingOf(side),
        values: this.compiled(side, (value) =>
          this.itemsOf(value)
            .slice(0, 20)
            .map((each) => (typeof each === 'string' ? each : this.forest.value(each))),
        ).evaluate(setting),
      }));
      return [{ sides, isCall, supportsTest: holds(expression) !== isNegated }];
    };
    if (expression.type === 'call') {
      const { name, args } = expression;
      if (name === 'not' || name === 'boolean') return inner(args[0], name === 'not');
      return MATCHING_CALL.test(name) ? comparison(args, true) : [];
    }
    if (expression.type !== 'binary') return [];
    const { operator, left, right } = expression;
    if (operator === 'and' || operator === 'or')
      return [...inner(left), ...(holds(left) === (operator === 'and') ? inner(right) : [])];
    return /[=<>]/.test(operator) ? comparison([left, right], false) : [];
  }

  test(text: string): CompiledTest {
    const expression = parseXPath(text);
    return {
      ...this.compiled(expression, toBoolean),
      comparisons: (setting) => this.comparisons(expression, setting, false),
    };
  }

  pattern(text: string): Compiled<readonly Item[]> {
    const expression = parseXPath(text);
    if (everyPart(expression).some((part) => part.type === 'call' && part.name === 'current'))
      throw new XPathError('A pattern cannot use `current()`.');
    return this.compiled(finderOf(expression), (value) => {
      if (isNodeSet(value)) return value;
      throw new XPathError(`${quoted(text)} is no pattern, since it gives no nodes.`);
    });
  }

  items(text: string): Compiled<readonly (Item | string)[]> {
    return this.compiled(parseXPath(text), (value) => this.itemsOf(value));
  }

  value(text: string): Compiled<unknown> {
    return this.compiled(parseXPath(text), (value) => value);
  }
}
