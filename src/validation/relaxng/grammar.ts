/** A RELAX NG grammar as patterns, for help with writing. The sections are those of its specification. */
import {
  anyNumberOf,
  attribute,
  choice,
  data,
  element,
  EMPTY,
  type Grammar,
  group,
  interleave,
  type NameClass,
  NEVER,
  onlyName,
  optional,
  type Pattern,
  repeat,
  TEXT,
} from '../grammar/pattern.ts';
import { valueTypesIn } from '../grammar/expectations.ts';
import { acceptsValue, afterText } from '../grammar/steps.ts';
import { sampleOf, type ValueType, wordsOf } from '../grammar/value-type.ts';
import { prefixesIn, SchemaElement } from '../schema-element.ts';
import { SchemaFile } from '../schema-file.ts';
import type { ValidationRequest } from '../validator.ts';
import { builtInType } from '../xsd/built-in-types.ts';
import { restricted } from '../xsd/derived-types.ts';

export const RNG_NAMESPACE = 'http://relaxng.org/ns/structure/1.0';

/** The name under which a grammar keeps its `start`. */
const START = '';

/** An element of the grammar, with what it inherits. */
interface Part {
  readonly element: SchemaElement;
  readonly ns: string;
  readonly scope: Definitions;
  /** The files that have led to it. */
  readonly way: readonly SchemaFile[];
}

interface Definitions {
  readonly parent: Definitions | undefined;
  readonly parts: Map<string, Part[]>;
  readonly patterns: Map<string, Pattern>;
}

const childrenOf = (part: Part): Part[] =>
  part.element.children
    .filter(({ uri }) => uri === RNG_NAMESPACE)
    .map((child) => ({ ...part, element: child, ns: child.attribute('ns') ?? part.ns }));

const isDocumentation = (each: SchemaElement | undefined) =>
  each?.local === 'documentation' && each.uri !== RNG_NAMESPACE;

/** It stands inside its element, or else first in the `define` around it. */
const documentationOf = ({ element: own }: Part) =>
  (
    own.children.find(isDocumentation) ??
    (own.parent?.local === 'define' ? own.parent.children.find(isDocumentation) : undefined)
  )?.text;

/** §4.8 to §4.10 */
function nameClassOf(part: Part): NameClass {
  const { element: own, ns } = part;
  if (own.local === 'name') return onlyName(own.resolve(own.text.trim(), ns));
  const inner = childrenOf(part).map(nameClassOf);
  const isInner: NameClass['includes'] = (name) => inner.some(({ includes }) => includes(name));
  if (own.local === 'anyName')
    return { names: [], includes: (name) => !isInner(name), namespaces: ['urn:example:other', ''] };
  if (own.local === 'nsName')
    return { names: [], includes: (name) => name.uri === ns && !isInner(name), namespaces: [ns] };
  return {
    names: inner.flatMap(({ names }) => names),
    includes: isInner,
    namespaces: inner.flatMap(({ namespaces = [] }) => namespaces),
  };
}

/** §6.2.10. A sample has one word for each that is needed. */
function listType(items: Pattern): ValueType {
  const types = valueTypesIn(items);
  const sample = (serial: number) => {
    const words: string[] = [];
    for (
      let rest = items;
      words.length < 100 && (!rest.mayEnd || words.length === 0) && valueTypesIn(rest).length > 0;
    ) {
      words.push(sampleOf(valueTypesIn(rest)[0], serial) ?? '');
      rest = afterText(rest, words.at(-1));
    }
    return words.join(' ');
  };
  return {
    name: `a list of ${[...new Set(types.map(({ name }) => name))].join(' or ')}`,
    choices: types.flatMap(({ choices }) => choices),
    isEnumeration: false,
    patterns: types.flatMap(({ patterns }) => patterns),
    limits: [],
    accepts: (text) => wordsOf(text).reduce((rest, word) => afterText(rest, word), items).mayEnd,
    candidates: (serial) => [sample(serial)],
  };
}

export class RelaxNgGrammar implements Grammar {
  readonly knowsNamespaces = true;
  readonly allowsXsi = false;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly start: Pattern;

  constructor(
    entry: SchemaFile,
    private readonly find: ValidationRequest['find'],
  ) {
    const root = SchemaElement.rootOf(entry);
    const scope = { parent: undefined, parts: new Map(), patterns: new Map() };
    this.prefixes = prefixesIn(root ? [root] : []);
    this.start = root ? this.patternOf({ element: root, ns: root.attribute('ns') ?? '', scope, way: [entry] }) : NEVER;
  }

  /** §4.5 to §4.7 */
  private referred(link: Part): Part | undefined {
    const { file, node } = link.element;
    const found = this.find(file.located(node, link.element.token('href') ?? ''), file);
    const root = found instanceof SchemaFile && !link.way.includes(found) ? SchemaElement.rootOf(found) : undefined;
    return root && { ...link, element: root, ns: root.attribute('ns') ?? link.ns, way: [...link.way, root.file] };
  }

