import type { Span } from '../../../xml/text/edits.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';

/** The editor marks every fold anew after each edit, so they are kept few. */
const MOST_FOLDS = 600;

/** The lines that a node folds away, if it has any. */
function foldOf(tree: Tree, node: number): Span | undefined {
  const { nodes, source } = tree;
  const kind = nodes.kind(node);
  if (kind === NodeKind.Text || kind === NodeKind.Whitespace || kind === NodeKind.DtdItem) return undefined;
  const span = tree.span(node);
  const start = source.positionAt(span.start).line;
  const end = source.positionAt(span.end).line - (nodes.hasEndTag(node) ? 1 : 0);
  return end > start ? { start, end } : undefined;
}

export function folds({ tree }: Snapshot, inView: readonly Span[]): { folds: Span[]; isAll: boolean } {
  const { nodes } = tree;
  const found = new Map<number, Span>();
  const add = (node: number) => {
    const fold = foldOf(tree, node);
    if (fold) found.set(node, fold);
  };
  // The map is its own queue, which gives the shallowest first.
  const addChildren = (parent: number) => {
    for (const node of nodes.children(parent)) {
      if (found.size >= MOST_FOLDS) return;
      add(node);
    }
  };
  addChildren(DOCUMENT);
  for (const parent of found.keys()) addChildren(parent);
  const isAll = found.size < MOST_FOLDS;
  for (const { start, end } of isAll ? [] : inView) {
    let node = Math.max(1, tree.nodeAt(start));
    for (; node < nodes.count && found.size < 2 * MOST_FOLDS && tree.span(node).start <= end; node++) add(node);
  }
  return { folds: [...found.values()], isAll };
}
