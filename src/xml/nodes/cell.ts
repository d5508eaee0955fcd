/** The mutable tree under the node API: a lazy overlay on the flat table, changed only through the primitives here. */
import { type MarkedValue, unreadReferenceIn } from '../dtd/attribute-values.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { attributeItem, type ItemType } from '../xpath/model.ts';
import { Navigator } from '../xpath/navigator.ts';

export type NodeType = ItemType | 'declaration' | 'doctype' | 'generator';

/** One parse: its rows as the node API sees them, and the cells and faces that have been made for them. */
export class Parsed {
  readonly navigator: Navigator;
  /** A copy of a part has none. */
  document: Cell | undefined;
  readonly cells: (Cell | undefined)[] = [];
  private faceList: (object | undefined)[] | undefined;

  constructor(readonly tree: Tree) {
    this.navigator = Navigator.of(tree);
  }

  /** Whether the rows still say all that there is to say. Every edit marks the document on its way up. */
  get isUnedited(): boolean {
    return this.document?.isChanged === false;
  }

  /** By row. It has its full length at once, since a list that is filled out of order becomes a slow one. */
  get faces(): (object | undefined)[] {
    if (this.faceList) return this.faceList;
    this.faceList = Array<undefined>(this.tree.nodes.count);
    this.faceList[DOCUMENT] = this.document?.face;
    return this.faceList;
  }

  typeOf(row: number): NodeType {
    return TYPES[this.tree.nodes.kind(row)];
  }

  nameOf(row: number): string {
    const kind = this.tree.nodes.kind(row);
    return kind === NodeKind.Element || kind === NodeKind.Instruction ? this.tree.name(row).text : '';
  }

  /** The row after a node and all that is in it. */
  after(row: number): number {
    return this.typeOf(row) === 'text' ? this.navigator.textEnd(row) : this.tree.nodes.after(row);
  }

  /** The row of the node that follows in document order. What a DOCTYPE holds are no nodes. */
  next(row: number): number {
    return this.hasChildren(row) ? row + 1 : this.after(row);
  }

  hasChildren(row: number): boolean {
    return this.tree.nodes.kind(row) <= NodeKind.Element && this.tree.nodes.after(row) > row + 1;
  }
}

/** By `NodeKind`. */
// prettier-ignore
const TYPES: readonly NodeType[] = [
  'document', 'element', 'text', 'text', 'text', 'comment', 'processing-instruction', 'text', 'declaration', 'doctype',
];

/** What an element has from its ancestors. */
export interface Inherited {
  /** By prefix, innermost first. An empty URI undeclares. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** `xml:lang`, `xml:space` and their kin, by name. */
  readonly xmlAttributes: ReadonlyMap<string, MarkedValue>;
}

export class Cell {
  parent: Cell | undefined;
  previous: Cell | undefined;
  next: Cell | undefined;
  /** Whether it, or anything in it, has changed since it was parsed. */
  isChanged = false;
  /** A value that was given, and not parsed. */
  given: string | undefined;
  /** For an attribute: its place in the token table, or -1 for a default from the DTD. */
  field: number | undefined;
  /** For an attribute: see `MarkedValue`. */
  marked: string | undefined;
  /** For a text: whether a new value is written as a CDATA section. */
  isCdata = false;
  /** While it is detached: what it had from its ancestors. */
  carried: Inherited | undefined;
  data: Map<unknown, unknown> | undefined;
  generate: ((...args: never[]) => unknown) | undefined;
  /** The face that programs see, once `faceOf` has been asked for it. */
  face: object | undefined;
  /** Whatever has been worked out from the tree below as it now stands. */
  derived: object | undefined;
  private ends: { first: Cell | undefined; last: Cell | undefined } | undefined;
  private attributeList: Cell[] | undefined;
  private editedAttributes: readonly Cell[] | undefined;

  constructor(
    readonly type: NodeType,
    public name = '',
    readonly parsed?: Parsed,
    /** A row of the table or, for an attribute, its item. */
    readonly item = -1,
  ) {}

  /** For everything but elements and documents. */
  get value(): string {
    return this.given ?? this.parsed?.navigator.value(this.item) ?? '';
  }

  /** Makes the cells of its children, the first time that they are wanted. */
  load() {
    if (this.ends) return this.ends;
    this.ends = { first: undefined, last: undefined };
    const { parsed, item } = this;
    if (!parsed || (this.type !== 'element' && this.type !== 'document')) return this.ends;
    const { tree } = parsed;
    for (let row = item + 1; row < tree.nodes.after(item);) {
      const type = parsed.typeOf(row);
      const child = new Cell(type, parsed.nameOf(row), parsed, row);
      const after = parsed.after(row);
      for (let part = row; type === 'text' && part < after; part++)
        child.isCdata ||= tree.nodes.kind(part) === NodeKind.Cdata;
      parsed.cells[row] = child;
      this.link(child, undefined);
      row = after;
    }
    return this.ends;
  }

