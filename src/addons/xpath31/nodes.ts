/** Our trees, as fontoxpath walks them. */
import type fontoxpath from 'fontoxpath';
import { type Attr, type Node, serializeToWellFormedString } from 'slimdom';
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { walkOf } from '../../xml/xpath/axes.ts';
import type { Forest } from '../../xml/xpath/forest.ts';
import type { Item, Walk } from '../../xml/xpath/model.ts';
import { resultText } from '../../xml/xpath/result-text.ts';

const NODE_TYPES = {
  element: 1,
  attribute: 2,
  namespace: 2,
  text: 3,
  'processing-instruction': 7,
  comment: 8,
  document: 9,
};

/** What fontoxpath takes for a node. It tells nodes apart by identity, so there is one for each item. */
export class Handle {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly name: string;
  readonly target: string;
  readonly localName: string;
  readonly prefix: string | null;
  readonly namespaceURI: string | null;
  children: Handle[] | undefined;
  index = 0;

  constructor(
    readonly forest: Forest,
    readonly item: Item,
  ) {
    const { name, localName, prefix, uri } = forest.name(item);
    this.nodeType = NODE_TYPES[forest.type(item)];
    this.nodeName = this.name = this.target = name;
    this.localName = localName;
    this.prefix = prefix || null;
    this.namespaceURI = uri || null;
  }

  get value(): string {
    return this.forest.value(this.item);
  }
}

/** A node of a document, or one that the query has constructed. */
export type AnyNode = Handle | Node;

const facades = new WeakMap<Forest, Facade>();

export class Facade {
  private readonly handles = new Map<Item, Handle>();
  private readonly holders = new Map<Item, Map<string, Set<Item>>>();
  private readonly toChildren: Walk;
  private readonly toAttributes: Walk;

  static of(forest: Forest): Facade & fontoxpath.IDomFacade {
    if (!facades.has(forest)) facades.set(forest, new Facade(forest));
    return facades.get(forest) as Facade & fontoxpath.IDomFacade;
  }

  private constructor(private readonly forest: Forest) {
    this.toChildren = walkOf(forest, 'child', { type: 'node' }, '');
    this.toAttributes = walkOf(forest, 'attribute', { type: 'node' }, '');
  }

  readonly handleOf = (item: Item): Handle =>
    this.handles.get(item) ?? this.handles.set(item, new Handle(this.forest, item)).get(item)!;

  /** The nodes of a document that have a child element of this local name. */
  holdersOf(root: Item, name: string): Handle[] {
    const { forest, holders } = this;
    if (!holders.has(root)) {
      const byName = new Map<string, Set<Item>>();
      for (let row = root + 1, end = forest.nodes.after(root); row < end; row++) {
        if (forest.type(row) !== 'element') continue;
        const { localName } = forest.name(row);
        byName.set(localName, (byName.get(localName) ?? new Set<Item>()).add(forest.parent(row)));
      }
      holders.set(root, byName);
    }
    return Array.from(holders.get(root)!.get(name) ?? [], this.handleOf);
  }

  private along(walk: Walk, { item }: Handle): Handle[] {
    const found: Item[] = [];
    walk(item, found, Infinity);
    return found.map(this.handleOf);
  }

  private sibling(node: Handle, by: number): Handle | null {
    const parent = node.nodeType === 2 ? null : this.getParentNode(node);
    return parent && (this.getChildNodes(parent)[node.index + by] ?? null);
  }

  getAllAttributes(node: Handle): Handle[] {
    return this.along(this.toAttributes, node);
  }

  getAttribute(node: Handle, name: string): string | null {
    return this.getAllAttributes(node).find((attribute) => attribute.name === name)?.value ?? null;
  }

  getChildNodes(node: Handle): Handle[] {
    return (node.children ??= this.along(this.toChildren, node).map((child, index) => Object.assign(child, { index })));
  }

  getData(node: Handle): string {
    return node.value;
  }

  getFirstChild(node: Handle): Handle | null {
    return this.getChildNodes(node)[0] ?? null;
  }

  getLastChild(node: Handle): Handle | null {
    return this.getChildNodes(node).at(-1) ?? null;
  }

  getNextSibling(node: Handle): Handle | null {
    return this.sibling(node, 1);
  }

  getPreviousSibling(node: Handle): Handle | null {
    return this.sibling(node, -1);
  }

  getParentNode({ item }: Handle): Handle | null {
    const parent = this.forest.parent(item);
    return parent < 0 ? null : this.handleOf(parent);
  }
}

/** A node as a result: the value of a text or an attribute, and the markup of anything else. */
export function nodeText(node: AnyNode): string {
  if (node instanceof Handle) return resultText(...node.forest.within(node.item));
  return node.nodeType === 2 ? node.nodeValue! : serializeToWellFormedString(node);
}

/** A node inside a map or an array. */
export const markupOf = (node: AnyNode): string =>
  node.nodeType === 2 ? `${node.nodeName}="${escapeAttribute((node as Handle | Attr).value)}"` : nodeText(node);
