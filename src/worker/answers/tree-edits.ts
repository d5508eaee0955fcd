import { type Cell, cellAt, documentCell } from '../../xml/nodes/cell.ts';
import {
  addIndented,
  copyOf,
  detach,
  indentOf,
  isBlank,
  newCell,
  rename,
  setAttribute,
  setText,
  splice,
} from '../../xml/nodes/edits.ts';
import { checkName, EditError, usesNamespaces } from '../../xml/nodes/rules.ts';
import { writeTree } from '../../xml/nodes/write.ts';
import { editBetween } from '../../xml/text/edits.ts';
import type { Item } from '../../xml/xpath/model.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { find, itemsOf } from '../finding.ts';
import { attributeUnder, nodeOf } from '../pointing.ts';
import type { Pointer, Query } from '../protocol.ts';
import type { Snapshot } from '../snapshot.ts';

/** An edit for which the user gives a name, a value or both. */
export interface WordedEdit {
  readonly action: 'value' | 'rename' | 'add-element' | 'add-attribute' | 'add-text' | 'add-comment';
  readonly name: string;
  readonly value: string;
}

export type TreeEdit = WordedEdit | { readonly action: 'duplicate' | 'up' | 'down' | 'delete' };

const DEFAULTS_STAY = 'A default comes from the DTD, and can be deleted only there.';

/** A node that has a line to itself takes the line with it. */
function remove(cell: Cell): void {
  if (cell.field === -1) throw new EditError(DEFAULTS_STAY);
  const { previous, next, parent } = cell;
  const indent = parent?.type === 'element' && isBlank(next) && next!.value.includes('\n') ? indentOf(cell) : undefined;
  detach(cell);
  if (indent && previous!.value === indent) detach(previous!);
  else if (indent) setText(previous!, previous!.value.slice(0, -indent.length));
}

function swap(cell: Cell, direction: 'previous' | 'next'): void {
  let other = cell[direction];
  while (isBlank(other)) other = other![direction];
  if (!other) throw new EditError(`It is the ${direction === 'next' ? 'last' : 'first'} in its parent already.`);
  const [first, second] = direction === 'next' ? [cell, other] : [other, cell];
  const after = second.next;
  splice(cell.parent!, [second], [], first);
  splice(cell.parent!, [first], [], after);
}

function add(element: Cell, { action, name, value }: WordedEdit): void {
  if (action === 'add-attribute') {
    if (element.attributes.some((attribute) => attribute.name === name && attribute.field !== -1))
      throw new EditError('The element has that attribute already.');
    return setAttribute(element, name, value);
  }
  if (action === 'add-text') return splice(element, [newCell('text', '', value)], [], undefined);
  if (action === 'add-element') checkName('element', name, usesNamespaces(element));
  const child = action === 'add-comment' ? newCell('comment', '', value) : newCell('element', name, '');
  if (child.type === 'element') setText(child, value);
  addIndented(element, [child], true);
}

function apply(cell: Cell, edit: TreeEdit): void {
  const isAttribute = cell.type === 'attribute';
  switch (edit.action) {
    case 'value':
      return setText(cell, edit.value);
    case 'rename':
      return rename(cell, edit.name);
    case 'delete':
      return remove(cell);
    case 'duplicate': {
      const indent = cell.parent?.type === 'element' ? indentOf(cell) : undefined;
      return splice(cell.parent!, [...(indent ? [newCell('text', '', indent)] : []), copyOf(cell)], [], cell.next);
    }
    case 'up':
    case 'down':
      return swap(cell, edit.action === 'up' ? 'previous' : 'next');
    default:
      return add(isAttribute ? cell.parent! : cell, edit);
  }
}

/** Makes a change on a fresh overlay, and gives it as one edit of the text. */
function changed({ tree }: Snapshot, items: readonly Item[], change: (cell: Cell) => void) {
  const document = documentCell(tree);
  const navigator = Navigator.of(tree);
  const cells = items.map((item) => {
    const cell = cellAt(document.parsed!, Math.floor(item))!;
    if (Number.isInteger(item)) return cell;
    const { name } = navigator.name(item);
    const written = navigator.type(item) === 'attribute' ? name : `xmlns${name && ':'}${name}`;
    return cell.attributes.find((attribute) => attribute.name === written);
  });
  for (const cell of cells) if (cell) change(cell);
  return editBetween(
    tree.source.text,
    writeTree(document, () => []),
  );
}

export function treeEdit(snapshot: Snapshot, pointer: Pointer, edit: TreeEdit) {
  const { tree } = snapshot;
  const node = nodeOf(snapshot, pointer);
  const item = Navigator.of(tree).itemFor(node, attributeUnder(tree, node, pointer));
  if (!item) throw new EditError('This is no node that the Tree can change. Edit it in Source.');
  const { start, end } = tree.span(node);
  // The selection follows a node that moves.
  let follow: number | undefined = edit.action === 'delete' ? undefined : start;
  const change = changed(snapshot, [item], (cell) => {
    let other = edit.action === 'up' ? cell.previous : edit.action === 'down' ? cell.next : undefined;
    while (isBlank(other)) other = edit.action === 'up' ? other!.previous : other!.next;
    if (other)
      follow =
        edit.action === 'up'
          ? Navigator.of(tree).span(other.item).start
          : Navigator.of(tree).span(other.item).end - (end - start);
    apply(cell, edit);
  });
  return { edit: change, follow };
}

export async function deleteMatches(snapshot: Snapshot, query: Query) {
  const navigator = Navigator.of(snapshot.tree);
  const written = itemsOf(await find(snapshot, query)).filter(
    (item) => navigator.type(item) !== 'attribute' || navigator.attribute(item).field >= 0,
  );
  if (written.length === 0) throw new EditError(DEFAULTS_STAY);
  return { edit: changed(snapshot, written.toReversed(), remove), count: written.length };
}