  get first(): Cell | undefined {
    return this.load().first;
  }

  get last(): Cell | undefined {
    return this.load().last;
  }

  get attributes(): readonly Cell[] {
    return this.editedAttributes ?? this.parsedAttributes;
  }

  /** The attributes that it was parsed with, wherever they are now. */
  get parsedAttributes(): readonly Cell[] {
    if (this.attributeList) return this.attributeList;
    const { parsed, item } = this;
    const written = parsed && this.type === 'element' ? parsed.tree.attributes(item) : [];
    return (this.attributeList = written.map(({ name, field, marked }, index) => {
      const attribute = new Cell('attribute', name.text, parsed, attributeItem(item, index));
      attribute.parent = this;
      attribute.field = field;
      attribute.marked = marked;
      return attribute;
    }));
  }

  get top(): Cell {
    let top = this.parent;
    while (top?.parent) top = top.parent;
    return top ?? this;
  }

  /** Itself, and then its ancestors. */
  *lineage(): Generator<Cell> {
    yield this;
    for (let cell = this.parent; cell; cell = cell.parent) yield cell;
  }

  *eachChild(): Generator<Cell> {
    for (let child = this.first; child; child = child.next) yield child;
  }

  /** The cell after this one in document order, within `root`. */
  following(root: Cell, entersChildren = true): Cell | undefined {
    if (entersChildren && this.first) return this.first;
    for (const cell of this.lineage()) {
      if (cell === root) return undefined;
      if (cell.next) return cell.next;
    }
    return undefined;
  }

  /** Itself, and then its descendants. */
  *subtree(): Generator<Cell> {
    yield this;
    for (let cell = this.following(this); cell; cell = cell.following(this)) yield cell;
  }

  touch(): void {
    for (const cell of this.lineage()) {
      cell.isChanged = true;
      cell.derived = undefined;
    }
  }

  private link(child: Cell, before: Cell | undefined): void {
    const ends = this.load();
    child.parent = this;
    child.next = before;
    child.previous = before ? before.previous : ends.last;
    if (child.previous) child.previous.next = child;
    else ends.first = child;
    if (before) before.previous = child;
    else ends.last = child;
  }

  insert(child: Cell, before: Cell | undefined): void {
    this.link(child, before);
    this.touch();
  }

  remove(child: Cell): void {
    const ends = this.load();
    if (child.previous) child.previous.next = child.next;
    else ends.first = child.next;
    if (child.next) child.next.previous = child.previous;
    else ends.last = child.previous;
    child.parent = child.previous = child.next = undefined;
    this.touch();
  }

  setAttributes(attributes: readonly Cell[]): void {
    for (const old of this.attributes) old.parent = undefined;
    for (const attribute of attributes) attribute.parent = this;
    this.editedAttributes = attributes;
    this.touch();
  }
}

export function documentCell(tree: Tree): Cell {
  const parsed = new Parsed(tree);
  return (parsed.cells[DOCUMENT] = parsed.document = new Cell('document', '', parsed, DOCUMENT));
}

/** The cell that was parsed from a row, with those above it made on the way. */
export function cellAt({ cells, tree }: Parsed, row: number): Cell | undefined {
  const above: number[] = [];
  for (let at = row; at > DOCUMENT && !cells[at];) above.push((at = tree.nodes.parent(at)));
  for (const ancestor of above.toReversed()) cells[ancestor]?.load();
  return cells[row];
}

export function textOf(cell: Cell): string {
  if (cell.type !== 'element' && cell.type !== 'document') return cell.value;
  if (cell.parsed && !cell.isChanged) return cell.parsed.tree.value(cell.item);
  return Array.from(cell.subtree(), (each) => (each.type === 'text' ? each.value : '')).join('');
}

/** The rows that a text was parsed from, if it still has that value. */
export function rowsOfText({ type, parsed, item, given }: Cell): number[] {
  if (type !== 'text' || !parsed || given !== undefined) return [];
  return Array.from({ length: parsed.navigator.textEnd(item) - item }, (_, index) => item + index);
}

/** The first reference in a text or an attribute to an entity that was not read. */
export function unreadReferenceOf(cell: Cell): string | undefined {
  const tree = cell.parsed?.tree;
  if (!tree?.reading.dtd?.mayHideEntities) return undefined;
  const row = rowsOfText(cell).find((each) => tree.nodes.kind(each) === NodeKind.Reference);
  const reference = unreadReferenceIn(cell);
  return row !== undefined ? tree.raw(row) : reference && cell.value.includes(reference) ? reference : undefined;
}

export function unreadReferenceBelow(root: Cell): string | undefined {
  for (const cell of root.subtree()) {
    const reference = [cell, ...cell.attributes].map(unreadReferenceOf).find(Boolean);
    if (reference) return reference;
  }
  return undefined;
}
