/** How a schema that is itself XML names other files. */
import type { Span } from '../xml/text/edits.ts';
import { NodeKind } from '../xml/tree/node-table.ts';
import { valueSpan } from '../xml/tree/places.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Mention, SchemaFile } from './validator.ts';

/** The elements of a schema, without its annotations, which may hold anything. */
export function* schemaElements(tree: Tree): Generator<number> {
  for (let node = 0; node < tree.nodes.count; node++) {
    if (tree.nodes.kind(node) !== NodeKind.Element) continue;
    if (tree.name(node).local === 'annotation') node = tree.nodes.after(node) - 1;
    else yield node;
  }
}

export const attributeNamed = (tree: Tree, element: number, wanted: string) =>
  tree.attributes(element).find(({ name }) => name.text === wanted);

function withBases(tree: Tree, node: number, location: string): string {
  const bases = tree.nodes
    .lineage(node)
    .map((element) => attributeNamed(tree, element, 'xml:base')?.value.replace(/[^/]*$/, '') ?? '');
  return bases.reduceRight((path, base) => (/^(\/|[a-z]+:)/i.test(path) ? path : base + path), location);
}

/** What this attribute names on these elements of a namespace. */
export function linksIn(tree: Tree, namespace: string, elements: readonly string[], attribute: string): Mention[] {
  return [...schemaElements(tree)].flatMap((node) => {
    const { uri, localName } = tree.expandedName(node);
    const link = uri === namespace && elements.includes(localName) && attributeNamed(tree, node, attribute);
    return link ? { location: withBases(tree, node, link.value.trim()), ...valueSpan(tree, node, link.field) } : [];
  });
}

/** The `xml:base` attributes, which the locations of the links have taken in. */
export function basesIn({ tree, validator }: SchemaFile): Span[] {
  if (!validator || !tree.reading.names.find('xml:base')) return [];
  return [...schemaElements(tree)].flatMap((node) => {
    const base = attributeNamed(tree, node, 'xml:base');
    return (base && tree.attributeSpan(node, base.field)) ?? [];
  });
}
