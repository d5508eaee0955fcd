/** Every edit of a tree, each checked first and then made with the cell's primitives. */
import { quoted } from '../text/wording.ts';
import { Cell, documentCell, Parsed, type NodeType, unreadReferenceOf } from './cell.ts';
import {
  bindingsAt,
  checkChildren,
  checkDeclaration,
  checkedValue,
  checkName,
  checkNamespaces,
  checkReferences,
  checkVersion,
  declaredBy,
  EditError,
  freePrefixes,
  inheritedBy,
  outerBindings,
  usesNamespaces,
} from './rules.ts';

export function newCell(type: NodeType, name: string, value: string): Cell {
  return Object.assign(new Cell(type, name), { given: checkedValue(type, value) });
}

/** The bindings from outside that a subtree depends on. A node that was made by hand takes whatever it is put under. */
export function borrowedBy(cell: Cell): ReadonlyMap<string, string> {
  if (cell.type !== 'element' || !usesNamespaces(cell)) return new Map();
  const outer = outerBindings(cell);
  const isSettled = cell.top.type === 'document' || !!cell.top.carried;
  return new Map(
    [...freePrefixes(cell, outer)].flatMap((prefix) =>
      outer.has(prefix) || (isSettled && !prefix) ? [[prefix, outer.get(prefix) ?? '']] : [],
    ),
  );
}

/** Puts `added` before `before`, and takes `removed` out. A node that moves keeps its namespaces. */
export function splice(parent: Cell, added: readonly Cell[], removed: readonly Cell[], before: Cell | undefined): void {
  const moving = new Set(added);
  checkChildren(parent, added, removed, before);
  for (const cell of moving)
    if (cell.parent && cell.parent !== parent) checkChildren(cell.parent, [], [cell], undefined);
  for (const cell of moving) {
    checkVersion(cell, parent);
    checkReferences(cell, parent);
  }
  const borrowed = new Map(Array.from(moving, (cell) => [cell, borrowedBy(cell)]));
  const outer = bindingsAt(parent);
  if (usesNamespaces(parent))
    for (const cell of moving)
      checkNamespaces(cell, new Map([...outer, ...borrowed.get(cell)!]), parent.top.type === 'document');

  const leaving = new Map(
    [...moving, ...removed].map((cell) => [cell, moving.has(cell) ? undefined : inheritedBy(cell)]),
  );
  while (before && leaving.has(before)) before = before.next;
  for (const [cell, inherited] of leaving) {
    cell.parent?.remove(cell);
    cell.carried = inherited;
  }
  for (const cell of moving) {
    // Under a parent that is not placed yet, even having no namespace must be said.
    const isOpen = parent.top.type !== 'document' && !parent.top.carried;
    const lost = [...borrowed.get(cell)!].filter(
      ([prefix, uri]) => (outer.get(prefix) ?? (isOpen ? undefined : '')) !== uri && (uri || !prefix),
    );
    if (lost.length > 0)
      cell.setAttributes([
        ...cell.attributes,
        ...lost.map(([prefix, uri]) => newCell('attribute', prefix ? `xmlns:${prefix}` : 'xmlns', uri)),
      ]);
    parent.insert(cell, before);
  }
}

/** Tries a change that namespaces bear on, and takes it back if it breaks their rules. */
function tentatively(element: Cell, isDeep: boolean, change: () => void, revert: () => void): void {
  change();
  try {
    if (usesNamespaces(element))
      checkNamespaces(element, outerBindings(element), element.top.type === 'document', isDeep);
  } catch (error) {
    revert();
    throw error;
  }
}

export function replaceAttributes(element: Cell, attributes: Cell[]): void {
  if (element.type !== 'element') throw new EditError(`A ${element.type} node has no attributes.`);
  const old = element.attributes;
  const kept = new Set(attributes);
  const isDeep =
    old.some((attribute) => !kept.has(attribute) && declaredBy(attribute) !== undefined) ||
    attributes.some((attribute) => !attribute.parent && declaredBy(attribute) !== undefined);
  tentatively(
    element,
    isDeep,
    () => element.setAttributes(attributes),
    () => element.setAttributes(old),
  );
}

export function setValue(cell: Cell, text: string): void {
  if (!['attribute', 'text', 'comment', 'processing-instruction'].includes(cell.type))
    throw new EditError(`A ${cell.type} node has no value to set.`);
  const [value, old] = [checkedValue(cell.type, text), cell.given];
  // A text's value leaves out a reference that was not read, so setting it is a change even where it is the same.
  if (value === cell.value && cell.field !== -1 && !(cell.type === 'text' && unreadReferenceOf(cell))) return;
  const declared = cell.type === 'attribute' && usesNamespaces(cell) ? declaredBy(cell) : undefined;
  if (cell.type === 'text' && cell.parent?.type === 'document')
    checkChildren(cell.parent, [newCell('text', '', value)], [], undefined);
  if (declared !== undefined) checkDeclaration(declared, value);
  if (declared !== undefined && cell.parent)
    tentatively(
      cell.parent,
      true,
      () => (cell.given = value),
      () => (cell.given = old),
    );
  cell.given = value;
  cell.touch();
}

