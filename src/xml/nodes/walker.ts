import type { Cell, NodeType } from './cell.ts';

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

export function walk<Node>(
  root: Cell,
  faceOf: (cell: Cell) => Node,
  { show = SHOW.all, filters = [] }: WalkOptions<Node>,
): Walker<Node> {
  let isPruned = false;
  const decide = (cell: Cell): Decision => {
    if (!(show & (BITS[cell.type] ?? OTHER))) return 'skip';
    for (const filter of filters) {
      const decision = filter(faceOf(cell));
      if (decision !== 'declined') return decision;
    }
    return 'accept';
  };
  return {
    prune: () => void (isPruned = true),
    *[Symbol.iterator]() {
      for (let cell = root.first; cell;) {
        const decision = decide(cell);
        const { parent } = cell;
        const past = cell.following(root, false);
        isPruned = decision === 'reject';
        if (decision === 'accept') yield faceOf(cell);
        // The caller may have taken the node out.
        cell = cell.parent === parent ? cell.following(root, !isPruned) : past;
      }
    },
  };
}
