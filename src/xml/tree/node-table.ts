import type { Scope } from '../parse/scope.ts';
import type { Expansion } from '../parse/sink.ts';
import { borrow, grown, trimmed } from '../syntax/columns.ts';
import { lastAtMost } from '../text/lines.ts';

export enum NodeKind {
  Document,
  Element,
  Text,
  /** Text that is all literal whitespace. */
  Whitespace,
  Cdata,
  Comment,
  Instruction,
  /** A reference that was not expanded. */
  Reference,
  Declaration,
  Doctype,
  DtdItem,
}

/** What a run of nodes shares: whose tokens they are made of, and the namespaces in scope. */
export interface Context {
  readonly expansion: Expansion;
  readonly scope: Scope;
}

const PARENT = 0;
const AFTER = 1;
const TOKEN = 2;
const END_TOKEN = 3;
const SIZE = 4;

const HAS_END_TAG = 0x80;

export const DOCUMENT = 0;
export const NO_NODE = -1;

/** The tree as rows of numbers in document order, so that a node's descendants are the rows that follow it. */
export class NodeTable {
  count = 0;
  readonly contexts: Context[] = [];
  /** The first node of each context's run. */
  private readonly firsts: number[] = [];
  /** The context that was asked for last. */
  private run = 0;
  private kinds: Uint8Array;
  private fields: Int32Array;

  constructor(textLength: number) {
    const capacity = 8 + Math.floor(textLength / 12);
    this.kinds = borrow(Uint8Array, capacity);
    this.fields = borrow(Int32Array, capacity * SIZE);
  }

  /** The nodes that are added from now on have this context. */
  enter(context: Context): void {
    this.contexts.push(context);
    this.firsts.push(this.count);
  }

  /** Adds a leaf made of one token. `close` makes it longer. */
  add(kind: NodeKind, parent: number, token: number): number {
    const node = this.count++;
    if (node === this.kinds.length) this.kinds = grown(this.kinds, node * 2);
    if ((node + 1) * SIZE > this.fields.length) this.fields = grown(this.fields, node * 2 * SIZE);
    const { fields } = this;
    const at = node * SIZE;
    this.kinds[node] = kind;
    fields[at + PARENT] = parent;
    fields[at + AFTER] = node + 1;
    fields[at + TOKEN] = token;
    fields[at + END_TOKEN] = token + 1;
    return node;
  }

  /** Ends a node before `endToken`, with all the nodes added since as its descendants. */
  close(node: number, endToken: number): void {
    this.fields[node * SIZE + AFTER] = this.count;
    this.fields[node * SIZE + END_TOKEN] = endToken;
  }

  /** Gives back the room that was not needed. */
  trim(): void {
    this.kinds = trimmed(this.kinds, this.count);
    this.fields = trimmed(this.fields, this.count * SIZE);
  }

  setKind(node: number, kind: NodeKind): void {
    this.kinds[node] = kind;
  }

  kind(node: number): NodeKind {
    return this.kinds[node] & ~HAS_END_TAG;
  }

  markEndTag(element: number): void {
    this.kinds[element] |= HAS_END_TAG;
  }

  /** False for an empty tag, and for an element that was never closed. */
  hasEndTag(element: number): boolean {
    return this.kinds[element] >= HAS_END_TAG;
  }

  parent(node: number): number {
    return this.fields[node * SIZE + PARENT];
  }

  /** The first node that follows this one and is not inside it. */
  after(node: number): number {
    return this.fields[node * SIZE + AFTER];
  }

  token(node: number): number {
    return this.fields[node * SIZE + TOKEN];
  }

  /** The row after the node's last token. */
  endToken(node: number): number {
    return this.fields[node * SIZE + END_TOKEN];
  }

  context(node: number): Context {
    const { firsts, run } = this;
    if (node < firsts[run] || (run + 1 < firsts.length && node >= firsts[run + 1])) this.run = this.runOf(node);
    return this.contexts[this.run];
  }

  private runOf(node: number): number {
    return Math.max(
      0,
      lastAtMost(this.firsts.length, node, (index) => this.firsts[index]),
    );
  }

  *children(node: number): Generator<number> {
    for (let child = node + 1; child < this.after(node); child = this.after(child)) yield child;
  }

  /** From the outermost element down to the node itself. */
  lineage(node: number): number[] {
    const nodes: number[] = [];
    for (let at = node; at > DOCUMENT; at = this.parent(at)) nodes.push(at);
    return nodes.toReversed();
  }
}
