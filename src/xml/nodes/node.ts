import { analyse } from '../repair/analyse.ts';
import type { Span } from '../text/edits.ts';
import { escapeAttribute } from '../text/escapes.ts';
import { complete } from '../tree/tree.ts';
import { type Cell, documentCell, type NodeType, textOf } from './cell.ts';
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
import { walk, type Walker, type WalkOptions } from './walker.ts';
import { spanOf } from './write.ts';

/** What can be put into a tree. A string is text. */
export type Content = XmlNode | string | undefined | readonly Content[];

/** @internal */
export let cellOf: (node: XmlNode) => Cell;

/** @internal */
export const faceOf = (cell: Cell): XmlNode => (cell.face as XmlNode | undefined) ?? new XmlNode(cell);

/** @internal */
export function cellsOf(content: Content): Cell[] {
  if (content === undefined) return [];
  if (Array.isArray(content)) return content.flatMap(cellsOf);
  return [content instanceof XmlNode ? cellOf(content) : newCell('text', '', content as string)];
}

const localNameOf = (cell: Cell) => (usesNamespaces(cell) ? cell.name.slice(cell.name.indexOf(':') + 1) : cell.name);

/** A name is given as it is written, or as `{uri}localName`. */
function isNamed(cell: Cell, name: string | undefined): boolean {
  return (
    name === undefined ||
    cell.name === name ||
    (name.startsWith('{') && name === `{${uriOf(cell)}}${localNameOf(cell)}`)
  );
}

const attributeOf = (cell: Cell, name: string) => cell.attributes.find((attribute) => isNamed(attribute, name));

/**
 * A node of a document. Adjacent text, references and CDATA are parsed as one text node, as in XPath.
 * An edit that would make the document malformed throws an `EditError` and changes nothing.
 */
export class XmlNode {
  readonly #cell: Cell;

  static {
    cellOf = (node) => {
      if (typeof node !== 'object' || node === null || !(#cell in node))
        throw new TypeError('Expected a document that parse() returned, or a node.');
      return node.#cell;
    };
  }

  /** @internal */
  constructor(cell: Cell) {
    this.#cell = cell;
    cell.face = this;
  }

  get type(): NodeType {
    return this.#cell.type;
  }

  /** As written, with its prefix. For a processing instruction it is the target. */
  get name(): string {
    return this.#cell.name;
  }

  get localName(): string {
    return localNameOf(this.#cell);
  }

  get prefix(): string {
    return usesNamespaces(this.#cell) ? prefixOf(this.name) : '';
  }

  /** The namespace, or '' for none. */
  get uri(): string {
    return uriOf(this.#cell);
  }

  /** `{uri}localName` */
  get expandedName(): string {
    return `{${this.uri}}${this.localName}`;
  }

  /** The value or, for an element, all the text in it. */
  get text(): string {
    return textOf(this.#cell);
  }

  /** Where it stood in the text that was parsed. */
  get span(): Span | undefined {
    const span = this.#cell.parsed && spanOf(this.#cell);
    return span && { start: span.start, end: span.end };
  }

  get parent(): XmlNode | undefined {
    return this.#cell.parent && faceOf(this.#cell.parent);
  }

  /** The root element of the tree that it is in. */
  get root(): XmlNode | undefined {
    const { top } = this.#cell;
    return top.type === 'element' ? faceOf(top) : faceOf(top).elements()[0];
  }

  get children(): XmlNode[] {
    return Array.from(this.#cell.eachChild(), faceOf);
  }

  /** In order, with namespace declarations and the DTD's defaults. */
  get attributes(): XmlNode[] {
    return this.#cell.attributes.map(faceOf);
  }

  /** The nearest element above it with this name. */
  ancestor(name?: string): XmlNode | undefined {
    const found = [...this.#cell.lineage()].slice(1).find((cell) => cell.type === 'element' && isNamed(cell, name));
    return found && faceOf(found);
  }

  /** The child elements, or those with this name. */
  elements(name?: string): XmlNode[] {
    return [...this.#cell.eachChild()].filter((cell) => cell.type === 'element' && isNamed(cell, name)).map(faceOf);
  }

  attribute(name: string): string | undefined {
    return attributeOf(this.#cell, name)?.value;
  }

  /** The attribute of this element or, failing that, of the nearest ancestor that has it. */
  inheritedAttribute(name: string): string | undefined {
    const found = Array.from(this.#cell.lineage(), (cell) => attributeOf(cell, name)).find(Boolean);
    return (found ?? this.#cell.top.carried?.xmlAttributes.get(name))?.value;
  }

  *#matching(name: string | undefined, attributes: Readonly<Record<string, string>>): Generator<XmlNode, undefined> {
    const wanted = Object.entries(attributes);
    for (const cell of this.#cell.subtree()) {
      if (cell === this.#cell || cell.type !== 'element' || !isNamed(cell, name)) continue;
      if (wanted.every(([key, value]) => attributeOf(cell, key)?.value === value)) yield faceOf(cell);
    }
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
    return walk(this.#cell, faceOf, options);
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
    setAttribute(this.#cell, attributeOf(this.#cell, name)?.name ?? name, value);
    return this;
  }

  removeAttribute(name: string): this {
    const attribute = attributeOf(this.#cell, name);
    if (attribute) detach(attribute);
    return this;
  }

  /** Puts the named attributes first, in this order. */
  reorderAttributes(names: readonly string[]): this {
    const cell = this.#cell;
    replaceAttributes(cell, [
      ...new Set([...names.flatMap((name) => attributeOf(cell, name) ?? []), ...cell.attributes]),
    ]);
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
