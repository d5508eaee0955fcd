import { DOCUMENT, NodeKind } from '../xml/tree/node-table.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Item } from '../xml/xpath/model.ts';
import { Navigator } from '../xml/xpath/navigator.ts';
import type { Pointer } from './protocol.ts';
import type { Snapshot } from './snapshot.ts';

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

/** The innermost node that a pointer means. */
export function exactNodeOf({ tree, revision }: Snapshot, pointer: Pointer): number {
  return pointer.node !== undefined && pointer.revision === revision
    ? pointer.node
    : tree.nodeAt(offsetOf(tree, pointer));
}

/** The same, but text that has no row of its own stands for its element. */
export function nodeOf(snapshot: Snapshot, pointer: Pointer): number {
  const { tree } = snapshot;
  const node = exactNodeOf(snapshot, pointer);
  if (node === DOCUMENT || (node === pointer.node && pointer.revision === snapshot.revision)) return node;
  const parent = tree.nodes.parent(node);
  return tree.nodes.kind(node) === NodeKind.Whitespace || (parent !== DOCUMENT && isLeaf(tree, parent)) ? parent : node;
}

export function elementOf(snapshot: Snapshot, pointer: Pointer): number | undefined {
  const { nodes } = snapshot.tree;
  return nodes.lineage(nodeOf(snapshot, pointer)).findLast((node) => nodes.kind(node) === NodeKind.Element);
}

/** The index of the attribute that a pointer is in, or -1. */
export function attributeUnder(tree: Tree, element: number, { start, end }: Pointer): number {
  const { tokens } = tree;
  if (tree.nodes.kind(element) !== NodeKind.Element || tree.nodes.context(element).expansion.use) return -1;
  return tree
    .attributes(element)
    .findIndex(({ field }) => field >= 0 && tokens.attributeStart(field) <= start && end <= tokens.attributeEnd(field));
}

/** How the page points at an XPath node. */
export function pointerTo(tree: Tree, item: Item): Pointer {
  const { start, end } = Navigator.of(tree).span(item);
  const row = Math.floor(item);
  const parent = tree.nodes.parent(row);
  return { start, end, node: parent > DOCUMENT && isLeaf(tree, parent) ? parent : row };
}
