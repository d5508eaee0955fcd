/** Says where a node will be once an edit is made and parsed, so that the edit can say what is selected after it. */
import type { NodeAddress, Pointer } from '../../../protocol/pointer.ts';
import type { Cell } from '../../../xml/nodes/cell.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import { attributePointer } from '../outline/outline-rows.ts';
import { pointerTo } from '../selection/pointing.ts';
import { isTextRow } from '../selection/subject.ts';

const COUNTED_KINDS = [NodeKind.Element, NodeKind.Comment, NodeKind.Instruction];

export const isCounted = ({ type }: Cell): boolean =>
  type === 'element' || type === 'comment' || type === 'processing-instruction';

function positionOf(cell: Cell): number {
  let position = 0;
  for (let other = cell.previous; other; other = other.previous) if (isCounted(other)) position++;
  return position;
}

export function addressOf(cell: Cell): NodeAddress {
  const path = [...cell.lineage()].filter(isCounted).map(positionOf).toReversed();
  if (cell.type === 'attribute') return { path, attribute: cell.name };
  return cell.type === 'text' ? { path, textAfter: positionOf(cell) } : { path };
}

/** A node that is not there, such as a text that became empty, gives a gap in the nearest element that is. */
export function pointerAt(tree: Tree, { path, attribute, textAfter, offset, isGap }: NodeAddress): Pointer {
  const { nodes } = tree;
  const countedIn = (parent: number) =>
    [...nodes.children(parent)].filter((child) => COUNTED_KINDS.includes(nodes.kind(child)));
  let node = DOCUMENT;
  const gap = () => ({ start: tree.span(node).start, end: tree.span(node).start, node, isGap: true });
  for (const position of path) {
    const child = countedIn(node).at(position);
    if (child === undefined) return gap();
    node = child;
  }
  if (isGap) return gap();
  if (attribute !== undefined) {
    const found = tree.attributes(node).find(({ name }) => name.text === attribute);
    return found ? attributePointer(tree, node, found) : gap();
  }
  if (textAfter === undefined) return pointerTo(tree, node);
  const row = textAfter === 0 ? node + 1 : nodes.after(countedIn(node).at(textAfter - 1) ?? node);
  if (row >= nodes.after(node) || !isTextRow(tree, row) || !Navigator.of(tree).isNode(row)) return gap();
  const whole = pointerTo(tree, row);
  if (offset === undefined || whole.node !== row) return whole;
  const part = tree.nodeAt(offset);
  return { ...tree.span(part), node: part };
}
