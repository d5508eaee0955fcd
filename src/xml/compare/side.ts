/** One of two documents, as the comparison sees it: each node with a hash of all that matters in it. */
import { UNREAD_MARK } from '../dtd/attribute-values.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { Spacing } from '../write/spacing.ts';
import { hashOf, mixed } from './hash.ts';
import { keyOf, type KeyPart } from './keys.ts';
import { expandedValue, hasQualifiedText, isQualifiedAttribute } from './qualified-values.ts';

export interface CompareOptions {
  readonly comments?: boolean | undefined;
  /** The order of children does not matter, except among text. */
  readonly ignoresOrder?: boolean | undefined;
  /** The attributes or child elements that tell an element from its siblings, as `keyPartsOf` reads them. */
  readonly key?: string | undefined;
  /** Prefixes and namespace declarations count too. */
  readonly prefixes?: boolean | undefined;
}

/** An element, a comment, a processing instruction, or a whole run of text from its first node to its last. */
export interface Child {
  readonly node: number;
  readonly last: number;
  /** Only children of the same sort can be one child that has changed. */
  readonly sort: string;
  readonly hash: number;
  /** Of anything but an element. */
  readonly text: string | undefined;
}

export interface ComparedAttribute {
  /** What is compared. For a qualified name, that has the namespace in place of the prefix. */
  readonly value: string;
  readonly written: string;
  /** Its place among its element's. */
  readonly index: number;
}

export const TEXT = '#text';

export const isBlank = ({ sort, text }: Child): boolean => sort === TEXT && !/[^ \t\r\n]/.test(text!);

export class Side {
  /** Of each element, apart from its name. */
  readonly hashes: Float64Array;
  private readonly spacing: Spacing;
  private readonly sorts = new Map<string, Map<string, { sort: string; hash: number }>>();

  constructor(
    readonly tree: Tree,
    other: Tree,
    private readonly options: CompareOptions,
    private readonly key: readonly KeyPart[],
    /** For a namespace of this document, the other's that it stands in place of. */
    private readonly aliases: ReadonlyMap<string, string> = new Map(),
  ) {
    this.hashes = new Float64Array(tree.nodes.count);
    // A name that holds text in either document holds it in both, so that equal elements are judged alike.
    this.spacing = new Spacing(tree, [tree, other]);
  }

  /** Children come after their parents in the table, so going backwards has each one's hash ready. */
  *hash(): Task<this> {
    const { nodes } = this.tree;
    for (let node = nodes.count - 1; node >= 0; node--) {
      if (node % 2048 === 0) yield;
      if (node > 0 && nodes.kind(node) !== NodeKind.Element) continue;
      let hash = 0;
      for (const [name, { value }] of this.attributes(node))
        hash = (hash + mixed(hashOf(name), hashOf(value))) % 2 ** 52;
      const children = this.children(node, this.isLayout(node));
      const isOrdered = this.isOrdered(children);
      for (const child of children)
        hash = isOrdered ? mixed(hash, child.hash) : (hash + mixed(1, child.hash)) % 2 ** 52;
      this.hashes[node] = hash;
    }
    return this;
  }

  private readonly known = (uri: string): string => this.aliases.get(uri) ?? uri;

  isLayout(node: number): boolean {
    return node === 0 || this.spacing.isLayout(node);
  }

  isOrdered(children: readonly Child[]): boolean {
    return !this.options.ignoresOrder || children.some((child) => child.sort === TEXT && !isBlank(child));
  }

  /** By expanded name. */
  attributes(node: number): Map<string, ComparedAttribute> {
    const { tree, options } = this;
    const found = new Map<string, ComparedAttribute>();
    (node === 0 ? [] : tree.attributes(node)).forEach(({ name, value, marked }, index) => {
      if (name.declares !== undefined && tree.reading.namespaces && !options.prefixes) return;
      const uri = name.prefix && !options.prefixes && tree.expandedName(node, name).uri;
      const isQualified = !options.prefixes && isQualifiedAttribute(tree, node, name);
      found.set(uri ? `{${this.known(uri)}}${name.local}` : name.text, {
        value: isQualified
          ? expandedValue(tree, node, value, this.known)
          : (marked?.replaceAll(UNREAD_MARK, '\u2060&') ?? value),
        written: value,
        index,
      });
    });
    return found;
  }

  keyOf({ node, text }: Child): string | undefined {
    return text === undefined && this.key.length > 0 ? keyOf(this.tree, node, this.key) : undefined;
  }

  private sortOf(element: number): { sort: string; hash: number } {
    const { name, localName, uri } = this.tree.expandedName(element);
    const local = this.options.prefixes || !uri ? name : localName;
    if (!this.sorts.has(uri)) this.sorts.set(uri, new Map());
    const sorts = this.sorts.get(uri)!;
    if (!sorts.has(local)) {
      const sort = `{${this.known(uri)}}${local}`;
      sorts.set(local, { sort, hash: hashOf(sort) });
    }
    return sorts.get(local)!;
  }

  children(parent: number, dropsBlanks: boolean): Child[] {
    const { tree } = this;
    const { nodes } = tree;
    const found: Child[] = [];
    const leaf = (node: number, last: number, sort: string, text: string) =>
      found.push({ node, last, sort, text, hash: mixed(hashOf(sort), hashOf(text)) });
    const isQualified = parent > 0 && !this.options.prefixes && hasQualifiedText(tree, parent);
    let [first, last, text] = [-1, -1, ''];
    const endRun = () => {
      if (text && (!dropsBlanks || /[^ \t\r\n]/.test(text)))
        leaf(first, last, TEXT, isQualified ? expandedValue(tree, parent, text, this.known) : text);
      first = -1;
      text = '';
    };
    for (let node = parent + 1; node < nodes.after(parent); node = nodes.after(node)) {
      const kind = nodes.kind(node);
      // Layout stands only where there is no text.
      if (dropsBlanks && parent > 0 && kind === NodeKind.Whitespace) continue;
      if (tree.isCharacterData(node) || kind === NodeKind.Reference) {
        if (first < 0) first = node;
        last = node;
        // The mark tells a reference that was not read from a text that spells one.
        text += kind === NodeKind.Reference ? `\u2060${tree.raw(node)}` : tree.value(node);
      } else if (kind === NodeKind.Element) {
        endRun();
        const { sort, hash } = this.sortOf(node);
        found.push({ node, last: node, sort, text: undefined, hash: mixed(hash, this.hashes[node]) });
      } else if (kind === NodeKind.Instruction || (kind === NodeKind.Comment && this.options.comments)) {
        endRun();
        leaf(node, node, kind === NodeKind.Comment ? '#comment' : `?${tree.name(node).text}`, tree.value(node));
      }
    }
    endRun();
    return found;
  }
}
