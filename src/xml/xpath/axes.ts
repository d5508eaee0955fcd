import { DOCUMENT } from '../tree/node-table.ts';
import type { Item, Model, Walk } from './model.ts';
import type { Axis, NodeTest } from './syntax.ts';

export const isReverse = (axis: Axis): boolean => axis.startsWith('ancestor') || axis.startsWith('preceding');

export const documentOf = (model: Model, item: Item): number => model.rootOf?.(item) ?? DOCUMENT;

/** `uri` is the namespace of the test's prefix. */
export function walkOf(model: Model, axis: Axis, test: NodeTest, uri: string): Walk {
  if (axis === 'attribute' || axis === 'namespace') return model.ownedWalk(axis, test, uri);
  const { nodes } = model;
  const matches = model.rowTest(test, uri);
  const isRow = Number.isInteger;
  const self: Walk = (from, found) => {
    if (isRow(from) ? matches(from) : test.type === 'node') found.push(from);
  };
  const range = (first: number, end: number, found: Item[], limit: number) => {
    for (let row = first; row < end && found.length < limit; row++) if (matches(row)) found.push(row);
  };
  const siblings = (first: number, end: number, found: Item[], limit: number) => {
    for (let row = first; row < end && found.length < limit; row = nodes.after(row)) if (matches(row)) found.push(row);
  };
  const descendant: Walk = (from, found, limit) => {
    if (isRow(from)) range(from + 1, nodes.after(from), found, limit);
  };
  const ancestor: Walk = (from, found, limit) => {
    for (let row = model.parent(from); row >= 0 && found.length < limit; row = nodes.parent(row))
      if (matches(row)) found.push(row);
  };
  const withSelf =
    (walk: Walk): Walk =>
    (from, found, limit) => {
      self(from, found, limit);
      walk(from, found, limit);
    };
  const walks: Record<typeof axis, Walk> = {
    self,
    descendant,
    ancestor,
    'descendant-or-self': withSelf(descendant),
    'ancestor-or-self': withSelf(ancestor),
    child: (from, found, limit) => {
      if (isRow(from)) siblings(from + 1, nodes.after(from), found, limit);
    },
    parent: (from, found) => {
      if (model.parent(from) >= 0 && matches(model.parent(from))) found.push(model.parent(from));
    },
    following: (from, found, limit) =>
      range(followingStart(model, from), model.rootOf ? nodes.after(model.rootOf(from)) : nodes.count, found, limit),
    'following-sibling': (from, found, limit) => {
      if (isRow(from) && nodes.parent(from) >= 0)
        siblings(nodes.after(from), nodes.after(nodes.parent(from)), found, limit);
    },
    preceding(from, found, limit) {
      const start = Math.floor(from);
      for (let row = start - 1, root = documentOf(model, from); row > root && found.length < limit; row--)
        if (nodes.after(row) <= start && matches(row)) found.push(row);
    },
    'preceding-sibling'(from, found, limit) {
      const parent = isRow(from) && nodes.parent(from) >= 0 ? nodes.parent(from) : Infinity;
      for (let row = from - 1; row > parent && found.length < limit; row--) {
        while (nodes.parent(row) !== parent) row = nodes.parent(row);
        if (matches(row)) found.push(row);
      }
    },
  };
  return walks[axis];
}

const followingStart = ({ nodes }: Model, from: Item) => (Number.isInteger(from) ? nodes.after(from) : Math.ceil(from));

/** Leaves out the context nodes whose results another's already hold. Without this, many steps would be quadratic. */
export function essential(model: Model, axis: Axis, items: readonly Item[]): readonly Item[] {
  const { nodes } = model;
  if (items.length < 2 || documentOf(model, items[0]) !== documentOf(model, items.at(-1)!)) return items;
  switch (axis) {
    case 'descendant':
    case 'descendant-or-self': {
      let covered = 0;
      return items.filter((item) => !Number.isInteger(item) || (item >= covered && (covered = nodes.after(item)) > 0));
    }
    case 'following':
      return [items.reduce((best, item) => (followingStart(model, item) < followingStart(model, best) ? item : best))];
    case 'preceding':
      return items.slice(-1);
    case 'ancestor':
    case 'ancestor-or-self': {
      const deepest = items.filter((item, index) => !Number.isInteger(item) || !(items[index + 1] < nodes.after(item)));
      return axis === 'ancestor' ? [...new Map(deepest.map((item) => [model.parent(item), item])).values()] : deepest;
    }
    case 'following-sibling':
    case 'preceding-sibling': {
      const rows = items.filter((item) => Number.isInteger(item));
      const ordered = axis === 'following-sibling' ? rows.toReversed() : rows;
      return [...new Map(ordered.map((item) => [model.parent(item), item])).values()];
    }
    default:
      return items;
  }
}

/** In document order, each once. */
export function ordered(items: Item[]): Item[] {
  let at = 1;
  while (at < items.length && items[at - 1] < items[at]) at++;
  if (at >= items.length) return items;
  const unique: Item[] = [];
  for (const item of Float64Array.from(items).toSorted()) if (item !== unique.at(-1)) unique.push(item);
  return unique;
}
