/** The JSON form as YAML. A library would need all of it at once, and could not say which node a line comes from. */
import { unicodeEscape } from '../text/escapes.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { BRANCH, FIRST, IN_ARRAY, JsonForm, OPENS_RUN, ORDERED } from './json-form.ts';
import { indentOf, type WriteOptions } from './options.ts';
import { type Rendering, requireWellFormed } from './rendering.ts';

/** Starts as no number, date or indicator does, and has nothing that could end it early. */
const PLAIN = /^[\p{L}/][\p{L}\p{M}\p{N} _.,:;/()'&+=?%@-]*$/u;
/** Readers of YAML 1.1 take these for booleans, null or a number with only an exponent. */
const NOT_A_STRING = /^(y|n|yes|no|on|off|true|false|null|e[-+]?\d+)$/i;
/** YAML allows these only as escapes, or takes them for line ends. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff]/g;
/** A longer key must be announced with `?`. */
const LONGEST_KEY = 1000;
const DASH = '- '.length;

function scalar(text: string): string {
  if (PLAIN.test(text) && !NOT_A_STRING.test(text) && !/: |[: ]$/.test(text)) return text;
  return JSON.stringify(text).replace(UNPRINTABLE, unicodeEscape);
}

const lineAt = (column: number) => `\n${' '.repeat(column)}`;

function keyAt(name: string, column: number): string {
  const key = scalar(name);
  return key.length > LONGEST_KEY ? `? ${key}${lineAt(column)}:` : `${key}:`;
}

class YamlRendering extends JsonForm {
  /** Where the keys inside each node stand. */
  private readonly columns: Int32Array;
  private readonly indent: number;

  constructor(tree: Tree, root: number, options: WriteOptions) {
    super(tree, root, options);
    // YAML cannot be indented with tabs, or not at all.
    this.indent = /^ +$/.exec(indentOf(options))?.[0].length ?? 2;
    this.columns = new Int32Array(tree.nodes.count);
    this.columns[root] = root === DOCUMENT ? 0 : this.indent;
  }

  protected place(node: number, parent: number, isOrdered: boolean, isInArray: boolean): void {
    const { indent } = this;
    this.columns[node] = this.columns[parent] + indent + (isOrdered ? DASH + indent : isInArray ? DASH : 0);
  }

  private value(text: string): string {
    return this.isTyped(text) ? text : scalar(text);
  }

  /** What comes before the first key inside a node. */
  private opening(node: number): string {
    return node === DOCUMENT ? '' : this.flags[node] & IN_ARRAY ? ' ' : lineAt(this.columns[node]);
  }

  /** All up to the colon or the dash that the node's value follows. */
  private before(node: number): string {
    if (node === DOCUMENT) return '';
    if (node === this.root) return keyAt(this.nameOf(node), 0);
    const [flags, parent] = [this.flags[node], this.tree.nodes.parent(node)];
    const column = this.columns[parent];
    const dash = `${lineAt(column + this.indent)}-`;
    if (this.isItem(node))
      return this.isText(node) ? dash : `${dash} ${keyAt(this.nameOf(node), column + this.indent + DASH)}`;
    if (flags & IN_ARRAY && !(flags & OPENS_RUN)) return dash;
    const isFirstKey = flags & FIRST && this.attributesOf(parent).length === 0;
    const key = (isFirstKey ? this.opening(parent) : lineAt(column)) + keyAt(this.nameOf(node), column);
    return flags & IN_ARRAY ? key + dash : key;
  }

  private contentOf(node: number): string {
    if (this.isText(node)) return ` ${scalar(this.textFrom(node, this.tree.nodes.parent(node)))}`;
    const [flags, column] = [this.flags[node], this.columns[node]];
    const members = this.attributesOf(node).map(([key, value]) => `${keyAt(key, column)} ${this.value(value)}`);
    if (flags & ORDERED) members.push(keyAt('#content', column));
    if (!(flags & BRANCH)) {
      const text = this.textFrom(node + 1, node);
      if (members.length === 0) return (node === DOCUMENT ? '' : ' ') + this.value(text);
      if (text) members.push(`${keyAt('#text', column)} ${this.value(text)}`);
    }
    return members.length > 0 ? this.opening(node) + members.join(lineAt(column)) : '';
  }

  piece(index: number): string {
    const step = this.steps[index];
    const end = index === this.count - 1 && this.options.finalNewline !== false ? '\n' : '';
    return step < 0 ? end : this.before(step) + this.contentOf(step) + end;
  }
}

export function renderYaml(tree: Tree, root: number, options: WriteOptions): Task<Rendering> {
  requireWellFormed(tree, 'YAML output');
  return new YamlRendering(tree, root, options).plan();
}
