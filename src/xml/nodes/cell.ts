/** The mutable tree under the node API: a lazy overlay on the flat table, changed only through the primitives here. */
import { type MarkedValue, unreadReferenceIn } from '../dtd/attribute-values.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { attributeItem, type ItemType } from '../xpath/model.ts';
import { Navigator } from '../xpath/navigator.ts';

export type NodeType = ItemType | 'declaration' | 'doctype' | 'generator';

/** One parse, and the cells that have been made for its rows. */
export interface Parsed {
  readonly tree: Tree;
  readonly cells: (Cell | undefined)[];
}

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
  /** The face that programs see, and whatever has been worked out from the tree below as it now stands. */
  face: object | undefined;
  derived: object | undefined;
  private ends: { first: Cell | undefined; last: Cell | undefined } | undefined;
  private attributeList: Cell[] | undefined;

  constructor(
    readonly type: NodeType,
    public name = '',
    readonly parsed?: Parsed,
    /** A row of the table or, for an attribute, its item. */
    readonly item = -1,
  ) {}

  /** For everything but elements and documents. */
  get value(): string {
    return this.given ?? (this.parsed ? Navigator.of(this.parsed.tree).value(this.item) : '');
  }

  /** Makes the cells of its children, the first time that they are wanted. */
  load() {
    if (this.ends) return this.ends;
    this.ends = { first: undefined, last: undefined };
    const { parsed, item } = this;
    if (!parsed || (this.type !== 'element' && this.type !== 'document')) return this.ends;
    const { tree } = parsed;
    const navigator = Navigator.of(tree);
    for (let row = item + 1; row < tree.nodes.after(item);) {
      const kind = tree.nodes.kind(row);
      const type =
        kind === NodeKind.Declaration ? 'declaration' : kind === NodeKind.Doctype ? 'doctype' : navigator.type(row);
      const child = new Cell(
        type,
        type === 'element' || type === 'processing-instruction' ? tree.name(row).text : '',
        parsed,
        row,
      );
      const after = type === 'text' ? navigator.textEnd(row) : tree.nodes.after(row);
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

  get attributes(): Cell[] {
    if (this.attributeList) return this.attributeList;
    const { parsed, item } = this;
    const written = parsed && this.type === 'element' ? parsed.tree.attributes(item) : [];
    return (this.attributeList = written.map(({ name, field, marked }, index) =>
      Object.assign(new Cell('attribute', name.text, parsed, attributeItem(item, index)), {
        parent: this,
        field,
        marked,
      }),
    ));
  }

  get top(): Cell {
    return [...this.lineage()].at(-1)!;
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

  setAttributes(attributes: Cell[]): void {
    for (const old of this.attributes) old.parent = undefined;
    for (const attribute of attributes) attribute.parent = this;
    this.attributeList = attributes;
    this.touch();
  }
}

export function documentCell(tree: Tree): Cell {
  const parsed: Parsed = { tree, cells: [] };
  const cell = new Cell('document', '', parsed, DOCUMENT);
  parsed.cells[DOCUMENT] = cell;
  return cell;
}

/** The cell that was parsed from a row, with those above it made on the way. */
export function cellAt(parsed: Parsed, row: number): Cell | undefined {
  const known = parsed.cells[row];
  if (known) return known;
  const above = [DOCUMENT, ...parsed.tree.nodes.lineage(row).slice(0, -1)];
  for (const ancestor of above) parsed.cells[ancestor]?.load();
  return parsed.cells[row];
}

export function textOf(cell: Cell): string {
  if (cell.type !== 'element' && cell.type !== 'document') return cell.value;
  if (cell.parsed && !cell.isChanged) return cell.parsed.tree.value(cell.item);
  return Array.from(cell.subtree(), (each) => (each.type === 'text' ? each.value : '')).join('');
}

/** The rows that a text was parsed from, if it still has that value. */
export function rowsOfText({ type, parsed, item, given }: Cell): number[] {
  if (type !== 'text' || !parsed || given !== undefined) return [];
  return Array.from({ length: Navigator.of(parsed.tree).textEnd(item) - item }, (_, index) => item + index);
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