export function setAttribute(element: Cell, name: string, value: string): void {
  const existing = element.attributes.find((attribute) => attribute.name === name);
  if (existing) return setValue(existing, value);
  checkName('attribute', name, usesNamespaces(element));
  const attribute = newCell('attribute', name, value);
  if (declaredBy(attribute) !== undefined && usesNamespaces(element)) checkDeclaration(declaredBy(attribute)!, value);
  replaceAttributes(element, [...element.attributes, attribute]);
}

export function setText(cell: Cell, text: string): void {
  if (cell.type !== 'element') return setValue(cell, text);
  const children = [...cell.eachChild()];
  // A lone text is changed in place, so that a CDATA section stays one.
  if (children.length === 1 && children[0].type === 'text') setValue(children[0], text);
  else if (children.length > 0 || text) splice(cell, text ? [newCell('text', '', text)] : [], children, undefined);
}

export function rename(cell: Cell, name: string): void {
  if (!['element', 'attribute', 'processing-instruction'].includes(cell.type))
    throw new EditError(`A ${cell.type} node has no name.`);
  checkName(cell.type, name, usesNamespaces(cell));
  const old = cell.name;
  if (name === old) return;
  const isAttribute = cell.type === 'attribute';
  if (isAttribute && cell.parent?.attributes.some((other) => other.name === name))
    throw new EditError(`The element already has the attribute ${quoted(name)}.`);
  const declared = isAttribute && usesNamespaces(cell) ? declaredBy(new Cell('attribute', name)) : undefined;
  if (declared !== undefined) checkDeclaration(declared, cell.value);
  const element = isAttribute ? (cell.parent ?? cell) : cell;
  tentatively(
    element,
    isAttribute && `${old} ${name}`.includes('xmlns'),
    () => (cell.name = name),
    () => (cell.name = old),
  );
  cell.touch();
}

export function detach(cell: Cell): void {
  const { parent } = cell;
  if (parent && cell.type === 'attribute')
    replaceAttributes(
      parent,
      parent.attributes.filter((attribute) => attribute !== cell),
    );
  else if (parent) splice(parent, [], [cell], undefined);
}

export const isBlank = (cell: Cell | undefined): boolean =>
  cell?.type === 'text' && !cell.isCdata && /^[ \t\n]+$/.test(cell.value);

/** The line break and the blanks before a node that starts its line. */
export function indentOf({ previous, parent }: Cell): string | undefined {
  return parent?.type === 'document' ? '\n' : isBlank(previous) ? /\n[ \t]*$/.exec(previous!.value)?.[0] : undefined;
}

/** Adds children at one end, each on a line like its neighbours'. Where those share a line, so do the new ones. */
export function addIndented(parent: Cell, added: readonly Cell[], atEnd: boolean): void {
  const own = indentOf(parent);
  let neighbour = atEnd ? parent.last : parent.first;
  while (isBlank(neighbour)) neighbour = atEnd ? neighbour!.previous : neighbour!.next;
  const step = (parent.parent && own?.slice(indentOf(parent.parent)?.length ?? 1)) || '  ';
  const indent = neighbour ? indentOf(neighbour) : own && own + step;
  const blank = (text: string) => newCell('text', '', text);
  if (!indent) return splice(parent, added, [], atEnd ? undefined : parent.first);
  const lines = added.flatMap((cell) => [blank(indent), cell]);
  if (!neighbour) splice(parent, [...lines, blank(own!)], [...parent.eachChild()], undefined);
  else splice(parent, lines, [], atEnd ? neighbour.next : parent.first);
}

/** A copy that is written as the original is, for as long as it is unchanged. */
export function copyOf(root: Cell): Cell {
  const clone = (cell: Cell) => {
    const { given, field, marked, isCdata, generate, isChanged } = cell;
    const tree = cell.parsed?.tree;
    const made =
      cell.type === 'document'
        ? documentCell(tree!)
        : new Cell(cell.type, cell.name, tree && new Parsed(tree), cell.item);
    return Object.assign(made, {
      given,
      field,
      marked,
      isCdata,
      generate,
      isChanged,
    });
  };
  const copy = Object.assign(clone(root), {
    carried: root.top.type === 'document' || root.top.carried ? inheritedBy(root) : undefined,
  });
  for (const pending = [[root, copy]]; pending.length > 0;) {
    const [from, to] = pending.pop()!;
    if (from.parsed && !from.isChanged) continue;
    for (const child of Array.from(to.eachChild())) to.remove(child);
    to.setAttributes(from.attributes.map(clone));
    for (const child of from.eachChild()) {
      to.insert(clone(child), undefined);
      pending.push([child, to.last!]);
    }
  }
  return copy;
}
