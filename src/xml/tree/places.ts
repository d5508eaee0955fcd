import { VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { NodeKind } from './node-table.ts';
import type { Tree } from './tree.ts';

export function rootOf({ nodes }: Tree): number | undefined {
  for (const node of nodes.children(0)) if (nodes.kind(node) === NodeKind.Element) return node;
  return undefined;
}

/** What a finding about an attribute marks. For one that is not written in place, that is its element's tag. */
export const attributeSpan = (tree: Tree, element: number, field: number): Span =>
  tree.attributeSpan(element, field) ?? tree.firstSpan(element);

/** The same for its value alone. */
export function valueSpan(tree: Tree, element: number, field: number): Span {
  const { attributes } = tree.tokens;
  return tree.attributeSpan(element, field)
    ? { start: attributes[field + VALUE_START], end: attributes[field + VALUE_END] }
    : tree.firstSpan(element);
}
