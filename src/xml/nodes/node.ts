import { analyse } from '../repair/analyse.ts';
import type { Span } from '../text/edits.ts';
import { escapeAttribute } from '../text/escapes.ts';
import { complete } from '../tree/tree.ts';
import { attributeIndex, rowOf } from '../xpath/model.ts';
import { Cell, cellAt, documentCell, type NodeType, type Parsed, textOf } from './cell.ts';
import {
  addIndented,
  copyOf,
  detach,
  newCell,
  rename,
  replaceAttributes,
  setAttribute,
  setText,
  splice,
} from './edits.ts';
import { bindingsAt, EditError, prefixOf, uriOf, usesNamespaces } from './rules.ts';
import { SHOW, walk, type Walker, type WalkOptions } from './walker.ts';
import { spanOf } from './write.ts';

/** What can be put into a tree. A string is text. */
export type Content = XmlNode | string | undefined | readonly Content[];

/** @internal */
export let cellOf: (node: XmlNode) => Cell;

/** @internal */
export const faceAt = (parsed: Parsed, row: number): XmlNode =>
  (parsed.faces[row] ??= new XmlNode(parsed, row)) as XmlNode;

/** @internal One of the attributes that an element was parsed with. */
export let attributeFaceAt: (parsed: Parsed, row: number, index: number) => XmlNode;

function newFace(cell: Cell): XmlNode {
  const { parsed, item } = cell;
  const original = parsed?.document && parsed.cells[rowOf(item)];
  if (original === cell) return faceAt(parsed!, item);
  const isParsed = cell.type === 'attribute' && original?.parsedAttributes[attributeIndex(item)] === cell;
  return isParsed ? attributeFaceAt(parsed!, rowOf(item), attributeIndex(item)) : new XmlNode(cell);
}

/** @internal */
export const faceOf = (cell: Cell): XmlNode => (cell.face ??= newFace(cell)) as XmlNode;

/** @internal */
export function cellsOf(content: Content): Cell[] {
  if (content === undefined) return [];
  if (Array.isArray(content)) return content.flatMap(cellsOf);
  return [content instanceof XmlNode ? cellOf(content) : newCell('text', '', content as string)];
}

/** A name is given as it is written, or as `{uri}localName`. */
const isNamed = (node: XmlNode, name: string | undefined) =>
  name === undefined || node.name === name || (name.startsWith('{') && name === node.expandedName);

const isElement = (node: XmlNode, name: string | undefined) => node.type === 'element' && isNamed(node, name);
const attributeOf = (node: XmlNode, name: string) => node.attributes.find((attribute) => isNamed(attribute, name));
const NO_ATTRIBUTE = -1;

/**
 * A node of a document. Adjacent text, references and CDATA are parsed as one text node, as in XPath.
 * An edit that would make the document malformed throws an `EditError` and changes nothing.
 */
export class XmlNode {
  // Until a document is edited its nodes are read straight from the rows, and no cell is made for them.
  readonly #parsed: Parsed | undefined;
  readonly #row: number;
  readonly #attribute: number;
  #madeCell: Cell | undefined;
  #parsedAttributes: XmlNode[] | undefined;

