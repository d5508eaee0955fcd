/** Which child of one element stands for which of the other's. */
import { byOccurrence, common, inStep, type Pair, uniqueIn } from './align.ts';
import { hashOf, mixed } from './hash.ts';
import type { Child, Side } from './side.ts';

/** Beyond this many possible pairs, only those are weighed that share something which no other child has. */
const MOST_WEIGHED = 10_000;

export interface Pairing {
  /** In the left's order. `isMoved` is for those that are out of step with the rest. */
  readonly pairs: { left: Child; right: Child; isMoved: boolean }[];
  /** Those of each side that have no partner, and the child on the other side that they would follow. */
  readonly lone: { child: Child; after: Child | undefined }[][];
}

const isElement = ({ text }: Child) => text === undefined;

function featuresOf(side: Side, { node, text }: Child): Set<number> {
  if (text !== undefined) return new Set(text.split(/\s+/, 200).filter(Boolean).map(hashOf));
  const attributes = Array.from(side.attributes(node), ([name, { value }]) => mixed(hashOf(name), hashOf(value)));
  return new Set([
    ...attributes,
    ...side
      .children(node, true)
      .slice(0, 200)
      .map(({ hash }) => hash),
  ]);
}

function likeness(first: Set<number>, second: Set<number>): number {
  let shared = 0;
  for (const feature of first) if (second.has(feature)) shared++;
  return shared / Math.max(1, first.size, second.size);
}

class Pairer {
  /** For each child, its partner's index or -1. */
  readonly partners: [Int32Array, Int32Array];
  private readonly keys: (string | undefined)[][];

  constructor(
    private readonly sides: readonly [Side, Side],
    private readonly lists: readonly [Child[], Child[]],
  ) {
    this.partners = [new Int32Array(lists[0].length).fill(-1), new Int32Array(lists[1].length).fill(-1)];
    this.keys = lists.map((list, side) => list.map((child) => sides[side].keyOf(child)?.concat(' ', child.sort)));
  }

  join([left, right]: Pair): void {
    this.partners[0][left] = right;
    this.partners[1][right] = left;
  }

  /** The indices without a partner on each side, between two pairs. */
  free(from: Pair = [-1, -1], to: Pair = [this.lists[0].length, this.lists[1].length]): number[][] {
    return this.partners.map((partners, side) => {
      const indices: number[] = [];
      for (let index = from[side] + 1; index < to[side]; index++) if (partners[index] < 0) indices.push(index);
      return indices;
    });
  }

  joinBy([left, right]: number[][], valueOf: (child: Child, side: number, index: number) => unknown): void {
    const [first, second] = [left, right].map((indices, side) =>
      indices.map((index) => valueOf(this.lists[side][index], side, index)),
    );
    for (const [from, to] of byOccurrence(first, second)) this.join([left[from], right[to]]);
  }

  joinKeyed(): void {
    this.joinBy(this.free(), (_, side, index) => this.keys[side][index]);
  }

  /** The most alike first. */
  joinAlike([left, right]: number[][], least: number): void {
    if (left.length * right.length === 0) return;
    const [first, second] = [left, right].map((indices, side) =>
      indices.map((index) => featuresOf(this.sides[side], this.lists[side][index])),
    );
    const [own, others] = left.length * right.length > MOST_WEIGHED ? [uniqueIn(first), uniqueIn(second)] : [];
    const candidatesOf = (i: number) =>
      !own
        ? right.keys()
        : new Set([...first[i]].flatMap((feature) => (own.get(feature) === i ? (others!.get(feature) ?? []) : [])));
    const scored = left.flatMap((from, i) =>
      [...candidatesOf(i)]
        .filter((j) => this.lists[0][from].sort === this.lists[1][right[j]].sort && !this.areApart(from, right[j]))
        .map((j) => ({ from, to: right[j], score: likeness(first[i], second[j]) })),
    );
    for (const { from, to, score } of scored.toSorted((a, b) => b.score - a.score))
      if (score > least && this.partners[0][from] < 0 && this.partners[1][to] < 0) this.join([from, to]);
  }

