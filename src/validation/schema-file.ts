/** A schema as our own parser reads it, whatever its kind. */
import { uriOf } from '../workspace/paths.ts';
import { analyse } from '../xml/repair/analyse.ts';
import type { Span } from '../xml/text/edits.ts';
import { NodeKind } from '../xml/tree/node-table.ts';
import { rootOf, valueSpan } from '../xml/tree/places.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';

/** A name of another file, and where its value is written. */
export interface Mention extends Span {
  readonly location: string;
}

export class SchemaFile {
  readonly tree: Tree;
  /** That of the root element. */
  readonly namespace: string | undefined;
  /** In document order, without annotations and what they hold. */
  readonly elements: number[] = [];

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    const tree = (this.tree = complete(analyse({ text }, { uri: uriOf(name) })));
    const root = rootOf(tree);
    if (root === undefined) return;
    this.namespace = tree.expandedName(root).uri;
    for (let node = root; node < tree.nodes.count; node++) {
      if (tree.nodes.kind(node) !== NodeKind.Element) continue;
      if (tree.name(node).local === 'annotation') node = tree.nodes.after(node) - 1;
      else this.elements.push(node);
    }
  }

  attribute(element: number, wanted: string) {
    return this.tree.attributes(element).find(({ name }) => name.text === wanted);
  }

  /** The `xml:base` attributes, which the locations of the mentions have taken in. */
  get bases(): Span[] {
    return this.elements.flatMap((node) => {
      const base = this.attribute(node, 'xml:base');
      return (base && this.tree.attributeSpan(node, base.field)) ?? [];
    });
  }

  /** The files that elements of these names refer to with this attribute. */
  mentions(namespace: string, localNames: readonly string[], attribute: string): Mention[] {
    return this.elements.flatMap((node) => {
      const { uri, localName } = this.tree.expandedName(node);
      const link = uri === namespace && localNames.includes(localName) && this.attribute(node, attribute);
      return link ? { location: this.located(node, link.value.trim()), ...valueSpan(this.tree, node, link.field) } : [];
    });
  }

  isElement(node: number): boolean {
    return this.tree.nodes.kind(node) === NodeKind.Element;
  }

  /** A location that is written in this element, with the `xml:base` attributes around it. */
  located(node: number, location: string): string {
    const bases = this.tree.nodes
      .lineage(node)
      .map((element) => this.attribute(element, 'xml:base')?.value.replace(/[^/]*$/, '') ?? '');
    return bases.reduceRight((path, base) => (/^(\/|[a-z]+:)/i.test(path) ? path : base + path), location);
  }
}
