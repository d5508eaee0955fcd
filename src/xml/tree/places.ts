import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE, VALUE_END, VALUE_START } from '../syntax/tokens.ts';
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
export const valueSpan = (tree: Tree, element: number, field: number): Span =>
  tree.attributeSpan(element, field) ? tree.tokens.valueSpan(field) : tree.firstSpan(element);

/** A part of the tag at a token row. Part 0 is the element's name. Then each attribute has two: its name and its value. */
export function partSpan({ tokens, reading }: Tree, tag: number, part: number): Span {
  const named = (start: number, name: number) => ({ start, end: start + reading.names.all[name].text.length });
  if (part === 0) return named(tokens.starts[tag] + 1, tokens.names[tag]);
  const field = tokens.firstAttributes[tag] + ((part - 1) >> 1) * ATTRIBUTE_SIZE;
  const { attributes } = tokens;
  if (part % 2) return named(tokens.attributeStart(field), attributes[field + ATTRIBUTE_NAME]);
  const end = tokens.attributeEnd(field);
  return { start: attributes[field + VALUE_START] - (end > attributes[field + VALUE_END] ? 1 : 0), end };
}
