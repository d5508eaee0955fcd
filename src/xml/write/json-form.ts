/** The shape of a document as data, which JSON and YAML each spell in their own way. */
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import type { WriteOptions } from './options.ts';
import { type Rendering, requireRead } from './rendering.ts';
import { Spacing } from './spacing.ts';

// What each node is in the form, as flags.
/** An element with child elements, which has a piece for its end too. */
export const BRANCH = 1;
/** Its children are an ordered `#content` array. */
export const ORDERED = 2;
/** Whitespace in it is text. */
const VERBATIM = 4;
export const FIRST = 8;
export const OPENS_RUN = 16;
export const CLOSES_RUN = 32;
export const IN_ARRAY = 64;

/** A reader's double holds this many digits exactly. */
const MOST_DIGITS = 15;

const isNumber = (text: string) =>
  /^(?!-0$)-?(0|[1-9]\d*)(\.\d+)?$/.test(text) && text.replace(/\D/g, '').length <= MOST_DIGITS;

/** It never reorders, so its pieces are in document order like any other output's. */
export abstract class JsonForm implements Rendering {
  count = 0;
  readonly encoding = 'utf-8';
  /** A node for each piece, or its complement for its end. */
  protected readonly steps: Int32Array;
  protected readonly flags: Uint8Array;

  constructor(
    protected readonly tree: Tree,
    protected readonly root: number,
    protected readonly options: WriteOptions,
  ) {
    this.steps = new Int32Array(tree.nodes.count * 2);
    this.flags = new Uint8Array(tree.nodes.count);
  }

  abstract piece(index: number): string;

  /** Works out how far a node is indented. Its parent has had its turn. */
  protected abstract place(node: number, parent: number, isOrdered: boolean, isInArray: boolean): void;

  private elementsIn(node: number): number[] {
    return [...this.tree.nodes.children(node)].filter((child) => this.tree.nodes.kind(child) === NodeKind.Element);
  }

  /** Gives each element the number of its path, and returns the paths at which a name repeats. */
  private *findRepeats(paths: Int32Array): Task<Set<number>> {
    const { tree, root } = this;
    const numbers = new Map<string, number>();
    const lastParents: number[] = [];
    const repeats = new Set<number>();
    const forced = new Set(this.options.arrays);
    for (let node = root || 1; node < tree.nodes.after(root); node++) {
      if (node % 4096 === 0) yield;
      requireRead(tree, node, `${this.options.mode!.toUpperCase()} output`);
      if (tree.nodes.kind(node) !== NodeKind.Element) continue;
      const parent = tree.nodes.parent(node);
      const name = tree.name(node);
      const key = `${paths[parent]} ${this.options.prefixes === false ? name.local : name.id}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size + 1);
      const path = (paths[node] = numbers.get(key)!);
      if (lastParents[path] === parent || forced.has(name.text) || forced.has(this.nameOf(node))) repeats.add(path);
      lastParents[path] = parent;
    }
    return repeats;
  }

  *plan(): Task<this> {
    const { tree, root, flags } = this;
    const { nodes } = tree;
    const paths = new Int32Array(nodes.count);
    const repeats = yield* this.findRepeats(paths);
    const spacing = Spacing.of(tree);
    const open: number[] = [];
    const shown = new Uint8Array(nodes.count);
    shown[root] = 1;
    if (root !== DOCUMENT) flags[root] = FIRST | OPENS_RUN | CLOSES_RUN;
    for (let node = root; node <= nodes.after(root); node++) {
      if (node % 4096 === 0) yield;
      while (open.length > 0 && nodes.after(open.at(-1)!) <= node) this.steps[this.count++] = ~open.pop()!;
      if (node === nodes.after(root) || !shown[node]) continue;
      this.steps[this.count++] = node;
      const elements = nodes.after(node) > node + 1 ? this.elementsIn(node) : [];
      if (elements.length === 0) continue;
      open.push(node);
      const isTop = node === DOCUMENT && !tree.parser.settings.fragment;
      const isVerbatim =
        !isTop && ((node !== root && flags[nodes.parent(node)] & VERBATIM) || !spacing.isLayout(node, 'data'));
      const items = isVerbatim ? this.itemsIn(node) : elements;
      const runs = elements
        .filter((element, i) => paths[element] !== paths[elements[i - 1]])
        .map((element) => paths[element]);
      const isOrdered = items.length > elements.length || new Set(runs).size < runs.length;
      flags[node] |= BRANCH | (isOrdered ? ORDERED : 0) | (isVerbatim ? VERBATIM : 0);
      items.forEach((item, i) => {
        const isInArray = !isOrdered && repeats.has(paths[item]);
        shown[item] = 1;
        this.place(item, node, isOrdered, isInArray);
        flags[item] =
          (i === 0 ? FIRST : 0) |
          (isInArray ? IN_ARRAY : 0) |
          (paths[item] !== paths[items[i - 1]] ? OPENS_RUN : 0) |
          (paths[item] !== paths[items[i + 1]] ? CLOSES_RUN : 0);
      });
    }
    return this;
  }

  protected isText(node: number): boolean {
    return this.tree.isCharacterData(node);
  }

  /** The child elements, and the first node of each run of text between them. */
  private itemsIn(node: number): number[] {
    const items: number[] = [];
    for (const child of this.tree.nodes.children(node)) {
      const continues = items.length > 0 && this.isText(items.at(-1)!);
      if (this.tree.nodes.kind(child) === NodeKind.Element || (this.isText(child) && !continues)) items.push(child);
    }
    return items;
  }

  /** The text from `first` up to the next element or its parent's end. */
  protected textFrom(first: number, parent: number): string {
    const { tree } = this;
    let text = '';
    for (let node = first; node < tree.nodes.after(parent) && tree.nodes.kind(node) !== NodeKind.Element; node++) {
      if (this.isText(node)) text += tree.value(node);
    }
    return text;
  }

  protected nameOf(node: number): string {
    const name = this.tree.name(node);
    return this.options.prefixes === false ? name.local : name.text;
  }

  /** Two attributes that differ only in their prefixes keep them, since a key can occur only once. */
  protected attributesOf(node: number): [key: string, value: string][] {
    const all = node === DOCUMENT ? [] : this.tree.attributes(node);
    if (this.options.prefixes !== false) return all.map(({ name, value }) => [`@${name.text}`, value]);
    const kept = all.filter(({ name }) => name.declares === undefined);
    const counts = new Map<string, number>();
    for (const { name } of kept) counts.set(name.local, (counts.get(name.local) ?? 0) + 1);
    return kept.map(({ name, value }) => [`@${counts.get(name.local)! > 1 ? name.text : name.local}`, value]);
  }

  /** Whether a value is written as a number or a boolean. */
  protected isTyped(text: string): boolean {
    return !!this.options.typedValues && (text === 'true' || text === 'false' || isNumber(text));
  }

  /** Whether a node stands in a `#content` array. */
  protected isItem(node: number): boolean {
    return node !== this.root && (this.flags[this.tree.nodes.parent(node)] & ORDERED) !== 0;
  }

  origin(index: number) {
    const step = this.steps[index];
    if (step < 0) return this.tree.endTagSpan(~step);
    return this.flags[step] & BRANCH ? this.tree.firstSpan(step) : this.tree.span(step);
  }

  kind(): undefined {
    return undefined;
  }
}
