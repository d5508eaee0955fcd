import { Kind, type TokenTable } from '../syntax/tokens.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { Spacing } from './spacing.ts';

export const AS_WRITTEN = 0;
/** Layout whitespace, which the output replaces. */
export const DROPPED = -1;

/**
 * For each token: AS_WRITTEN, DROPPED, or 1 + the depth of the new line that goes before it.
 * `root` is the node that is written, which stands at depth 0.
 */
export function* planLayout(tree: Tree, root: number, rootDepth: number): Task<Int32Array> {
  const { nodes, tokens } = tree;
  const layout = new Int32Array(tokens.count + 1);
  if (tree.parser.reporter.stopped) return layout;
  const spacing = Spacing.of(tree);
  if (
    nodes
      .lineage(root)
      .slice(0, -1)
      .some((ancestor) => !spacing.isLayoutAround(ancestor))
  )
    return layout;
  const ends: number[] = [];
  for (let node = root, visited = 0; node < nodes.after(root);) {
    if (++visited % 4096 === 0) yield;
    while (ends.length > 0 && ends[ends.length - 1] <= node) ends.pop();
    const kind = nodes.kind(node);
    const isContainer = (kind === NodeKind.Element && !nodes.context(node).expansion.use) || kind === NodeKind.Document;
    const isTop = node === DOCUMENT && !tree.parser.settings.fragment;
    const depth = ends.length + (root === DOCUMENT ? -1 : rootDepth);
    if (
      isContainer &&
      (isTop || spacing.isLayout(node)) &&
      layOutChildren(tree, layout, node, depth, isTop || spacing.declared(node) === 'children')
    ) {
      ends.push(nodes.after(node++));
    } else node = nodes.after(node);
  }
  return layout;
}

const isCharacters = (kind: Kind) =>
  kind === Kind.Text || kind === Kind.Error || kind === Kind.Cdata || kind === Kind.CharacterReference;

/** Returns false, having changed nothing, if an entity reference stands among the children and may be text. */
function layOutChildren(
  tree: Tree,
  layout: Int32Array,
  node: number,
  depth: number,
  allowsReferences: boolean,
): boolean {
  const { nodes, tokens } = tree;
  const first = node === DOCUMENT ? 0 : nodes.token(node) + 1;
  const isClosed = node !== DOCUMENT && nodes.hasEndTag(node);
  const end = nodes.endToken(node) - (isClosed ? 1 : 0);
  const { replaced } = tree.reading;
  const after = nodes.after(node);
  const rows: number[] = [];
  for (let row = first, child = node + 1; row < end;) {
    if (tokens.kind(row) === Kind.EntityReference && !allowsReferences) return false;
    while (child < after && (nodes.context(child).expansion.use || nodes.token(child) < row))
      child = nodes.after(child);
    rows.push(row);
    const isParent =
      child < after &&
      nodes.token(child) === row &&
      (nodes.kind(child) === NodeKind.Element || nodes.kind(child) === NodeKind.Doctype);
    row = isParent ? Math.max(row + 1, nodes.endToken(child)) : (replaced.size > 0 && replaced.get(row)) || row + 1;
  }
  for (const row of rows) {
    if (tokens.kind(row) !== Kind.Whitespace) {
      if (mayBreakBefore(tokens, layout, node, row)) layout[row] = depth + 2;
    } else if (
      !touchesText(tokens, node, row - 1) &&
      !touchesText(tokens, node, row + 1) &&
      !(row + 1 < tokens.count && tokens.kind(row + 1) === Kind.Declaration)
    )
      layout[row] = DROPPED;
  }
  if (isClosed && mayBreakBefore(tokens, layout, node, end)) layout[end] = depth + 1;
  return true;
}

/** In a broken document, text can touch markup among a node's children. Whitespace that is next to it stays as it is. */
function touchesText(tokens: TokenTable, node: number, row: number): boolean {
  if (row < 0 || row >= tokens.count) return false;
  const kind = tokens.kind(row);
  return isCharacters(kind) || (node === DOCUMENT && kind === Kind.EntityReference);
}

function mayBreakBefore(tokens: TokenTable, layout: Int32Array, node: number, row: number): boolean {
  const followsKeptSpace = row > 0 && tokens.kind(row - 1) === Kind.Whitespace && layout[row - 1] !== DROPPED;
  return !followsKeptSpace && !touchesText(tokens, node, row - 1) && !touchesText(tokens, node, row);
}

/** The line end of the document's layout or, where it has none, the first in its text. */
export function usualLineEnd({ source, tokens }: Tree, layout: Int32Array | undefined): string {
  const lineEnd = /\r\n?|\n/;
  const first = lineEnd.exec(source.text)?.[0];
  for (let row = first && layout ? layout.indexOf(DROPPED) : -1; row >= 0; row = layout!.indexOf(DROPPED, row + 1)) {
    const found = lineEnd.exec(source.text.slice(tokens.starts[row], tokens.starts[row + 1]));
    if (found) return found[0];
  }
  return first ?? '\n';
}
