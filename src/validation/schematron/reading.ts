/** Makes a rule set of a Schematron schema (ISO/IEC 19757-3). */
import { XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import { xpathLiteral } from '../../xml/text/escapes.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import type { SchemaElement } from '../schema-element.ts';
import { type Assembly, isSchematron, isXslt } from './assembly.ts';
import {
  type Assertion,
  type Key,
  type Labels,
  type Note,
  type Pattern,
  type Piece,
  type RuleQuery,
  type Rule,
  type RuleFunction,
  type RuleSet,
  type Variable,
  XSLT_NAMESPACE,
} from './rule-set.ts';
import { plainMarkup, plainText, XsltContent } from './xslt-content.ts';

const VERSIONS: Readonly<Partial<Record<string, RuleSet['xpath']>>> = {
  xslt: '1.0',
  xslt1: '1.0',
  xpath: '1.0',
  xslt2: '3.1',
  xpath2: '3.1',
  xslt3: '3.1',
  xpath3: '3.1',
  xpath31: '3.1',
};

const IN_SCHEMA = ['ns', 'let', 'param', 'phase', 'pattern', 'rules', 'diagnostics', 'properties'];
const XSLT_IN_SCHEMA = ['key', 'function', 'variable', 'param'];
/** The edition of 2025 has these, and each changes which nodes are checked. */
const NEWER_ATTRIBUTES = ['visit-each', 'when', 'from'];

/** The parameters of an abstract pattern, as the pattern that is an instance of it gives them. */
type Parameters = ReadonlyMap<string, SchemaElement>;

const isVariable = (element: SchemaElement) => isSchematron(element, 'let') || isXslt(element, 'variable', 'param');
const isAbstract = (element: SchemaElement) => element.token('abstract') === 'true';
const named = (elements: readonly SchemaElement[], name: string) => elements.filter((each) => isSchematron(each, name));
const withId = (elements: readonly SchemaElement[], id: string) => elements.find((each) => each.token('id') === id);
const titleIn = (elements: readonly SchemaElement[]) => named(elements, 'title').at(0)?.text.trim();

const labelsOf = (element: SchemaElement): Labels =>
  Object.fromEntries(['id', 'role', 'flag', 'severity'].map((name) => [name, element.token(name)]));

export class RulesReader {
  readonly phases: string[];
  private readonly xpath: RuleSet['xpath'];
  private readonly top: SchemaElement[];
  private readonly xslt: XsltContent;
  private readonly notes: Record<'diagnostics' | 'properties', SchemaElement[]>;
  private parameters: Parameters = new Map();

  constructor(
    private readonly assembly: Assembly,
    private readonly schema: SchemaElement,
  ) {
    const binding = schema.token('queryBinding')?.toLowerCase() ?? 'xslt';
    if (!Object.hasOwn(VERSIONS, binding))
      assembly.fault(
        schema,
        `Xylem knows the query bindings xslt, xslt2 and xslt3, and not ${quoted(binding)}.`,
        'queryBinding',
      );
    this.xpath = VERSIONS[binding] ?? '3.1';
    this.xslt = new XsltContent(assembly);
    this.top = assembly.childrenOf(schema, IN_SCHEMA, XSLT_IN_SCHEMA);
    this.phases = named(this.top, 'phase').map((phase) => assembly.required(phase, 'id'));
    this.notes = {
      diagnostics: this.listedIn('diagnostics', 'diagnostic'),
      properties: this.listedIn('properties', 'property'),
    };
  }

  private listedIn(list: string, item: string): SchemaElement[] {
    return named(this.top, list).flatMap((each) => this.assembly.childrenOf(each, [item]));
  }

  /** `wanted` is a phase's id, `#ALL` or `#DEFAULT`. */
  read(wanted: string): RuleSet {
    const { assembly, schema, top } = this;
    const id = wanted === '#DEFAULT' ? (schema.token('defaultPhase') ?? '#ALL') : wanted;
    const phase = withId(named(top, 'phase'), id);
    if (!phase && id !== '#ALL') {
      const known = this.phases.length > 0 ? `It has ${listed(this.phases.map(quoted), 'and')}` : 'It has none';
      assembly.fault(schema, `The schema has no phase ${quoted(id)}. ${known}.`);
    }
    const inPhase = phase ? this.childrenOf(phase, ['let', 'active']) : [];
    const patterns = named(top, 'pattern').filter((each) => !isAbstract(each));
    const active = named(inPhase, 'active').map((each) => this.referred(each, 'pattern', patterns, 'pattern'));
    const globals = top.filter((each) => isVariable(each) || isSchematron(each, 'param'));
    const parts = {
      variables: [...this.variables(globals), ...this.variables(inPhase.filter(isVariable))],
      keys: top.filter((each) => isXslt(each, 'key')).map((each) => this.key(each)),
      functions: top.filter((each) => isXslt(each, 'function')).map((each) => this.function(each)),
      patterns: patterns.filter((each) => !phase || active.includes(each)).map((each) => this.pattern(each)),
    };
    return {
      ...parts,
      title: titleIn(top),
      schemaVersion: schema.token('schemaVersion'),
      xpath: this.xpath,
      uris: assembly.uris,
      namespaces: this.namespaces(),
      phase: phase && id,
    };
  }

  /** Those of `ns`. What XSLT declares has the prefixes around it too. */
  private namespaces(): [string, string][] {
    const { assembly, top } = this;
    const around = top
      .filter(({ uri }) => uri === XSLT_NAMESPACE)
      .flatMap(({ file, node }) => [...file.tree.nodes.context(node).scope.bindings()])
      .filter(([prefix, uri]) => prefix && uri !== XSLT_NAMESPACE && (prefix !== 'xs' || uri !== XSD_NAMESPACE));
    const declared = named(top, 'ns').map(
      (ns) => [assembly.required(ns, 'prefix'), assembly.required(ns, 'uri')] as const,
    );
    return [...new Map([...around, ...declared])];
  }

  private childrenOf(element: SchemaElement, known: readonly string[]): SchemaElement[] {
    for (const name of NEWER_ATTRIBUTES.filter((each) => element.attribute(each) !== undefined))
      this.assembly.fault(element, `Xylem does not know ${quoted(name)}, of Schematron's edition of 2025.`, name);
    return this.assembly.childrenOf(element, known, ['variable']);
  }

  private referred(from: SchemaElement, attribute: string, among: readonly SchemaElement[], noun: string, id?: string) {
    const wanted = id ?? this.assembly.required(from, attribute);
    const found = withId(among, wanted);
    if (!found && wanted) this.assembly.fault(from, `There is no ${noun} with the id ${quoted(wanted)}.`, attribute);
    return found;
  }

  private substituted(text: string): string {
    return text.replace(
      /\$([\p{L}\p{N}_.-]+)/gu,
      (all, name: string) => this.parameters.get(name)?.attribute('value') ?? all,
    );
  }

  /** An expression that is one parameter is written where that is given. */
  private query(
    element: SchemaElement,
    attribute: string,
    text = this.assembly.required(element, attribute),
  ): RuleQuery {
    const parameter = text.startsWith('$') ? this.parameters.get(text.slice(1)) : undefined;
    const place = parameter ? this.assembly.placeOf(parameter, 'value') : this.assembly.placeOf(element, attribute);
    return { text: this.substituted(text), place };
  }

  private optionalQuery(element: SchemaElement, attribute: string): RuleQuery | undefined {
    return element.token(attribute) ? this.query(element, attribute) : undefined;
  }

  private needsLater(element: SchemaElement): string {
    if (this.xpath === '1.0')
      this.assembly.fault(
        element,
        `Xylem runs ${quoted(element.tag)} of this kind only with \`queryBinding="xslt2"\` or \`"xslt3"\`.`,
      );
    return "''";
  }

  private variable(element: SchemaElement): Variable {
    const name = this.assembly.required(element, 'name');
    const attribute = element.uri === XSLT_NAMESPACE ? 'select' : 'value';
    if (this.xpath === '3.1') return { name, value: this.query(element, attribute, this.xslt.valueOf(element)) };
    const [text, markup] = [plainText(element), plainMarkup(element)];
    const content = () => {
      if (text !== undefined) return xpathLiteral(text);
      return markup === undefined ? this.needsLater(element) : `parse-xml-fragment(${xpathLiteral(markup)})`;
    };
    return { name, value: this.query(element, attribute, element.attribute(attribute) ?? content()) };
  }

  private variables(elements: readonly SchemaElement[]): Variable[] {
    const seen = new Set<string>();
    return elements.map((element) => {
      const variable = this.variable(element);
      if (seen.has(variable.name))
        this.assembly.fault(element, `${quoted(`$${variable.name}`)} is defined twice.`, 'name');
      seen.add(variable.name);
      return variable;
    });
  }

  private key(element: SchemaElement): Key {
    const text = plainText(element);
    const content = () => {
      if (text !== undefined) return xpathLiteral(text);
      return this.xpath === '1.0' ? this.needsLater(element) : this.xslt.inside(element);
    };
    return {
      name: this.assembly.required(element, 'name'),
      match: this.query(element, 'match'),
      use: this.query(element, 'use', element.token('use') ?? content()),
    };
  }

  private function(element: SchemaElement): RuleFunction {
    this.needsLater(element);
    return {
      ...element.resolve(this.assembly.required(element, 'name'), ''),
      parameters: element.children.filter((each) => isXslt(each, 'param')).map((each) => each.token('name') ?? ''),
      body: this.query(element, 'name', this.xslt.bodyOf(element)),
    };
  }

  private pattern(element: SchemaElement): Pattern {
    const own = this.childrenOf(element, element.token('is-a') ? ['param'] : ['let', 'rule']);
    const abstracts = named(this.top, 'pattern').filter(isAbstract);
    const model = element.token('is-a') && this.referred(element, 'is-a', abstracts, 'abstract pattern');
    this.parameters = new Map(named(own, 'param').map((each) => [this.assembly.required(each, 'name'), each]));
    const children = model ? this.childrenOf(model, ['let', 'rule', 'param']) : own;
    const rules = named(children, 'rule');
    const extensible = [...rules, ...this.listedIn('rules', 'rule')].filter(isAbstract);
    const pattern = {
      id: element.token('id'),
      title: titleIn([...own, ...children]),
      documents:
        this.optionalQuery(element, 'documents') ?? (model ? this.optionalQuery(model, 'documents') : undefined),
      variables: this.variables(children.filter(isVariable)),
      rules: rules.filter((each) => !isAbstract(each)).map((each) => this.rule(each, extensible)),
    };
    this.parameters = new Map();
    return pattern;
  }

  private extended(rule: SchemaElement, abstracts: readonly SchemaElement[]): SchemaElement[] {
    return this.childrenOf(rule, ['let', 'assert', 'report', 'extends']).flatMap((child) => {
      if (child.local !== 'extends') return child;
      const base = this.referred(child, 'rule', abstracts, 'other abstract rule in this pattern');
      return base
        ? this.extended(
            base,
            abstracts.filter((each) => each !== base),
          )
        : [];
    });
  }

  private rule(element: SchemaElement, abstracts: readonly SchemaElement[]): Rule {
    const children = this.extended(element, abstracts);
    return {
      ...labelsOf(element),
      context: this.query(element, 'context'),
      variables: this.variables(children.filter(isVariable)),
      assertions: children
        .filter((each) => isSchematron(each, 'assert', 'report'))
        .map((each) => this.assertion(each, element)),
    };
  }

  private assertion(element: SchemaElement, rule: SchemaElement): Assertion {
    return {
      ...labelsOf(element),
      kind: element.local as Assertion['kind'],
      place: this.assembly.placeOf(element),
      test: this.query(element, 'test'),
      subject: this.optionalQuery(element, 'subject') ?? this.optionalQuery(rule, 'subject'),
      pieces: this.pieces(element),
      diagnostics: this.notesOf(element, 'diagnostics', 'diagnostic'),
      properties: this.notesOf(element, 'properties', 'property'),
    };
  }

  private notesOf(element: SchemaElement, kind: 'diagnostics' | 'properties', noun: string): Note[] {
    return element.tokens(kind).flatMap((id) => {
      const note = this.referred(element, kind, this.notes[kind], noun, id);
      if (!note) return [];
      const attributes = Object.fromEntries(['xml:lang', 'role', 'scheme'].map((name) => [name, note.token(name)]));
      return { id, attributes, pieces: this.pieces(note) };
    });
  }

  private pieces(message: SchemaElement): Piece[] {
    return message.content.flatMap((each): Piece | Piece[] => {
      if (typeof each === 'string') return this.substituted(each);
      if (isSchematron(each, 'name'))
        return { kind: 'value', ...this.query(each, 'path', each.token('path') ?? 'name()') };
      if (isSchematron(each, 'value-of') || (isXslt(each, 'value-of') && this.xpath === '1.0'))
        return { kind: 'value', ...this.query(each, 'select') };
      if (isXslt(each, 'copy-of')) return { kind: 'copy', ...this.query(each, 'select') };
      if (each.uri !== XSLT_NAMESPACE || each.local === 'text') return this.pieces(each);
      this.needsLater(each);
      return { kind: 'value', ...this.query(each, 'select', this.xslt.instruction(each)) };
    });
  }
}
