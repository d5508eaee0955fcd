import type { NameTable } from '../syntax/names.ts';
import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE } from '../syntax/tokens.ts';
import { detached } from '../text/characters.ts';
import { DOCUMENT, NodeKind } from './node-table.ts';
import type { Task, Tree } from './tree.ts';

const SAMPLES = 3;
/** After this many of its values, a path that has shown no variety is not sampled further. */
const SAMPLE_TRIES = 200;

/** One distinct path of a document, to an element or to an attribute. */
export class Shape {
  count = 0;
  /** The characters that its elements take, with all that is in them. */
  size = 0;
  /** The most that one parent has, and the fewest among the parents that have any. */
  most = 0;
  private fewestPresent = Infinity;
  private parents = 0;
  private lastParent = -1;
  private run = 0;
  hasText = false;
  readonly samples: string[] = [];
  /** By the id of the name, which is negated for an attribute. */
  readonly children = new Map<number, Shape>();
  readonly depth: number;

  constructor(
    readonly id: number,
    /** With `@` before an attribute's. */
    readonly name: string,
    readonly parent: Shape | undefined,
    /** The first element that it is, or is on. */
    readonly first: number,
  ) {
    this.depth = parent ? parent.depth + 1 : -1;
  }

  get isAttribute(): boolean {
    return this.name.startsWith('@');
  }

  get fewest(): number {
    return this.parents < this.parent!.count ? 0 : Math.min(this.fewestPresent, this.run);
  }

  /** The path from below `top`. */
  pathFrom(top?: Shape): string {
    const names = [this.name];
    for (let shape = this.parent; shape?.parent && shape !== top; shape = shape.parent) names.push(shape.name);
    return (top ? '' : '/') + names.toReversed().join('/');
  }

  add(parent: number): void {
    if (parent !== this.lastParent) {
      if (this.parents++ > 0) this.fewestPresent = Math.min(this.fewestPresent, this.run);
      this.lastParent = parent;
      this.run = 0;
    }
    this.count++;
    this.most = Math.max(this.most, ++this.run);
  }

  get wantsSample(): boolean {
    return this.samples.length < SAMPLES && (this.count <= SAMPLE_TRIES || this.samples.length === 0);
  }

  sample(value: () => string): void {
    if (!this.wantsSample) return;
    const text = value().slice(0, 200).replace(/\s+/g, ' ').trim().slice(0, 60);
    if (text && !this.samples.includes(text)) this.samples.push(detached(text));
  }
}

export interface Structure {
  /** In the order of an outline, with each element's attributes before its children. */
  readonly listed: readonly Shape[];
  readonly shapeOf: (element: number) => Shape;
}

/** The shapes of a document as they are met. The first is the document's own. */
export function newShapes(names: NameTable) {
  const all = [new Shape(0, '', undefined, DOCUMENT)];
  all[0].count = 1;
  const childOf = (parent: Shape, key: number, node: number): Shape => {
    let shape = parent.children.get(key);
    if (shape) return shape;
    all.push((shape = new Shape(all.length, key < 0 ? `@${names.all[~key].text}` : names.all[key].text, parent, node)));
    parent.children.set(key, shape);
    return shape;
  };
  return { all, childOf };
}

/** Each distinct path of a document once. Names are taken as they are written. */
export function* structureOf(tree: Tree): Task<Structure> {
  const { nodes } = tree;
  const { all: shapes, childOf } = newShapes(tree.reading.names);
  const ids = new Int32Array(nodes.count);
  for (let node = 1; node < nodes.count; node++) {
    if (node % 4096 === 0) yield node / nodes.count;
    const kind = nodes.kind(node);
    const parent = shapes[ids[nodes.parent(node)]];
    if (kind === NodeKind.Text || kind === NodeKind.Cdata || kind === NodeKind.Reference) {
      parent.hasText = true;
      parent.sample(() => tree.value(nodes.parent(node), 200));
    }
    if (kind !== NodeKind.Element) continue;
    const shape = childOf(parent, tree.name(node).id, node);
    const { start, end } = tree.span(node);
    ids[node] = shape.id;
    shape.add(nodes.parent(node));
    shape.size += end - start;
    const { tokens } = nodes.context(node).expansion;
    const names = tree.reading.dtd ? tree.attributes(node).map(({ name }) => name.id) : undefined;
    const first = tokens.firstAttributes[nodes.token(node)];
    for (
      let i = 0, count = names?.length ?? (tokens.firstAttributes[nodes.token(node) + 1] - first) / ATTRIBUTE_SIZE;
      i < count;
      i++
    ) {
      const id = names?.[i] ?? tokens.attributes[first + i * ATTRIBUTE_SIZE + ATTRIBUTE_NAME];
      if (tree.reading.names.all[id].declares !== undefined) continue;
      const attribute = childOf(shape, ~id, node);
      attribute.add(node);
      attribute.sample(() => (i < 200 ? tree.attributes(node)[i].value : ''));
    }
  }
  return { listed: shapesIn(shapes[0]), shapeOf: (element) => shapes[ids[element]] };
}

export function shapesIn(top: Shape): Shape[] {
  const listed: Shape[] = [];
  for (const pending = [top]; pending.length > 0;) {
    const shape = pending.pop()!;
    if (shape !== top) listed.push(shape);
    for (const child of [...shape.children.values()]
      .toSorted((a, b) => Number(b.isAttribute) - Number(a.isAttribute))
      .toReversed())
      pending.push(child);
  }
  return listed;
}
