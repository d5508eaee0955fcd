/** Which parts of a document its signatures cover. */
import type { Span } from '../../xml/text/edits.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { attributeItem, type Item } from '../../xml/xpath/model.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { SOAP_NAMESPACES } from './algorithms.ts';
import type { NodeSet } from './canonical-subset.ts';
import { signaturesIn, XmlElement } from './elements.ts';

const isIn = (sets: readonly NodeSet[], item: Item) =>
  sets.some(({ tree, root, has }) => item >= root && item < tree.nodes.after(root) && has(item));

/** An element counts with all its attributes. A comment never does, since most canonical forms drop it. */
function isCovered(tree: Tree, sets: readonly NodeSet[], row: number): boolean {
  const kind = tree.nodes.kind(row);
  const item = kind === NodeKind.Comment ? undefined : Navigator.of(tree).itemFor(row);
  if (item === undefined || !isIn(sets, item)) return false;
  return (
    kind !== NodeKind.Element ||
    tree
      .attributes(row)
      .every(({ name }, index) => name.declares !== undefined || isIn(sets, attributeItem(row, index)))
  );
}

/** In order, and joined where they touch. */
export function coveredSpans(tree: Tree, sets: readonly NodeSet[]): Span[] {
  const spans: Span[] = [];
  for (let row = 1; row < tree.nodes.count && sets.length > 0; row++)
    if (isCovered(tree, sets, row))
      spans.push(tree.firstSpan(row), ...(tree.nodes.kind(row) === NodeKind.Element ? [tree.endTagSpan(row)] : []));
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

/** Whether one set has all of an element, but for its comments and the signatures inside it. */
export function coversWhole(set: NodeSet, element: number): boolean {
  const { tree } = set;
  const signatures = new Set(signaturesIn(tree).map(({ node }) => node));
  for (let row = element; row < tree.nodes.after(element); row++) {
    if (signatures.has(row)) row = tree.nodes.after(row) - 1;
    else if (
      tree.nodes.kind(row) !== NodeKind.Comment &&
      Navigator.of(tree).isNode(row) &&
      !isCovered(tree, [set], row)
    )
      return false;
  }
  return true;
}

/** Once one SOAP body is signed, a reader may take any other for it. */
export function rivalBodies(tree: Tree, sets: readonly NodeSet[]): XmlElement[] {
  const bodies = XmlElement.below(tree, 0, 'Body').filter(({ uri }) => SOAP_NAMESPACES.includes(uri));
  const named = new Set(sets.map(({ root }) => root));
  return bodies.some(({ node }) => named.has(node)) ? bodies.filter(({ node }) => !named.has(node)) : [];
}
