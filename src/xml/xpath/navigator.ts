import { XML_NAMESPACE } from '../parse/scope.ts';
import type { Expansion } from '../parse/sink.ts';
import { attributeAt, type ExpandedName, type TagAttribute, untypedValue } from '../parse/values.ts';
import type { Name } from '../syntax/names.ts';
import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { DOCUMENT, NodeKind, type NodeTable } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import {
  attributeIndex,
  attributeItem,
  type Item,
  type ItemType,
  type Model,
  namespaceIndex,
  namespaceItem,
  type Walk,
} from './model.ts';
import { ownedWalk, rowMatcher } from './node-tests.ts';
import type { Axis, NodeTest } from './syntax.ts';

const navigators = new WeakMap<Tree, Navigator>();

/** The tree as XPath sees it: adjacent text is one node, and the prolog's declarations are not there. */
export class Navigator implements Model {
  readonly nodes: NodeTable;
  private readonly hasDefaults: boolean;
  private latest: { element: number; attributes: TagAttribute[] } | undefined;
  private ids: Map<string, number> | undefined;

  static of(tree: Tree): Navigator {
    if (!navigators.has(tree)) navigators.set(tree, new Navigator(tree));
    return navigators.get(tree)!;
  }

  private constructor(readonly tree: Tree) {
    this.nodes = tree.nodes;
    this.hasDefaults = !!tree.reading.dtd?.attributeLists.size;
  }

  get usesNamespaces(): boolean {
    return this.tree.reading.namespaces;
  }

  rowTest(test: NodeTest, uri: string): (row: number) => boolean {
    return rowMatcher(this, test, uri);
  }

  ownedWalk(axis: Axis, test: NodeTest, uri: string): Walk {
    return ownedWalk(this, axis, test, uri);
  }

  private isTextual(row: number): boolean {
    const kind = this.nodes.kind(row);
    return (kind >= NodeKind.Text && kind <= NodeKind.Cdata) || kind === NodeKind.Reference;
  }

  private continuesText(row: number): boolean {
    return (
      row < this.nodes.count &&
      this.isTextual(row) &&
      this.isTextual(row - 1) &&
      this.nodes.parent(row) === this.nodes.parent(row - 1)
    );
  }

  /** The row after the last of a text node's rows. */
  textEnd(row: number): number {
    while (this.continuesText(++row));
    return row;
  }

  /** Whether a row is a node. A run of text is one node, at its first row. */
  isNode(row: number): boolean {
    const kind = this.nodes.kind(row);
    if (!this.isTextual(row)) return kind < NodeKind.Declaration;
    return (
      !this.continuesText(row) &&
      (kind === NodeKind.Whitespace ||
        (kind === NodeKind.Text && !this.tree.parser.settings.mergeCdata) ||
        this.value(row) !== '')
    );
  }

  /** The node for a row, or for one of its attributes. */
  itemFor(row: number, attribute = -1): Item | undefined {
    if (attribute >= 0) {
      const { declares } = this.attribute(attributeItem(row, attribute)).name;
      if (declares === undefined || !this.tree.reading.namespaces) return attributeItem(row, attribute);
      const index = this.namespaces(row).findIndex(([prefix]) => prefix === declares);
      return index < 0 ? undefined : namespaceItem(row, index);
    }
    while (row > DOCUMENT && this.continuesText(row)) row--;
    return this.isNode(row) ? row : undefined;
  }

  type(item: Item): ItemType {
    if (item % 1 > 0) return item % 1 >= 0.5 ? 'attribute' : 'namespace';
    const kind = this.nodes.kind(item);
    if (kind === NodeKind.Element) return 'element';
    return kind === NodeKind.Document
      ? 'document'
      : kind === NodeKind.Comment
        ? 'comment'
        : kind === NodeKind.Instruction
          ? 'processing-instruction'
          : 'text';
  }

  /** -1 for the document. */
  parent(item: Item): number {
    return item % 1 > 0 ? Math.floor(item) : this.nodes.parent(item);
  }

  private attributesOf(element: number): TagAttribute[] {
    if (this.latest?.element !== element) this.latest = { element, attributes: this.tree.attributes(element) };
    return this.latest.attributes;
  }

  /** Calls `visit` with each attribute's name and index, namespace declarations among them, until it returns false. */
  eachAttribute(element: number, visit: (name: Name, index: number) => boolean): void {
    if (this.hasDefaults) return void this.attributesOf(element).every(({ name }, index) => visit(name, index));
    const { tokens } = this.nodes.context(element).expansion;
    const row = this.nodes.token(element);
    const { all } = this.tree.reading.names;
    for (
      let field = tokens.firstAttributes[row], index = 0;
      field < tokens.firstAttributes[row + 1];
      field += ATTRIBUTE_SIZE
    ) {
      if (!visit(all[tokens.attributes[field + ATTRIBUTE_NAME]], index++)) return;
    }
  }

