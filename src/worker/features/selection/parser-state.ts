import type { ParserState } from '../../../protocol/questions/selection.ts';
import { Scope } from '../../../xml/parse/scope.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';

const MOST_OPEN = 12;
const MOST_NAMESPACES = 30;

export const scopeOf = ({ nodes }: Tree, element: number): Scope =>
  element === DOCUMENT ? Scope.ROOT : nodes.context(element).scope;

/** What the parser knows while `innermost` is the innermost open element: the names of those open, and the namespaces. */
export function parserState(tree: Tree, innermost: number, scope = scopeOf(tree, innermost)): ParserState {
  const open = tree.nodes.lineage(innermost).filter((node) => tree.nodes.kind(node) === NodeKind.Element);
  return {
    open: [...(open.length > MOST_OPEN ? ['…'] : []), ...open.slice(-MOST_OPEN).map((node) => tree.name(node).text)],
    namespaces: [...scope.bindings()].slice(0, MOST_NAMESPACES),
  };
}