  /** Each `start` and `define`, with its name. Those inside an `include` take the place of the included ones. */
  private definitionsIn(holder: Part): [string, Part][] {
    return childrenOf(holder).flatMap((part): [string, Part][] => {
      const { local } = part.element;
      if (local === 'start' || local === 'define') return [[part.element.token('name') ?? START, part]];
      const own = this.definitionsIn(part);
      const included = local === 'include' ? this.referred(part) : undefined;
      return [
        ...(included ? this.definitionsIn(included) : []).filter(([name]) => own.every(([other]) => other !== name)),
        ...own,
      ];
    });
  }

  /** §4.17. A definition that is made of itself, with no element between, is a fault. */
  private defined(scope: Definitions | undefined, name: string): Pattern {
    if (!scope) return NEVER;
    if (!scope.patterns.has(name)) {
      const parts = scope.parts.get(name) ?? [];
      const combine = parts.some((part) => part.element.token('combine') === 'interleave') ? interleave : choice;
      scope.patterns.set(name, NEVER).set(name, combine(parts.map((part) => this.inside(part))));
    }
    return scope.patterns.get(name)!;
  }

  private inside(part: Part, skipped = 0): Pattern {
    return group(
      childrenOf(part)
        .slice(skipped)
        .map((child) => this.patternOf(child)),
    );
  }

  private declaration(part: Part): Pattern {
    const { element: own } = part;
    const written = own.token('name');
    const ns = own.local === 'element' ? part.ns : (own.attribute('ns') ?? '');
    const [first, second] = childrenOf(part) as [Part?, Part?];
    if (!written && !first) return NEVER;
    const name = written ? onlyName(own.resolve(written, ns)) : nameClassOf(first!);
    const common = { name, place: own.place, documentation: () => documentationOf(part) };
    let content: Pattern | undefined;
    const inner = () => (content ??= this.inside(part, written ? 0 : 1));
    if (own.local === 'element') return element({ ...common, content: inner });
    return attribute({
      ...common,
      defaultValue: own.attribute('a:defaultValue'),
      value: (written ? first : second) ? inner() : TEXT,
    });
  }

  private dataOf(part: Part): ValueType {
    const { element: own } = part;
    const name = own.token('type') ?? 'token';
    const children = childrenOf(part);
    // A value must match each of the patterns here, where in XSD one will do.
    const type = children
      .filter((child) => child.element.local === 'param')
      .reduce(
        (base, { element: param }) => restricted(base, [{ facet: param.token('name') ?? '', value: param.text }]),
        builtInType(name, name),
      );
    const except = children.find((child) => child.element.local === 'except');
    const excluded = except && choice(childrenOf(except).map((child) => this.patternOf(child)));
    return excluded ? { ...type, accepts: (text) => type.accepts(text) && !acceptsValue(excluded, text) } : type;
  }

  private valueOf({ element: own, ns }: Part): ValueType {
    const name = own.token('type') ?? 'token';
    const { tree } = own.file;
    const next = [tree.nodes.after(own.node), tree.nodes.after(own.node) + 1]
      .filter(
        (node) =>
          node < tree.nodes.count &&
          own.file.isElement(node) &&
          tree.nodes.parent(node) === tree.nodes.parent(own.node),
      )
      .map((node) => new SchemaElement(own.file, node))[0];
    const facet = {
      facet: 'enumeration',
      value: own.text,
      name: name === 'QName' ? own.resolve(own.text.trim(), ns) : undefined,
      documentation: isDocumentation(next) ? next.text : undefined,
    };
    return restricted(builtInType(name, name), [facet]);
  }

  private patternOf(part: Part): Pattern {
    const { element: own, scope } = part;
    const parts = () => childrenOf(part).map((child) => this.patternOf(child));
    switch (own.local) {
      case 'element':
      case 'attribute':
        return this.declaration(part);
      case 'group':
        return group(parts());
      case 'interleave':
        return interleave(parts());
      case 'choice':
        return choice(parts());
      case 'optional':
        return optional(this.inside(part));
      case 'zeroOrMore':
        return anyNumberOf(this.inside(part));
      case 'oneOrMore':
        return repeat(this.inside(part), 1, Infinity);
      case 'mixed':
        return interleave([TEXT, this.inside(part)]);
      case 'ref':
      case 'parentRef':
        return this.defined(own.local === 'ref' ? scope : scope.parent, own.token('name') ?? '');
      case 'externalRef': {
        const root = this.referred(part);
        return root ? this.patternOf(root) : NEVER;
      }
      case 'grammar': {
        const inner: Definitions = { parent: scope, parts: new Map(), patterns: new Map() };
        for (const [name, each] of this.definitionsIn({ ...part, scope: inner }))
          inner.parts.set(name, [...(inner.parts.get(name) ?? []), each]);
        return this.defined(inner, START);
      }
      case 'list':
        return data(listType(this.inside(part)));
      case 'data':
        return data(this.dataOf(part));
      case 'value':
        return data(this.valueOf(part));
      default:
        return own.local === 'text' ? TEXT : own.local === 'empty' ? EMPTY : NEVER;
    }
  }
}