  static {
    cellOf = (node) => {
      if (typeof node !== 'object' || node === null || !(#row in node))
        throw new TypeError('Expected a document that parse() returned, or a node.');
      return node.#cell;
    };
    attributeFaceAt = (parsed, row, index) => faceAt(parsed, row).#attributesAsParsed[index];
  }

  /** @internal For a cell that no parse has made, or else for a row. */
  constructor(from: Cell | Parsed, row = 0, attribute = NO_ATTRIBUTE) {
    if (from instanceof Cell) this.#madeCell = from;
    else this.#parsed = from;
    this.#row = row;
    this.#attribute = attribute;
  }

  get #cell(): Cell {
    if (this.#madeCell) return this.#madeCell;
    const cell = cellAt(this.#parsed!, this.#row)!;
    return (this.#madeCell = this.#attribute === NO_ATTRIBUTE ? cell : cell.parsedAttributes[this.#attribute]);
  }

  /** Its parse, for as long as no part of that has been edited. */
  get #unedited(): Parsed | undefined {
    return this.#parsed?.isUnedited ? this.#parsed : undefined;
  }

  get #attributesAsParsed(): XmlNode[] {
    if (this.#parsedAttributes) return this.#parsedAttributes;
    const faces = Array<XmlNode>(this.#parsed!.navigator.attributeCount(this.#row));
    for (let index = 0; index < faces.length; index++) faces[index] = new XmlNode(this.#parsed!, this.#row, index);
    return faces.length > 0 ? (this.#parsedAttributes = faces) : faces;
  }

  get #usesNamespaces(): boolean {
    return this.#unedited?.navigator.usesNamespaces ?? usesNamespaces(this.#cell);
  }

  get type(): NodeType {
    if (!this.#parsed) return this.#cell.type;
    return this.#attribute === NO_ATTRIBUTE ? this.#parsed.typeOf(this.#row) : 'attribute';
  }

  /** As written, with its prefix. For a processing instruction it is the target. */
  get name(): string {
    const parsed = this.#unedited;
    if (!parsed) return this.#cell.name;
    return this.#attribute === NO_ATTRIBUTE
      ? parsed.nameOf(this.#row)
      : parsed.navigator.attributeName(this.#row, this.#attribute).text;
  }

  get localName(): string {
    const { name } = this;
    return this.#usesNamespaces ? name.slice(name.indexOf(':') + 1) : name;
  }

  get prefix(): string {
    return this.#usesNamespaces ? prefixOf(this.name) : '';
  }

  /** The namespace, or '' for none. */
  get uri(): string {
    const parsed = this.#unedited;
    if (!parsed?.tree.verdict.wellFormed) return uriOf(this.#cell);
    if (parsed.typeOf(this.#row) !== 'element') return '';
    const attribute =
      this.#attribute === NO_ATTRIBUTE ? undefined : parsed.navigator.attributeName(this.#row, this.#attribute);
    return parsed.tree.expandedName(this.#row, attribute).uri;
  }

  /** `{uri}localName` */
  get expandedName(): string {
    return `{${this.uri}}${this.localName}`;
  }

  /** The value or, for an element, all the text in it. */
  get text(): string {
    const parsed = this.#unedited;
    if (!parsed) return textOf(this.#cell);
    return this.#attribute === NO_ATTRIBUTE
      ? parsed.navigator.value(this.#row)
      : parsed.navigator.attributeValue(this.#row, this.#attribute);
  }

  /** Where it stood in the text that was parsed. */
  get span(): Span | undefined {
    const span = this.#cell.parsed && spanOf(this.#cell);
    return span && { start: span.start, end: span.end };
  }

  get parent(): XmlNode | undefined {
    const parsed = this.#unedited;
    if (!parsed) return this.#cell.parent && faceOf(this.#cell.parent);
    const row = this.#attribute === NO_ATTRIBUTE ? parsed.tree.nodes.parent(this.#row) : this.#row;
    return row < 0 ? undefined : faceAt(parsed, row);
  }

  /** The root element of the tree that it is in. */
  get root(): XmlNode | undefined {
    const { top } = this.#cell;
    return top.type === 'element' ? faceOf(top) : faceOf(top).elements()[0];
  }

  get children(): XmlNode[] {
    const parsed = this.#unedited;
    if (!parsed) return Array.from(this.#cell.eachChild(), faceOf);
    const children: XmlNode[] = [];
    if (this.#attribute !== NO_ATTRIBUTE || !parsed.hasChildren(this.#row)) return children;
    for (let row = this.#row + 1, end = parsed.after(this.#row); row < end; row = parsed.after(row))
      children.push(faceAt(parsed, row));
    return children;
  }

  /** In order, with namespace declarations and the DTD's defaults. */
  get attributes(): XmlNode[] {
    if (!this.#unedited) return this.#cell.attributes.map(faceOf);
    return this.type === 'element' ? this.#attributesAsParsed.slice() : [];
  }

  /** The nearest element above it with this name. */
  ancestor(name?: string): XmlNode | undefined {
    let found = this.parent;
    while (found && !isElement(found, name)) found = found.parent;
    return found;
  }

  /** The child elements, or those with this name. */
  elements(name?: string): XmlNode[] {
    return this.children.filter((child) => isElement(child, name));
  }

  attribute(name: string): string | undefined {
    return attributeOf(this, name)?.text;
  }

  /** The attribute of this element or, failing that, of the nearest ancestor that has it. */
  inheritedAttribute(name: string): string | undefined {
    let found = this.attribute(name);
    for (let node = this.parent; node && found === undefined; node = node.parent) found = node.attribute(name);
    return found ?? this.#cell.top.carried?.xmlAttributes.get(name)?.value;
  }

  *#matching(name: string | undefined, attributes: Readonly<Record<string, string>>): Generator<XmlNode, undefined> {
    const wanted = Object.entries(attributes);
    for (const node of this.walk({ show: SHOW.element }))
      if (isNamed(node, name) && wanted.every(([key, value]) => node.attribute(key) === value)) yield node;
  }

  /** The first element inside it with this name and these attribute values. */
  first(name?: string, attributes: Readonly<Record<string, string>> = {}): XmlNode | undefined {
    return this.#matching(name, attributes).next().value;
  }

  all(name?: string, attributes: Readonly<Record<string, string>> = {}): XmlNode[] {
    return [...this.#matching(name, attributes)];
  }

  /** The first element inside it with this `id`, `xml:id`, or attribute that the DTD declares an ID. */
  byId(id: string): XmlNode | undefined {
    const lists = this.#cell.top.parsed?.tree.reading.dtd?.attributeLists;
    const hasId = (cell: Cell) =>
      cell.attributes.some(
        (each) =>
          (/^(xml:)?id$/.test(each.name) || lists?.get(cell.name)?.byName.get(each.name)?.type === 'ID') &&
          each.value === id,
      );
    for (const cell of this.#cell.subtree()) if (hasId(cell)) return faceOf(cell);
    return undefined;
  }

  /** The program's own data on this node or the nearest ancestor. It is never written out. */
  getData(key: unknown): unknown {
    return [...this.#cell.lineage()].find(({ data }) => data?.has(key))?.data!.get(key);
  }

  setData(key: unknown, value: unknown): this {
    (this.#cell.data ??= new Map()).set(key, value);
    return this;
  }

  walk(options: WalkOptions<XmlNode> = {}): Walker<XmlNode> {
    const start =
      this.#unedited && this.#attribute === NO_ATTRIBUTE ? { parsed: this.#parsed!, row: this.#row } : undefined;
    return walk(() => this.#cell, start, { faceOf, faceAt }, options);
  }

  append(...content: Content[]): this {
    splice(this.#cell, cellsOf(content), [], undefined);
    return this;
  }

  prepend(...content: Content[]): this {
    const { first } = this.#cell;
    splice(this.#cell, cellsOf(content), [], first?.type === 'declaration' ? first.next : first);
    return this;
  }

  /** Like `append`, with each node on a line of its own, indented like its neighbours. */
  appendIndented(...content: Content[]): this {
    addIndented(this.#cell, cellsOf(content), true);
    return this;
  }

  prependIndented(...content: Content[]): this {
    addIndented(this.#cell, cellsOf(content), false);
    return this;
  }

  /** Puts the content in this node's place. It may include the node itself, to put something beside it. */
  replace(...content: Content[]): this {
    const cell = this.#cell;
    if (!cell.parent) throw new EditError('A node without a parent cannot be replaced.');
    splice(cell.parent, cellsOf(content), [cell], cell.next);
    return this;
  }

  replaceContent(...content: Content[]): this {
    splice(this.#cell, cellsOf(content), [...this.#cell.eachChild()], undefined);
    return this;
  }

  detach(): this {
    detach(this.#cell);
    return this;
  }

  rename(name: string): this {
    rename(this.#cell, name);
    return this;
  }

  setText(text: string): this {
    setText(this.#cell, text);
    return this;
  }

  setAttribute(name: string, value: string): this {
    setAttribute(this.#cell, attributeOf(this, name)?.name ?? name, value);
    return this;
  }

  removeAttribute(name: string): this {
    attributeOf(this, name)?.detach();
    return this;
  }

  /** Puts the named attributes first, in this order. */
  reorderAttributes(names: readonly string[]): this {
    const first = cellsOf(names.map((name) => attributeOf(this, name)));
    replaceAttributes(this.#cell, [...new Set([...first, ...this.#cell.attributes])]);
    return this;
  }

  /** A detached copy. `transform` gets each node inside the copy, deepest first, and returns what should stand for it. */
  copy(transform?: (node: XmlNode) => Content): XmlNode {
    const copy = copyOf(this.#cell);
    for (const cell of transform ? [...copy.subtree()].slice(1).toReversed() : []) {
      const result = transform!(faceOf(cell));
      if (result !== cell.face) faceOf(cell).replace(result);
    }
    return faceOf(copy);
  }

  /** Parses well-balanced XML with the namespaces that are in scope on this node. The nodes are not attached. */
  parseFragment(text: string): XmlNode[] {
    const namespaces = usesNamespaces(this.#cell);
    const bindings = [...bindingsAt(this.#cell)].filter(([, uri]) => uri && namespaces);
    const declarations = bindings
      .map(([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`)
      .join('');
    const parsed = [{ text: `<fragment${declarations}>${text}</fragment>` }, { text }].map((input, i) =>
      complete(analyse(input, { namespaces: namespaces && i === 0, fragment: i > 0 })),
    );
    // The text alone gives the better message, and the wrapped one knows the prefixes.
    const error = parsed
      .toReversed()
      .flatMap(({ verdict }) => verdict.diagnostics)
      .find(({ severity }) => severity === 'error');
    if (error) throw new EditError(error.message);
    const wrapper = faceOf(documentCell(parsed[0]).first!);
    const nodes = wrapper.children;
    wrapper.replaceContent();
    return nodes;
  }
}
