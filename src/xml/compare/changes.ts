/** The structural difference between two documents. Subtrees with equal hashes are never looked into. */
import type { Span } from '../text/edits.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { attributeItem, type Item } from '../xpath/model.ts';
import { byOccurrence } from './align.ts';
import { keyPartsOf } from './keys.ts';
import { pairUp } from './pairing.ts';
import { type NamespaceUse, replacedNamespaces } from './replaced-namespaces.ts';
import { type Child, type ComparedAttribute, type CompareOptions, isBlank, Side, TEXT } from './side.ts';

/** A change as one document has it. Where that lacks the node, `item` is the parent and `span` is where it would be. */
export interface Spot {
  readonly item: Item;
  readonly span?: Span | undefined;
  readonly value?: string | undefined;
}

export interface Change {
  readonly kind: 'added' | 'removed' | 'changed' | 'moved';
  readonly left: Spot;
  readonly right: Spot;
}

const SHOWN = 400;

function spotOf({ tree }: Side, { node, last, text }: Child): Spot {
  return {
    item: node,
    span: { start: tree.span(node).start, end: tree.span(last).end },
    value: text ?? tree.raw(node).slice(0, SHOWN),
  };
}

const inNamespace = (uri: string) => ` in ${uri || 'no namespace'}`;

const haveSameHashes = (first: readonly Child[], second: readonly Child[]) =>
  first.length === second.length && first.every(({ hash }, index) => hash === second[index].hash);

/** The text among some children, and for each other child how much of that text comes before it. */
function wordsOf(children: readonly Child[]): { words: string; places: string[] } {
  let words = '';
  const places: string[] = [];
  for (const { sort, text } of children) {
    if (sort === TEXT) words += text;
    else places.push(`${words.length} ${sort}`);
  }
  return { words, places };
}

class Comparison {
  readonly changes: Change[] = [];
  readonly pending: [number, number][] = [[DOCUMENT, DOCUMENT]];
  /** Removed and added elements with their hashes, since one of each may be a move to another parent. */
  private readonly loose: [Map<Change, number>, Map<Change, number>] = [new Map(), new Map()];

  constructor(private readonly sides: readonly [Side, Side]) {}

  attributes(first: number, second: number): void {
    const [left, right] = [this.sides[0].attributes(first), this.sides[1].attributes(second)];
    for (const name of new Set([...left.keys(), ...right.keys()])) {
      const [was, is] = [left.get(name), right.get(name)];
      if (was?.value === is?.value) continue;
      // Two qualified names can be written alike, and then only their namespaces show the change.
      const shown = was?.written === is?.written ? 'value' : 'written';
      const spot = (element: number, found: ComparedAttribute | undefined) =>
        found ? { item: attributeItem(element, found.index), value: found[shown] } : { item: element };
      this.changes.push({
        kind: !was ? 'added' : !is ? 'removed' : 'changed',
        left: spot(first, was),
        right: spot(second, is),
      });
    }
  }

  /** The two lists of children, without the differences that only follow from another. */
  private lists(first: number, second: number): Child[][] {
    const layouts = [this.sides[0].isLayout(first), this.sides[1].isLayout(second)];
    let lists = [first, second].map((node, side) => this.sides[side].children(node, layouts[side]));
    // A child that comes or goes can turn layout into content.
    const bare = lists.map((list) => list.filter((child) => !isBlank(child)));
    if (layouts[0] !== layouts[1] && !haveSameHashes(bare[0], bare[1])) lists = bare;
    // A child that comes or goes among text splits that text or joins it.
    const markup = lists.map((list) => list.filter(({ sort }) => sort !== TEXT));
    if (markup[0].length === markup[1].length || lists.every((list, side) => list.length === markup[side].length))
      return lists;
    const [was, is] = lists.map(wordsOf);
    const staysInPlace = byOccurrence(was.places, is.places).length === Math.min(was.places.length, is.places.length);
    return was.words === is.words && staysInPlace ? markup : lists;
  }

  children(first: number, second: number): void {
    const { sides, changes } = this;
    const [before, after] = this.lists(first, second);
    const { pairs, lone } = pairUp(
      sides,
      before,
      after,
      sides[0].isOrdered(before) || sides[1].isOrdered(after),
      first === DOCUMENT,
    );
    for (const { left, right, isMoved } of pairs) {
      const spots = () => ({ left: spotOf(sides[0], left), right: spotOf(sides[1], right) });
      if (isMoved) changes.push({ kind: 'moved', ...spots() });
      if (left.hash === right.hash) continue;
      if (left.text !== undefined) changes.push({ kind: 'changed', ...spots() });
      else if (left.sort === right.sort) this.pending.push([left.node, right.node]);
      else this.renamed(left.node, right.node);
    }
    lone.forEach((list, side) => {
      for (const { child, after: neighbour } of list) {
        const end = neighbour && sides[1 - side].tree.span(neighbour.last).end;
        const span = end === undefined ? undefined : { start: end, end };
        const spot = spotOf(sides[side], child);
        const change: Change =
          side === 0
            ? { kind: 'removed', left: spot, right: { item: second, span } }
            : { kind: 'added', left: { item: first, span }, right: spot };
        changes.push(change);
        if (child.text === undefined) this.loose[side].set(change, child.hash);
      }
    });
  }

  private renamed(first: number, second: number): void {
    const names = [first, second].map((node, side) => this.sides[side].tree.expandedName(node));
    const [left, right] = [first, second].map((item, side) => ({
      item,
      span: this.sides[side].tree.firstSpan(item),
      value: `<${names[side].name}>${names[0].uri === names[1].uri ? '' : inNamespace(names[side].uri)}`,
    }));
    this.changes.push({ kind: 'changed', left, right });
    this.pending.push([first, second]);
  }

  /** It is listed once, at the first name that it changes, unless that name is listed already. */
  replacedNamespace(uses: readonly NamespaceUse[]): void {
    const [left, right] = uses.map(({ item, name, uri }) => ({ item, value: name + inNamespace(uri) }));
    if (!this.changes.some((change) => change.left.item === left.item && change.left.value === left.value))
      this.changes.unshift({ kind: 'changed', left, right });
  }

  finish(): Change[] {
    const [removed, added] = this.loose.map((map) => [...map.keys()]);
    const moves = byOccurrence([...this.loose[0].values()], [...this.loose[1].values()]);
    const gone = new Set(moves.flatMap(([from, to]) => [removed[from], added[to]]));
    const moved = moves.map(([from, to]): Change => ({
      kind: 'moved',
      left: removed[from].left,
      right: added[to].right,
    }));
    const placeOf = ({ kind, left, right }: Change) => (kind === 'added' ? right : left).item;
    return [...this.changes.filter((change) => !gone.has(change)), ...moved].toSorted(
      (a, b) => placeOf(a) - placeOf(b),
    );
  }
}

export function* changesBetween(first: Tree, second: Tree, options: CompareOptions = {}): Task<Change[]> {
  const key = yield* keyPartsOf(options.key ?? '', [first, second]);
  const replaced = options.prefixes ? [] : yield* replacedNamespaces(first, second);
  const aliases = new Map(replaced.map(([was, is]) => [is.uri, was.uri]));
  const comparison = new Comparison([
    yield* new Side(first, second, options, key).hash(),
    yield* new Side(second, first, options, key, aliases).hash(),
  ]);
  for (let pair; (pair = comparison.pending.pop());) {
    comparison.attributes(...pair);
    comparison.children(...pair);
    yield;
  }
  for (const uses of replaced) comparison.replacedNamespace(uses);
  return comparison.finish();
}
