import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { indentOf, type WriteOptions } from './options.ts';
import { type Rendering, requireRead, requireWellFormed } from './rendering.ts';
import { Spacing } from './spacing.ts';

// What each node is in the JSON, as flags.
/** An element with child elements, which has a piece for its end too. */
const BRANCH = 1;
/** Its children are an ordered `#content` array. */
const ORDERED = 2;
/** Whitespace in it is text. */
const VERBATIM = 4;
const FIRST = 8;
const OPENS_RUN = 16;
const CLOSES_RUN = 32;
const IN_ARRAY = 64;

const literal = (text: string) => JSON.stringify(text);

/** The JSON form. It never reorders, so its pieces are in document order like any other output's. */
class JsonRendering implements Rendering {
  count = 0;
  readonly encoding = 'utf-8';
  private readonly steps: Int32Array;
  private readonly flags: Uint8Array;
  /** How deep the line on which each node starts is indented. */
  private readonly levels: Int32Array;
  private readonly indent: string;

  constructor(
    private readonly tree: Tree,
    private readonly root: number,
    private readonly options: WriteOptions,
  ) {
    this.steps = new Int32Array(tree.nodes.count * 2);
    this.flags = new Uint8Array(tree.nodes.count);
    this.levels = new Int32Array(tree.nodes.count);
    this.indent = indentOf(options);
  }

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
      requireRead(tree, node, 'JSON output');
      if (tree.nodes.kind(node) !== NodeKind.Element) continue;
      const parent = tree.nodes.parent(node);
      const name = tree.name(node);
      const key = `${paths[parent]} ${name.id}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size + 1);
      const path = (paths[node] = numbers.get(key)!);
      if (lastParents[path] === parent || forced.has(name.text)) repeats.add(path);
      lastParents[path] = parent;
    }
    return repeats;
  }

  *plan(): Task<this> {
    const { tree, root, flags, levels } = this;
    const { nodes } = tree;
    const paths = new Int32Array(nodes.count);
    const repeats = yield* this.findRepeats(paths);
    const spacing = Spacing.of(tree);
    const open: number[] = [];
    const shown = new Uint8Array(nodes.count);
    shown[root] = 1;
    if (root !== DOCUMENT) [flags[root], levels[root]] = [FIRST | OPENS_RUN | CLOSES_RUN, 1];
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
        levels[item] = levels[node] + (isOrdered || isInArray ? 2 : 1);
        flags[item] =
          (i === 0 ? FIRST : 0) |
          (isInArray ? IN_ARRAY : 0) |
          (paths[item] !== paths[items[i - 1]] ? OPENS_RUN : 0) |
          (paths[item] !== paths[items[i + 1]] ? CLOSES_RUN : 0);
      });
    }
    return this;
  }

  private isText(node: number): boolean {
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
  private textFrom(first: number, parent: number): string {
    const { tree } = this;
    let text = '';
    for (let node = first; node < tree.nodes.after(parent) && tree.nodes.kind(node) !== NodeKind.Element; node++) {
      if (this.isText(node)) text += tree.value(node);
    }
    return text;
  }

  private line(level: number): string {
    return this.indent ? `\n${this.indent.repeat(level)}` : '';
  }

  private key(name: string): string {
    return literal(name) + (this.indent ? ': ' : ':');
  }

  private isItem(node: number): boolean {
    return node !== this.root && (this.flags[this.tree.nodes.parent(node)] & ORDERED) !== 0;
  }

  private before(node: number): string {
    if (node === DOCUMENT) return '';
    const flags = this.flags[node];
    const level = this.levels[node];
    const comma = node === this.root ? '{' : flags & FIRST ? '' : ',';
    if (this.isText(node)) return comma + this.line(level);
    const key = this.key(this.tree.name(node).text);
    if (this.isItem(node)) return `${comma}${this.line(level)}{${this.indent && ' '}${key}`;
    if (!(flags & IN_ARRAY)) return comma + this.line(level) + key;
    return comma + (flags & OPENS_RUN ? `${this.line(level - 1)}${key}[` : '') + this.line(level);
  }

  private after(node: number): string {
    if (node === this.root)
      return (node === DOCUMENT ? '' : `${this.line(0)}}`) + (this.options.finalNewline ? '\n' : '');
    if (this.isItem(node)) return `${this.indent && ' '}}`;
    return this.flags[node] & IN_ARRAY && this.flags[node] & CLOSES_RUN ? `${this.line(this.levels[node] - 1)}]` : '';
  }

  piece(index: number): string {
    const { tree } = this;
    const step = this.steps[index];
    const node = step < 0 ? ~step : step;
    const flags = this.flags[node];
    const level = this.levels[node];
    if (step < 0) return `${flags & ORDERED ? `${this.line(level + 1)}]` : ''}${this.line(level)}}${this.after(node)}`;
    if (this.isText(node)) return this.before(node) + literal(this.textFrom(node, tree.nodes.parent(node)));
    const inner = this.line(level + 1);
    const members = (node === DOCUMENT ? [] : tree.attributes(node)).map(
      ({ name, value }) => inner + this.key(`@${name.text}`) + literal(value),
    );
    if (flags & BRANCH)
      return `${this.before(node)}{${members.map((member) => `${member},`).join('')}${flags & ORDERED ? `${inner}${this.key('#content')}[` : ''}`;
    const text = this.textFrom(node + 1, node);
    if (members.length > 0 && text) members.push(inner + this.key('#text') + literal(text));
    return (
      this.before(node) +
      (members.length > 0 ? `{${members.join()}${this.line(level)}}` : literal(text)) +
      this.after(node)
    );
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

export function renderJson(tree: Tree, root: number, options: WriteOptions): Task<Rendering> {
  requireWellFormed(tree, 'JSON output');
  return new JsonRendering(tree, root, options).plan();
}
