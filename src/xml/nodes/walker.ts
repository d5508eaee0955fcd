import { type Cell, cellAt, type NodeType, type Parsed } from './cell.ts';

/** Which types of node a walk shows. Combine them with `|`. */
export const SHOW = {
  none: 0,
  element: 1,
  text: 4,
  processingInstruction: 64,
  comment: 128,
  doctype: 512,
  all: -1,
} as const;

const BITS: Partial<Record<NodeType, number>> = {
  element: 1,
  text: 4,
  'processing-instruction': 64,
  comment: 128,
  doctype: 512,
};
const OTHER = 1 << 16;

/** `reject` leaves out the node's descendants too, and `skip` only the node. `declined` asks the next filter. */
export type Decision = 'accept' | 'reject' | 'skip' | 'declined';

export interface WalkOptions<Node> {
  /** Default `SHOW.all`. A node that is not shown is skipped without asking the filters. */
  readonly show?: number | undefined;
  /** If all of them decline, the node is accepted. */
  readonly filters?: readonly ((node: Node) => Decision)[] | undefined;
}

/** The descendants of a node in document order, each found only when it is asked for. */
export interface Walker<Node> extends Iterable<Node> {
  /** Leaves out what is inside the node that was just given. */
  prune(): void;
}

interface Faces<Node> {
  faceOf(this: void, cell: Cell): Node;
  faceAt(this: void, parsed: Parsed, row: number): Node;
}

/** `unedited` is where the root stands in a parse that has not been edited. The walk goes by its rows until it is. */
export function walk<Node extends { readonly type: NodeType }>(
  rootCell: () => Cell,
  unedited: { readonly parsed: Parsed; readonly row: number } | undefined,
  { faceOf, faceAt }: Faces<Node>,
  { show = SHOW.all, filters = [] }: WalkOptions<Node>,
): Walker<Node> {
  let isPruned = false;
  const isShown = (type: NodeType) => show === SHOW.all || (show & (BITS[type] ?? OTHER)) !== 0;
  const decide = (node: Node): Decision => {
    for (const filter of filters) {
      const decision = filter(node);
      if (decision !== 'declined') return decision;
    }
    return 'accept';
  };

  function* byCells(root: Cell, first: Cell | undefined, firstDecision?: Decision): Generator<Node> {
    for (let cell = first, decided = firstDecision; cell; decided = undefined) {
      const decision = decided ?? (isShown(cell.type) ? decide(faceOf(cell)) : 'skip');
      const { parent } = cell;
      const past = cell.following(root, false);
      isPruned = decision === 'reject';
      if (decision === 'accept') yield faceOf(cell);
      // The caller may have taken the node out.
      cell = cell.parent === parent ? cell.following(root, !isPruned) : past;
    }
  }

  function* byRows(parsed: Parsed, top: number): Generator<Node> {
    const end = parsed.hasChildren(top) ? parsed.after(top) : top;
    for (let row = top + 1; row < end; row = isPruned ? parsed.after(row) : parsed.next(row)) {
      const decision = isShown(parsed.typeOf(row)) ? decide(faceAt(parsed, row)) : 'skip';
      if (!parsed.isUnedited) return yield* byCells(rootCell(), cellAt(parsed, row), decision);
      isPruned = decision === 'reject';
      if (decision === 'accept') yield faceAt(parsed, row);
      if (parsed.isUnedited) continue;
      const cell = cellAt(parsed, row)!;
      const isInPlace = cell.parent === cellAt(parsed, parsed.tree.nodes.parent(row));
      const past = parsed.after(row) < end ? cellAt(parsed, parsed.after(row)) : undefined;
      return yield* byCells(rootCell(), isInPlace ? cell.following(rootCell(), !isPruned) : past);
    }
  }

  return {
    prune: () => void (isPruned = true),
    [Symbol.iterator]: () =>
      unedited?.parsed.isUnedited ? byRows(unedited.parsed, unedited.row) : byCells(rootCell(), rootCell().first),
  };
}
