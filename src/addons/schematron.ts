/** Runs Schematron's rules on a document. */
import type {
  Fault,
  NodePlace,
  RuleQuery,
  RulesJob,
  RulesResult,
  Violation,
} from '../validation/schematron/rule-set.ts';
import { DOCUMENT } from '../xml/tree/node-table.ts';
import { rootOf } from '../xml/tree/places.ts';
import type { Tree } from '../xml/tree/tree.ts';
import { type Item, rowOf } from '../xml/xpath/model.ts';
import { XPathError } from '../xml/xpath/syntax.ts';
import { Documents } from './documents.ts';
import { comparedText, shownValue } from './schematron/compared.ts';
import {
  type CompiledAssertion,
  type CompiledPattern,
  type CompiledRule,
  CompiledRules,
} from './schematron/compiling.ts';
import { Evaluation } from './schematron/evaluation.ts';
import { Report, type Said } from './schematron/svrl.ts';

const MOST_VIOLATIONS = 1000;

const oneLine = (text: string) => text.replace(/[ \t\r\n]+/g, ' ').trim();

class Run {
  readonly violations: Violation[] = [];
  readonly faults = new Map<RuleQuery, Fault>();
  fired = 0;
  isCut = false;
  private readonly evaluation: Evaluation;

  constructor(
    private readonly compiled: CompiledRules,
    private readonly documents: Documents,
    private readonly report: Report | undefined,
  ) {
    this.evaluation = new Evaluation(compiled, documents);
  }

  private placeOf(item: Item): NodePlace {
    const { forest, tree } = this.documents;
    const [navigator, own] = forest.within(item);
    const type = navigator.type(own);
    const row = type === 'document' ? (rootOf(navigator.tree) ?? DOCUMENT) : rowOf(own);
    const { start, end } =
      type === 'element' || type === 'document' ? navigator.tree.firstSpan(row) : navigator.span(own);
    if (navigator.tree === tree) return { start, end };
    const elsewhere = { uri: this.documents.uriOf(item) ?? '', line: navigator.tree.source.positionAt(start).line };
    return { ...this.placeOf(DOCUMENT), elsewhere };
  }

  /** Undefined if an expression fails, which is then a fault of the schema. */
  private attempt<Result>(
    query: RuleQuery,
    id: string | undefined,
    node: Item,
    work: () => Result,
  ): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      if (!this.faults.has(query))
        this.faults.set(query, { place: query.place, id, message: error.message, node: this.placeOf(node) });
      return undefined;
    }
  }

  checkPattern({ pattern, documents: others, rules }: CompiledPattern): void {
    const { documents, evaluation } = this;
    const opened = () => documents.openEach(evaluation.evaluate(others!, DOCUMENT), documents.uriOf(DOCUMENT)!);
    const roots = others ? (this.attempt(others.query, pattern.id, DOCUMENT, opened) ?? []) : [DOCUMENT];
    this.report?.pattern(pattern, others && roots.map((root) => documents.uriOf(root)).join(' '));
    for (const root of new Set(roots)) {
      const takers = new Map<Item, CompiledRule>();
      for (const rule of rules) {
        const { context } = rule;
        const nodes =
          context && this.attempt(context.query, rule.rule.id, root, () => evaluation.evaluate(context, root));
        for (const node of nodes ?? []) if (!takers.has(node)) takers.set(node, rule);
      }
      for (const [node, rule] of [...takers].toSorted(([a], [b]) => a - b)) if (!this.isCut) this.checkRule(rule, node);
    }
  }

  private checkRule({ rule, assertions }: CompiledRule, node: Item): void {
    this.fired++;
    this.report?.rule(rule);
    for (const each of assertions) {
      const { kind, id = rule.id, test } = each.assertion;
      const holds = this.attempt(test, id, node, () => this.evaluation.evaluate(each.test, node));
      if (holds !== (kind === 'report')) continue;
      this.isCut = this.violations.length >= MOST_VIOLATIONS && !this.report;
      if (this.isCut) return;
      this.violations.push({ ...this.violation(each, node, id), rule });
    }
  }

  private violation(compiled: CompiledAssertion, node: Item, id: string | undefined): Omit<Violation, 'rule'> {
    const { evaluation } = this;
    const { assertion, subject } = compiled;
    const itemsOf = (expression: NonNullable<typeof subject>) =>
      this.attempt(expression.query, id, node, () => evaluation.evaluate(expression, node)) ?? [];
    const say = (message: CompiledAssertion['text']): Said =>
      message.flatMap((piece) => {
        if (typeof piece === 'string') return piece;
        if (piece.kind === 'copy') return itemsOf(piece);
        return itemsOf(piece)
          .slice(0, this.compiled.rules.xpath === '1.0' ? 1 : undefined)
          .map(evaluation.textOf)
          .join(' ');
      });
    const plain = (said: Said) => oneLine(said.map(evaluation.textOf).join(''));
    const marked = (subject && itemsOf(subject).find((each) => typeof each !== 'string')) ?? node;
    const [text, diagnostics] = [say(compiled.text), compiled.diagnostics.map(say)];
    this.report?.violation(assertion, marked, text, diagnostics, compiled.properties.map(say));
    return {
      assertion,
      node: this.placeOf(marked),
      text: plain(text),
      diagnostics: diagnostics.map(plain),
      compared: this.violations.length < MOST_VIOLATIONS ? this.compared(compiled, node) : '',
    };
  }

  private compared({ assertion, test }: CompiledAssertion, node: Item): string {
    const { forest } = this.documents;
    const type = forest.type(node);
    const name = (type === 'attribute' ? '@' : '') + (forest.name(node).localName || `The ${type}`);
    try {
      const comparisons = test.compiled.comparisons(this.evaluation.settingFor(test, node));
      const isLeaf =
        type === 'attribute' ||
        (type === 'element' && forest.nodes.after(node) === node + 2 && forest.type(node + 1) === 'text');
      const own =
        isLeaf && /(^|[^\w.])\.([^\w.]|$)/.test(test.query.text) ? `${name} is ${shownValue(forest.value(node))}.` : '';
      return comparedText(comparisons, assertion.kind === 'report', name) || own;
    } catch (error) {
      // A side may fail where the test itself had no need of it. The verdict stands without it.
      if (error instanceof XPathError) return '';
      throw error;
    }
  }
}

export function runRules(tree: Tree, { rules, supply, wantsReport }: RulesJob): RulesResult {
  const compiled = new CompiledRules(rules);
  const documents = new Documents(tree, supply);
  const report = wantsReport ? new Report(rules, documents.forest) : undefined;
  const run = new Run(compiled, documents, report);
  for (const pattern of compiled.patterns) if (!run.isCut) run.checkPattern(pattern);
  const { violations, fired, isCut } = run;
  const faults = [...compiled.faults, ...run.faults.values()];
  // A report has no way to say that a rule was left out.
  return {
    violations,
    faults,
    fired,
    isCut,
    wanted: documents.wanted,
    report: faults.length > 0 ? undefined : report?.toString(),
  };
}
