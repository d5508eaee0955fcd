import { DOCUMENT } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { BRANCH, CLOSES_RUN, FIRST, IN_ARRAY, JsonForm, OPENS_RUN, ORDERED } from './json-form.ts';
import { indentOf, type WriteOptions } from './options.ts';
import { type Rendering, requireWellFormed } from './rendering.ts';

const literal = (text: string) => JSON.stringify(text);

class JsonRendering extends JsonForm {
  /** How deep the line on which each node starts is indented. */
  private readonly levels: Int32Array;
  private readonly indent: string;

  constructor(tree: Tree, root: number, options: WriteOptions) {
    super(tree, root, options);
    this.levels = new Int32Array(tree.nodes.count);
    this.levels[root] = root === DOCUMENT ? 0 : 1;
    this.indent = indentOf(options);
  }

  protected place(node: number, parent: number, isOrdered: boolean, isInArray: boolean): void {
    this.levels[node] = this.levels[parent] + (isOrdered || isInArray ? 2 : 1);
  }

  private value(text: string): string {
    return this.isTyped(text) ? text : literal(text);
  }

  private line(level: number): string {
    return this.indent ? `\n${this.indent.repeat(level)}` : '';
  }

  private key(name: string): string {
    return literal(name) + (this.indent ? ': ' : ':');
  }

  private before(node: number): string {
    if (node === DOCUMENT) return '';
    const flags = this.flags[node];
    const level = this.levels[node];
    const comma = node === this.root ? '{' : flags & FIRST ? '' : ',';
    if (this.isText(node)) return comma + this.line(level);
    const key = this.key(this.nameOf(node));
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
    const members = this.attributesOf(node).map(([key, value]) => inner + this.key(key) + this.value(value));
    if (flags & BRANCH)
      return `${this.before(node)}{${members.map((member) => `${member},`).join('')}${flags & ORDERED ? `${inner}${this.key('#content')}[` : ''}`;
    const text = this.textFrom(node + 1, node);
    if (members.length > 0 && text) members.push(inner + this.key('#text') + this.value(text));
    return (
      this.before(node) +
      (members.length > 0 ? `{${members.join()}${this.line(level)}}` : this.value(text)) +
      this.after(node)
    );
  }
}

export function renderJson(tree: Tree, root: number, options: WriteOptions): Task<Rendering> {
  requireWellFormed(tree, 'JSON output');
  return new JsonRendering(tree, root, options).plan();
}
