/** One of two documents, as the comparison sees it: each node with a hash of all that matters in it. */
import { NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { Spacing } from '../write/spacing.ts';
import { hashOf, mixed } from './hash.ts';

export interface CompareOptions {
  readonly comments?: boolean | undefined;
  /** The order of children does not matter, except among text. */
  readonly ignoresOrder?: boolean | undefined;
  /** The attribute that tells an element from its siblings. */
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

export const TEXT = '#text';

export const isBlank = ({ sort, text }: Child): boolean => sort === TEXT && !/[^ \t\r\n]/.test(text!);

export class Side {
  /** Of each element, apart from its name. */
  readonly hashes: Float64Array;
  private readonly spacing: Spacing;
  private readonly sorts = new Map<string, Map<string, { sort: string; hash: number }>>();

  constructor(
    readonly tree: Tree,
    private readonly options: CompareOptions,
  ) {
    this.hashes = new Float64Array(tree.nodes.count);
    this.spacing = new Spacing(tree);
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

  isLayout(node: number): boolean {
    return node === 0 || this.spacing.isLayout(node);
  }

  isOrdered(children: readonly Child[]): boolean {
    return !this.options.ignoresOrder || children.some((child) => child.sort === TEXT && !isBlank(child));
  }

  /** By expanded name. `index` is the attribute's place among its element's. */
  attributes(node: number): Map<string, { value: string; index: number }> {
    const { tree, options } = this;
    const found = new Map<string, { value: string; index: number }>();
    (node === 0 ? [] : tree.attributes(node)).forEach(({ name, value }, index) => {
      if (name.declares !== undefined && tree.reading.namespaces && !options.prefixes) return;
      const uri = name.prefix && !options.prefixes && tree.expandedName(node, name).uri;
      found.set(uri ? `{${uri}}${name.local}` : name.text, { value, index });
    });
    return found;
  }

  keyOf({ node, text }: Child): string | undefined {
    const wanted = this.options.key?.replace(/^@/, '');
    if (!wanted || text !== undefined) return undefined;
    return this.tree.attributes(node).find(({ name }) => name.text === wanted || name.local === wanted)?.value;
  }

  private sortOf(element: number): { sort: string; hash: number } {
    const { name, localName, uri } = this.tree.expandedName(element);
    const local = this.options.prefixes || !uri ? name : localName;
    if (!this.sorts.has(uri)) this.sorts.set(uri, new Map());
    const known = this.sorts.get(uri)!;
    if (!known.has(local)) known.set(local, { sort: `{${uri}}${local}`, hash: hashOf(`{${uri}}${local}`) });
    return known.get(local)!;
  }

  children(parent: number, dropsBlanks: boolean): Child[] {
    const { tree } = this;
    const { nodes } = tree;
    const found: Child[] = [];
    const leaf = (node: number, last: number, sort: string, text: string) =>
      found.push({ node, last, sort, text, hash: mixed(hashOf(sort), hashOf(text)) });
    let [first, last, text] = [-1, -1, ''];
    const endRun = () => {
      if (text && (!dropsBlanks || /[^ \t\r\n]/.test(text))) leaf(first, last, TEXT, text);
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
