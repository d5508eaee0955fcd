/** What a command acts on. The details, Copy and every edit go through here, so that they mean the same thing. */
import type { Pointer } from '../../../protocol/pointer.ts';
import type { Range } from '../../../protocol/rows.ts';
import type { TagAttribute } from '../../../xml/parse/values.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import type { Item } from '../../../xml/xpath/model.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { attributeUnder, exactNodeOf, nodeOf } from './pointing.ts';

export interface Subject {
  /** The node, an attribute's element, or the first row of a text. */
  readonly node: number;
  /** Undefined for what XPath has no node for, such as a declaration. */
  readonly item: Item | undefined;
  readonly attribute?: TagAttribute;
  /** For a text: its rows. References and CDATA cut one text into several, and the outline can select one alone. */
  readonly text?: Range;
}

export const isTextRow = (tree: Tree, node: number): boolean =>
  tree.isCharacterData(node) || tree.nodes.kind(node) === NodeKind.Reference;

export const rowsIn = ({ from, to }: Range): number[] => Array.from({ length: to - from }, (_, index) => from + index);

function textSubject(tree: Tree, row: number, isWhole: boolean): Subject | undefined {
  if (row >= tree.nodes.count || !isTextRow(tree, row)) return undefined;
  const navigator = Navigator.of(tree);
  const item = navigator.itemFor(row);
  // The rows of one reference can only be changed together.
  const rows = rowsIn({ from: item ?? row, to: navigator.textEnd(row) }).filter(
    (each) => isWhole || tree.span(each).start === tree.span(row).start,
  );
  return { node: rows[0], item, text: { from: rows[0], to: rows.at(-1)! + 1 } };
}

/** Undefined where the pointer means no node. A node that is gone is never replaced by its element. */
export function subjectOf(snapshot: Snapshot, pointer: Pointer): Subject | undefined {
  const { tree } = snapshot;
  if (pointer.isGap) return undefined;
  if (pointer.isText) {
    const exact = exactNodeOf(snapshot, pointer);
    const isParent = exact === pointer.node && tree.nodes.kind(exact) === NodeKind.Element;
    return textSubject(tree, isParent ? exact + 1 : exact, true);
  }
  const node = nodeOf(snapshot, pointer);
  const index = attributeUnder(tree, node, pointer);
  if (node === DOCUMENT || (index < 0 && pointer.attribute !== undefined)) return undefined;
  if (isTextRow(tree, node)) return textSubject(tree, node, false);
  const item = Navigator.of(tree).itemFor(node, index);
  return index < 0 ? { node, item } : { node, item, attribute: tree.attributes(node)[index] };
}

/** An element has a value unless it holds elements. Comments beside its text do not count. */
export function hasValue(tree: Tree, { node, attribute, text }: Subject): boolean {
  const { nodes } = tree;
  if (attribute || text) return true;
  for (const child of nodes.children(node)) if (nodes.kind(child) === NodeKind.Element) return false;
  return nodes.kind(node) < NodeKind.Reference;
}

/** The work stops soon after `limit` characters. */
export function valueOf(tree: Tree, { node, attribute, text }: Subject, limit = Infinity): string {
  if (!text) return attribute?.value ?? tree.value(node, limit);
  let value = '';
  for (let row = text.from; row < text.to && value.length <= limit; row++) value += tree.value(row, limit);
  return value;
}
