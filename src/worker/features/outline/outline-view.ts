import type { NodeType, OutlineView } from '../../../protocol/questions/outline.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import { rowOf } from '../../../xml/xpath/model.ts';
import type { Snapshot } from '../../document/snapshot.ts';

const TYPES: Partial<Record<NodeKind, NodeType>> = {
  [NodeKind.Text]: 'text',
  [NodeKind.Cdata]: 'text',
  [NodeKind.Reference]: 'text',
  [NodeKind.Whitespace]: 'whitespace',
  [NodeKind.Comment]: 'comment',
  [NodeKind.Instruction]: 'instruction',
  [NodeKind.Declaration]: 'prolog',
  [NodeKind.Doctype]: 'prolog',
};

/** Which nodes pass the Show menu. */
export async function isShownIn(snapshot: Snapshot, { hidden, only }: OutlineView): Promise<(node: number) => boolean> {
  const { nodes } = snapshot.tree;
  const isHidden = Array.from({ length: 16 }, (_, kind) => hidden.includes(TYPES[kind as NodeKind]!));
  if (!only) return (node) => !isHidden[nodes.kind(node)];
  const { find, itemsOf } = await import('../search/find.ts');
  const finding = await find(snapshot, only);
  const kept = await snapshot.memo('matches', only, function* () {
    const marks = new Uint8Array(nodes.count);
    for (const [index, item] of itemsOf(finding).entries()) {
      if (index % 65536 === 0) yield;
      for (let node = rowOf(item); node > DOCUMENT && !marks[node]; node = nodes.parent(node)) marks[node] = 1;
    }
    return marks;
  });
  return (node) => kept[node] === 1;
}