  attribute(item: Item): TagAttribute {
    const element = Math.floor(item);
    if (this.hasDefaults) return this.attributesOf(element)[attributeIndex(item)];
    const { expansion } = this.nodes.context(element);
    return attributeAt(this.tree.reading, expansion, this.fieldOf(expansion, element, attributeIndex(item)), undefined);
  }

  private fieldOf({ tokens }: Expansion, element: number, index: number): number {
    return tokens.firstAttributes[this.nodes.token(element)] + index * ATTRIBUTE_SIZE;
  }

  attributeCount(element: number): number {
    if (this.hasDefaults) return this.attributesOf(element).length;
    const { firstAttributes } = this.nodes.context(element).expansion.tokens;
    const row = this.nodes.token(element);
    return (firstAttributes[row + 1] - firstAttributes[row]) / ATTRIBUTE_SIZE;
  }

  attributeName(element: number, index: number): Name {
    if (this.hasDefaults) return this.attributesOf(element)[index].name;
    const { expansion } = this.nodes.context(element);
    return this.tree.reading.names.all[
      expansion.tokens.attributes[this.fieldOf(expansion, element, index) + ATTRIBUTE_NAME]
    ];
  }

  attributeValue(element: number, index: number): string {
    if (this.hasDefaults) return this.attributesOf(element)[index].value;
    const { expansion } = this.nodes.context(element);
    return untypedValue(this.tree.reading, expansion, this.fieldOf(expansion, element, index));
  }

  namespaces(element: number): [prefix: string, uri: string][] {
    return [...this.nodes.context(element).scope.bindings().set('xml', XML_NAMESPACE)];
  }

  private namespace(item: Item): [prefix: string, uri: string] {
    return this.namespaces(Math.floor(item))[namespaceIndex(item)];
  }

  name(item: Item): ExpandedName {
    const type = this.type(item);
    if (type === 'element' || type === 'attribute')
      return this.tree.expandedName(Math.floor(item), type === 'attribute' ? this.attribute(item).name : undefined);
    const name =
      type === 'namespace'
        ? this.namespace(item)[0]
        : type === 'processing-instruction'
          ? this.tree.name(item).text
          : '';
    return { name, localName: name, prefix: '', uri: '' };
  }

  /** The string-value. The work stops soon after `limit` characters. */
  value(item: Item, limit = Infinity): string {
    if (item % 1 > 0)
      return item % 1 >= 0.5 ? this.attributeValue(Math.floor(item), attributeIndex(item)) : this.namespace(item)[1];
    let value = this.tree.value(item, limit);
    for (let row = item + 1; this.isTextual(item) && this.continuesText(row) && value.length <= limit; row++)
      value += this.tree.value(row, limit);
    return value;
  }

  valueWithReferences(item: Item): string {
    const { tree, nodes } = this;
    const type = this.type(item);
    if (!tree.reading.dtd?.mayHideEntities || (type !== 'element' && type !== 'text')) return this.value(item);
    let value = '';
    for (let row = item, end = type === 'text' ? this.textEnd(item) : nodes.after(item); row < end; row++)
      if (this.isTextual(row)) value += nodes.kind(row) === NodeKind.Reference ? tree.raw(row) : tree.value(row);
    return value;
  }

  /** Where in the document a node is written. One that is not has the span of what stands for it. */
  span(item: Item): Span {
    const { tree } = this;
    const row = Math.floor(item);
    if (item === row)
      return this.isTextual(row)
        ? { start: tree.span(row).start, end: tree.span(this.textEnd(row) - 1).end }
        : tree.span(row);
    return (
      (this.type(item) === 'attribute' && tree.attributeSpan(row, this.attribute(item).field)) || tree.firstSpan(row)
    );
  }

  /** The first element with this value in an attribute that is an ID: by the DTD, or as `xml:id`. */
  elementById(id: string): number | undefined {
    if (!this.ids) {
      this.ids = new Map();
      for (
        let row = this.hasDefaults || this.tree.reading.names.find('xml:id') ? this.nodes.count - 1 : 0;
        row > 0;
        row--
      ) {
        if (this.nodes.kind(row) !== NodeKind.Element) continue;
        for (const { name, value, declaration } of this.tree.attributes(row))
          if (declaration?.type === 'ID' || name.text === 'xml:id') this.ids.set(value.trim(), row);
      }
    }
    return this.ids.get(id);
  }
}
