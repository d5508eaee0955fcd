import type { Pointer } from '../../../protocol/pointer.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { type Item, rowOf } from '../../../xml/xpath/model.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import type { Snapshot } from '../../document/snapshot.ts';

/** The offset that a pointer stands for. A cursor at the end of a line means what is before it. */
export function offsetOf({ source: { text } }: Tree, { start, end }: Pointer): number {
  const followsMarkup = start === end && text[start - 1] === '>' && /^[\r\n]?$/.test(text.slice(start, start + 1));
  return Math.max(0, Math.min(followsMarkup ? start - 1 : start, text.length - 1));
}

/** Whether an element holds only a little text, which the outline shows in the element's own row. */
export function isLeaf(tree: Tree, node: number): boolean {
  const { nodes } = tree;
  const end = nodes.after(node);
  if (nodes.kind(node) !== NodeKind.Element || end - node > 40) return end === node + 1;
  for (let child = node + 1; child < end; child++)
    if (!tree.isCharacterData(child) && nodes.kind(child) !== NodeKind.Reference) return false;
  return true;
}

/** The node that a pointer came from, unless the document has changed since. */
export function knownNodeOf({ tree, revision }: Snapshot, pointer: Pointer): number | undefined {
  const { node, start } = pointer;
  if (node === undefined || pointer.revision !== revision || node >= tree.nodes.count) return undefined;
  // A pane keeps its old rows until new ones come, so a click can bring a number from the revision before.
  const span = tree.span(node);
  return node === DOCUMENT || (span.start <= start && start <= span.end) ? node : undefined;
}

/** The innermost node that a pointer means. */
export function exactNodeOf(snapshot: Snapshot, pointer: Pointer): number {
  return knownNodeOf(snapshot, pointer) ?? snapshot.tree.nodeAt(offsetOf(snapshot.tree, pointer));
}

/** The node itself or, for text that has no row of its own in the outline, its element. */
export function shownNodeFor(tree: Tree, node: number): number {
  if (node === DOCUMENT) return node;
  const parent = tree.nodes.parent(node);
  return tree.nodes.kind(node) === NodeKind.Whitespace || (parent !== DOCUMENT && isLeaf(tree, parent)) ? parent : node;
}

/** The node whose row a pointer selects. */
export function nodeOf(snapshot: Snapshot, pointer: Pointer): number {
  return knownNodeOf(snapshot, pointer) ?? shownNodeFor(snapshot.tree, exactNodeOf(snapshot, pointer));
}

export function elementOf(snapshot: Snapshot, pointer: Pointer): number | undefined {
  const { nodes } = snapshot.tree;
  return nodes.lineage(nodeOf(snapshot, pointer)).findLast((node) => nodes.kind(node) === NodeKind.Element);
}

/** The index of the attribute that a pointer names or is in, or -1. */
export function attributeUnder(tree: Tree, element: number, { start, end, attribute }: Pointer): number {
  if (tree.nodes.kind(element) !== NodeKind.Element) return -1;
  return tree.attributes(element).findIndex(({ name, field }) => {
    if (attribute !== undefined) return name.text === attribute;
    const span = tree.attributeSpan(element, field);
    return !!span && span.start <= start && end <= span.end;
  });
}

/** How the page points at an XPath node. */
export function pointerTo(tree: Tree, item: Item): Pointer {
  const navigator = Navigator.of(tree);
  const { start, end } = navigator.span(item);
  const row = rowOf(item);
  const parent = tree.nodes.parent(row);
  const type = navigator.type(item);
  const pointer = { start, end, node: parent > DOCUMENT && isLeaf(tree, parent) ? parent : row };
  if (type === 'text') return { ...pointer, isText: true };
  if (type !== 'attribute' && type !== 'namespace') return pointer;
  const { name } = navigator.name(item);
  return { ...pointer, attribute: type === 'attribute' ? name : `xmlns${name && ':'}${name}` };
}
