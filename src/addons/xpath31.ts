/** XPath 3.1 and XQuery, by fontoxpath, over our own tree. */
import fontoxpath from 'fontoxpath';
import { type Attr, Document, Node, serializeToWellFormedString } from 'slimdom';
import { escapeAttribute } from '../xml/text/escapes.ts';
import { DOCUMENT } from '../xml/tree/node-table.ts';
import { walkOf } from '../xml/xpath/axes.ts';
import type { Item } from '../xml/xpath/model.ts';
import type { Navigator } from '../xml/xpath/navigator.ts';
import { resultText } from '../xml/xpath/result-text.ts';
import { isExhaustion } from './exhaustion.ts';
import { type Described, describingQuery, valueText } from './xpath31-values.ts';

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

/** A node that the query has made. An attribute is its value, as one of the document is. */
const madeText = (node: Node) => (node.nodeType === 2 ? node.nodeValue! : serializeToWellFormedString(node));

/** A node inside a map or an array. */
function markupOf(navigator: Navigator, node: Handle | Node): string {
  if (node.nodeType === 2) return `${node.nodeName}="${escapeAttribute((node as Handle | Attr).value)}"`;
  return node instanceof Handle ? resultText(navigator, node.item) : madeText(node);
}

function resultsOf(navigator: Navigator, text: string, namespaces: ReadonlyMap<string, string>): Found[] {
  const { facade, document } = facadeOver(navigator);
  const { evaluateXPath } = fontoxpath;
  const options = {
    language: evaluateXPath.XQUERY_3_1_LANGUAGE,
    namespaceResolver: (prefix: string) => namespaces.get(prefix) ?? null,
    nodesFactory: Object.assign(new Document(), { createDocument: () => new Document() }),
    logger: { trace() {} },
  };
  const results = evaluateXPath(describingQuery(text), document, facade, null, evaluateXPath.ALL_RESULTS_TYPE, options);
  return (results as (Handle | Node | Described)[]).map((result) => {
    if (result instanceof Handle) return result.item;
    if (result instanceof Node) return madeText(result);
    return valueText(result, (node) => markupOf(navigator, node as Handle | Node));
  });
}

export function evaluate31(navigator: Navigator, text: string, namespaces: ReadonlyMap<string, string>): Found[] {
  try {
    return resultsOf(navigator, text, namespaces);
  } catch (error) {
    if (!isExhaustion(error)) throw error;
    throw new Error('The query ran out of stack or memory. Look for a function that calls itself without end.', {
      cause: error,
    });
  }
}
