/** Schemas as our own parser reads them: what kind each is, and which others it names. */
import { XSI_NAMESPACE } from '../parse/scope.ts';
import { analyse } from '../repair/analyse.ts';
import { VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { NodeKind } from '../tree/node-table.ts';
import { complete, type Tree } from '../tree/tree.ts';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const RNG_NAMESPACE = 'http://relaxng.org/ns/structure/1.0';

/** A name of another file, and where its value is written. */
export interface Mention extends Span {
  readonly location: string;
}

const LINKS: Partial<Record<string, string>> = {
  ...Object.fromEntries(
    ['include', 'import', 'redefine'].map((name) => [`${XSD_NAMESPACE} ${name}`, 'schemaLocation']),
  ),
  ...Object.fromEntries(['include', 'externalRef'].map((name) => [`${RNG_NAMESPACE} ${name}`, 'href'])),
};

const NEWER_ELEMENTS = /^(assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;
const NEWER_ATTRIBUTES =
  /^(notNamespace|notQName|defaultAttributes|defaultAttributesApply|inheritable|xpathDefaultNamespace)$/;
const NEWER_TYPES = /^(dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/;

export function rootOf({ nodes }: Tree): number | undefined {
  for (const node of nodes.children(0)) if (nodes.kind(node) === NodeKind.Element) return node;
  return undefined;
}

/** What a finding about an attribute marks. For one that is not written in place, that is its element's tag. */
export const attributeSpan = (tree: Tree, element: number, field: number): Span =>
  tree.attributeSpan(element, field) ?? tree.firstSpan(element);

function valueSpan(tree: Tree, element: number, field: number): Span {
  const { attributes } = tree.tokens;
  return tree.attributeSpan(element, field)
    ? { start: attributes[field + VALUE_START], end: attributes[field + VALUE_END] }
    : tree.firstSpan(element);
}

/** What the root's `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` name. */
export function hintsOf(tree: Tree): Mention[] {
  const root = rootOf(tree);
  return (root === undefined ? [] : tree.attributes(root)).flatMap(({ name, value, field }) => {
    if (!name.local.endsWith('chemaLocation') || tree.expandedName(root!, name).uri !== XSI_NAMESPACE) return [];
    const locations =
      name.local === 'schemaLocation'
        ? value
            .trim()
            .split(/\s+/)
            .filter((_, index) => index % 2)
        : [value.trim()];
    return locations.filter(Boolean).map((location) => ({ location, ...attributeSpan(tree, root!, field) }));
  });
}

export class SchemaFile {
  readonly tree: Tree;
  readonly kind: 'xsd' | 'rng' | 'dtd' | 'rnc' | undefined;
  readonly targetNamespace: string = '';
  readonly mentions: Mention[] = [];
  /** The `xml:base` attributes, which the locations of the mentions have taken in. */
  readonly bases: Span[] = [];
  /** The names of the elements that can be the root. */
  readonly globals = new Set<string | undefined>();
  /** The first thing in it that only XSD 1.1 has. */
  newer: (Span & { readonly what: string }) | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    const extension = /\.(xsd|rng|dtd|rnc)$/i.exec(name)?.[1].toLowerCase() as SchemaFile['kind'];
    const tree = (this.tree = complete(analyse({ text: extension === 'dtd' ? '' : text }, {})));
    const root = rootOf(tree);
    const uri = root === undefined ? undefined : tree.expandedName(root).uri;
    this.kind = uri === XSD_NAMESPACE ? 'xsd' : uri === RNG_NAMESPACE ? 'rng' : extension;
    if (root === undefined || !this.kind) return;
    this.targetNamespace = this.attribute(root, 'targetNamespace')?.value ?? '';
    for (let node = root; node < tree.nodes.count; node++) {
      if (tree.nodes.kind(node) !== NodeKind.Element) continue;
      if (tree.name(node).local === 'annotation') node = tree.nodes.after(node) - 1;
      else this.read(node, root);
    }
  }

  private attribute(element: number, wanted: string | undefined) {
    return this.tree.attributes(element).find(({ name }) => name.text === wanted);
  }

  private located(node: number, location: string): string {
    const bases = this.tree.nodes
      .lineage(node)
      .map((element) => this.attribute(element, 'xml:base')?.value.replace(/[^/]*$/, '') ?? '');
    return bases.reduceRight((path, base) => (/^(\/|[a-z]+:)/i.test(path) ? path : base + path), location);
  }

  private read(node: number, root: number): void {
    const { tree } = this;
    const { name, localName, uri } = tree.expandedName(node);
    const base = this.attribute(node, 'xml:base');
    const baseSpan = base && tree.attributeSpan(node, base.field);
    if (baseSpan) this.bases.push(baseSpan);
    const link = this.attribute(node, LINKS[`${uri} ${localName}`]);
    if (link)
      this.mentions.push({
        location: this.located(node, link.value.trim()),
        ...valueSpan(tree, node, link.field),
      });
    if (uri !== XSD_NAMESPACE) return;
    const parent = tree.nodes.parent(node);
    if (localName === 'element' && parent === root) this.globals.add(this.attribute(node, 'name')?.value);
    if (NEWER_ELEMENTS.test(localName)) this.newer ??= { what: `<${name}>`, ...tree.firstSpan(node) };
    for (const { name: own, value, field } of tree.attributes(node)) {
      const [, prefix = '', type] = /^(?:(.*):)?(.*)$/s.exec(value)!;
      const isNewer =
        NEWER_ATTRIBUTES.test(own.text) ||
        (own.local === 'minVersion' && Number(value) > 1 && node === root) ||
        (/^(type|base|itemType)$/.test(own.text) &&
          NEWER_TYPES.test(type) &&
          tree.nodes.context(node).scope.uriOf(prefix) === XSD_NAMESPACE) ||
        (own.text === 'maxOccurs' && !/^[01]$/.test(value) && parent > 0 && tree.name(parent).local === 'all');
      if (isNewer) this.newer ??= { what: `${own.text}="${value}"`, ...attributeSpan(tree, node, field) };
    }
  }
}