  private areApart(left: number, right: number): boolean {
    return this.keys[0][left] !== this.keys[1][right];
  }

  /** What is left between two pairs stands in the same place, so it is paired even where it has nothing in common. */
  fill(from?: Pair, to?: Pair): void {
    const gap = this.free(from, to);
    if (gap[0].length === 0 || gap[1].length === 0) return;
    this.joinBy(gap, ({ hash }) => hash);
    if (gap[0].length + gap[1].length > 2) this.joinAlike(this.free(from, to), 0);
    this.joinBy(this.free(from, to), ({ sort }, side, index) =>
      this.keys[side][index] === undefined ? sort : undefined,
    );
    // An element that has been renamed, and is the same or much alike inside.
    this.joinBy(
      this.free(from, to),
      ({ node, text }, side) => (text === undefined && this.sides[side].hashes[node]) || undefined,
    );
    // An element that has moved to another namespace.
    this.joinBy(this.free(from, to), (child, side) =>
      isElement(child) ? `${this.sides[side].tree.name(child.node).local} ${this.sides[side].keyOf(child)}` : undefined,
    );
    const [left, right] = this.free(from, to);
    if (left.length !== 1 || right.length !== 1 || this.areApart(left[0], right[0])) return;
    const last = [this.lists[0][left[0]], this.lists[1][right[0]]];
    const [first, second] = last.map((child, side) => featuresOf(this.sides[side], child));
    if (last.every(isElement) && likeness(first, second) >= 0.5) this.join([left[0], right[0]]);
  }

  get pairs(): Pair[] {
    return Array.from(this.partners[0], (right, left) => [left, right] as const).filter(([, right]) => right >= 0);
  }
}

export function pairUp(
  sides: readonly [Side, Side],
  first: readonly Child[],
  second: readonly Child[],
  isOrdered: boolean,
  isTopLevel: boolean,
): Pairing {
  const most = Math.min(first.length, second.length);
  let [head, tail] = [0, 0];
  while (head < most && first[head].hash === second[head].hash) head++;
  while (head + tail < most && first.at(-1 - tail)!.hash === second.at(-1 - tail)!.hash) tail++;
  const [left, right] = [first, second].map((list) => list.slice(head, list.length - tail));
  const pairer = new Pairer(sides, [left, right]);
  const anchors = isOrdered
    ? common(
        left.map(({ hash }) => hash),
        right.map(({ hash }) => hash),
      )
    : [];
  for (const pair of anchors) pairer.join(pair);
  // A value that repeats has more likely been changed in two places than moved from one to the other.
  const unique = [left, right].map((list) => uniqueIn(list.map(({ hash }) => [hash])));
  pairer.joinBy(pairer.free(), ({ hash }) =>
    !isOrdered || unique.every((places) => places.get(hash) !== undefined) ? hash : undefined,
  );
  pairer.joinKeyed();
  for (let index = 0; index <= anchors.length; index++) {
    const [from, to] = [anchors[index - 1], anchors[index]];
    if (!from || !to || to[0] + to[1] - from[0] - from[1] > 2) pairer.fill(from, to);
  }
  pairer.joinBy(pairer.free(), ({ hash }) => hash);
  if (isOrdered) pairer.joinAlike(pairer.free(), 0.6);
  // Two roots are one element however they differ, or else nothing inside them would be compared.
  const haveOneRoot = isTopLevel && [first, second].every((list) => list.filter(isElement).length === 1);
  if (haveOneRoot) pairer.joinBy(pairer.free(), (child) => isElement(child) || undefined);

  const { pairs } = pairer;
  const steady = new Set(isOrdered ? inStep(pairs) : pairs);
  const loneIn = (list: Child[], side: number) => {
    const others = side === 0 ? second : first;
    let after = head - 1;
    return list.flatMap((child, index) => {
      const partner = pairer.partners[side][index];
      if (partner >= 0) after = head + partner;
      return partner >= 0 ? [] : [{ child, after: others[after] }];
    });
  };
  return {
    pairs: pairs.map((pair) => ({ left: left[pair[0]], right: right[pair[1]], isMoved: !steady.has(pair) })),
    lone: [left, right].map(loneIn),
  };
}
