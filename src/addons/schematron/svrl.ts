/** The report in the Schematron Validation Report Language, ISO/IEC 19757-3, Annex D. */
import type { Assertion, Pattern, Rule, RuleSet } from '../../validation/schematron/rule-set.ts';
import { escapeAttribute, escapeText, xpathLiteral } from '../../xml/text/escapes.ts';
import { walkOf } from '../../xml/xpath/axes.ts';
import type { Forest } from '../../xml/xpath/forest.ts';
import type { Item } from '../../xml/xpath/model.ts';
import { resultText } from '../../xml/xpath/result-text.ts';

/** Texts, and nodes that are copied. */
export type Said = readonly (string | Item)[];

type Attributes = Readonly<Record<string, string | undefined>>;

function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeAttribute(value)}"`,
  );
  return `<svrl:${name}${written.join('')}${content === undefined ? '/>' : `>${content}</svrl:${name}>`}`;
}

export class Report {
  private readonly lines: string[];
  private readonly steps = new Map<Item, string>();

  constructor(
    private readonly rules: RuleSet,
    private readonly forest: Forest,
  ) {
    this.lines = rules.namespaces.map(([prefix, uri]) => element('ns-prefix-in-attribute-values', { prefix, uri }));
  }

  private testOf(item: Item): string {
    const type = this.forest.type(item);
    if (type !== 'element' && type !== 'attribute') return `${type}()`;
    const { uri, localName } = this.forest.name(item);
    const prefix = this.rules.namespaces.find((each) => each[1] === uri)?.[0];
    if (!uri || prefix) return (prefix ? `${prefix}:` : '') + localName;
    return `*[local-name()='${localName}' and namespace-uri()=${xpathLiteral(uri)}]`;
  }

  /** A path that holds with the report's own prefixes. */
  private locationOf(item: Item): string {
    const { forest, steps } = this;
    let path = '';
    for (let at = item, parent; (parent = forest.parent(at)) >= 0; at = parent) {
      if (forest.type(at) === 'attribute') steps.set(at, `@${this.testOf(at)}`);
      if (!steps.has(at)) {
        const [siblings, counts] = [[] as Item[], new Map<string, number>()];
        walkOf(forest, 'child', { type: 'node' }, '')(parent, siblings, Infinity);
        for (const each of siblings) {
          const test = this.testOf(each);
          steps.set(each, `${test}[${counts.set(test, (counts.get(test) ?? 0) + 1).get(test)!}]`);
        }
      }
      path = `/${steps.get(at)!}${path}`;
    }
    return path || '/';
  }

  private text(said: Said, language?: string): string {
    const markupOf = (each: Said[number]) => {
      if (typeof each === 'string') return escapeText(each);
      return this.forest.type(each) === 'element'
        ? resultText(...this.forest.within(each))
        : escapeText(this.forest.value(each));
    };
    return element('text', { 'xml:lang': language }, said.map(markupOf).join(''));
  }

  pattern({ id, title }: Pattern, documents: string | undefined): void {
    this.lines.push(element('active-pattern', { id, name: title ?? id, documents }));
  }

  rule({ context, id, role, flag }: Rule): void {
    this.lines.push(element('fired-rule', { context: context.text, id, role, flag }));
  }

  violation(
    assertion: Assertion,
    node: Item,
    text: Said,
    diagnostics: readonly Said[],
    properties: readonly Said[],
  ): void {
    const { kind, test, id, role, flag, severity } = assertion;
    const parts = [
      ...assertion.diagnostics.map(({ id: diagnostic, attributes }, index) =>
        element('diagnostic-reference', { diagnostic }, this.text(diagnostics[index], attributes['xml:lang'])),
      ),
      ...assertion.properties.map(({ id: property, attributes }, index) =>
        element(
          'property-reference',
          { property, role: attributes.role, scheme: attributes.scheme },
          this.text(properties[index]),
        ),
      ),
      this.text(text),
    ];
    const attributes = { test: test.text, id, role, flag, severity, location: this.locationOf(node) };
    const content = `${parts.map((part) => `\n    ${part}`).join('')}\n  `;
    this.lines.push(element(kind === 'assert' ? 'failed-assert' : 'successful-report', attributes, content));
  }

  toString(): string {
    const { title, schemaVersion, phase } = this.rules;
    const attributes = { 'xmlns:svrl': 'http://purl.oclc.org/dsdl/svrl', title, schemaVersion, phase };
    const content = `${this.lines.map((line) => `\n  ${line}`).join('')}\n`;
    return `<?xml version="1.0" encoding="UTF-8"?>\n${element('schematron-output', attributes, content)}\n`;
  }
}
