/** XPath 3.1 and XQuery, by fontoxpath, over our own tree. */
import fontoxpath from 'fontoxpath';
import { Document, Node, serializeToWellFormedString } from 'slimdom';
import { DOCUMENT } from '../xml/tree/node-table.ts';
import { walkOf } from '../xml/xpath/axes.ts';
import type { Item } from '../xml/xpath/model.ts';
import type { Navigator } from '../xml/xpath/navigator.ts';

/** A node of the document, or the text of any other result. */
export type Found = Item | string;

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
class Handle {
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
    private readonly navigator: Navigator,
    readonly item: Item,
  ) {
    const { name, localName, prefix, uri } = navigator.name(item);
    this.nodeType = NODE_TYPES[navigator.type(item)];
    this.nodeName = this.name = this.target = name;
    this.localName = localName;
    this.prefix = prefix || null;
    this.namespaceURI = uri || null;
  }

  get value(): string {
    return this.navigator.value(this.item);
  }
}

function facadeOver(navigator: Navigator) {
  const handles = new Map<Item, Handle>();
  const handleOf = (item: Item) => handles.get(item) ?? handles.set(item, new Handle(navigator, item)).get(item)!;
  const along = (axis: 'child' | 'attribute') => {
    const walk = walkOf(navigator, axis, { type: 'node' }, '');
    return ({ item }: Handle) => {
      const found: Item[] = [];
      walk(item, found, Infinity);
      return found.map(handleOf);
    };
  };
  const [listChildren, attributesOf] = [along('child'), along('attribute')];
  const childrenOf = (node: Handle) =>
    (node.children ??= listChildren(node).map((child, index) => Object.assign(child, { index })));
  const parentOf = ({ item }: Handle) => (item === DOCUMENT ? null : handleOf(navigator.parent(item)));
  const sibling = (by: number) => (node: Handle) =>
    node.nodeType === 2 || !parentOf(node) ? null : (childrenOf(parentOf(node)!)[node.index + by] ?? null);
  const facade = {
    getAllAttributes: attributesOf,
    getAttribute: (node: Handle, name: string) =>
      attributesOf(node).find((attribute) => attribute.name === name)?.value ?? null,
    getChildNodes: childrenOf,
    getData: (node: Handle) => node.value,
    getFirstChild: (node: Handle) => childrenOf(node)[0] ?? null,
    getLastChild: (node: Handle) => childrenOf(node).at(-1) ?? null,
    getNextSibling: sibling(1),
    getPreviousSibling: sibling(-1),
    getParentNode: parentOf,
  };
  return { facade: facade as unknown as fontoxpath.IDomFacade, document: handleOf(DOCUMENT) };
}

function described(value: unknown): Found {
  if (value instanceof Handle) return value.item;
  if (value instanceof Node) return value.nodeType === 2 ? value.nodeValue! : serializeToWellFormedString(value);
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object'
    ? JSON.stringify(value, (_, inner: unknown) => (inner instanceof Handle ? inner.value : inner))
    : `${value as string}`;
}

export function evaluate31(navigator: Navigator, text: string, namespaces: ReadonlyMap<string, string>): Found[] {
  const { facade, document } = facadeOver(navigator);
  const { evaluateXPath } = fontoxpath;
  const options = {
    language: evaluateXPath.XQUERY_3_1_LANGUAGE,
    namespaceResolver: (prefix: string) => namespaces.get(prefix) ?? null,
    nodesFactory: Object.assign(new Document(), { createDocument: () => new Document() }),
    logger: { trace() {} },
  };
  return (evaluateXPath(text, document, facade, null, evaluateXPath.ALL_RESULTS_TYPE, options) as unknown[]).map(
    described,
  );
}
