import type { Pointer } from '../../../protocol/pointer.ts';
import type { DiagramNode, OutlineView } from '../../../protocol/questions/outline.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import { bindingsOf } from '../../../xml/xpath/bindings.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { isShownIn } from '../outline/outline-view.ts';
import { isLeaf, nodeOf } from '../selection/pointing.ts';
import { isTextRow } from '../selection/subject.ts';
import { clipped } from '../tokens/colours.ts';

const MOST_NODES = 500;
const MOST_LEVELS = 24;
/** Of a run of siblings with one name, this many are drawn. Of a long family, no more than the second. */
const [RUN, FAMILY] = [3, 14];

export async function diagram(
  snapshot: Snapshot,
  view: OutlineView,
  pointer: Pointer | undefined,
  unfolded: readonly number[],
  _version: number,
) {
  const { tree, outlineState } = snapshot;
  const { nodes } = tree;
  const isShown = await isShownIn(snapshot, view);
  const lineage = nodes.lineage(pointer ? nodeOf(snapshot, pointer) : DOCUMENT);
  const selected = new Set(lineage);
  // The root's namespace comes first, and so gets the usual colour of tags.
  const root = [...nodes.children(DOCUMENT)].find((node) => nodes.kind(node) === NodeKind.Element);
  const uris = [...new Set([root ? tree.expandedName(root).uri : '', '', ...[...bindingsOf(tree).values()].slice(1)])];
  const used = new Set<number>();
  const short = (text: string, length: number) => clipped(text.slice(0, 300).replace(/\s+/g, ' ').trim(), length);

  const drawn = (node: number): DiagramNode => {
    const base = {
      node,
      pointer: { ...tree.span(node), node },
      children: [],
      namespace: -1,
      isOpen: undefined,
      detail: '',
    };
    if (nodes.kind(node) !== NodeKind.Element) {
      return {
        ...base,
        kind: isTextRow(tree, node) ? 'text' : 'comment',
        label: short(tree.value(node, 100), 26) || short(tree.raw(node), 26) || '␣',
      };
    }
    const namespace = uris.indexOf(tree.expandedName(node).uri);
    const attributes = tree
      .attributes(node)
      .filter(({ name }) => name.declares === undefined)
      .slice(0, 2);
    const detail =
      (isLeaf(tree, node) && short(tree.value(node, 100), 22)) ||
      short(attributes.map(({ name, value }) => `${name.text}=${clipped(value, 30)}`).join(' '), 22);
    const isOpen = isLeaf(tree, node)
      ? undefined
      : !!view.only || outlineState.isOpen(tree, node, nodes.lineage(node).length - 1);
    used.add(namespace);
    return { ...base, kind: 'element', label: clipped(tree.name(node).text, 28), detail, namespace, isOpen };
  };

  const childrenOf = (parent: number): DiagramNode[] => {
    const children: DiagramNode[] = [];
    let [run, allowance, previous, hidden] = [0, 0, -1, 0];
    let fold: number | undefined;
    const endFold = () => {
      if (fold !== undefined)
        children.push(
          hidden === 1
            ? drawn(fold)
            : {
                ...drawn(fold),
                kind: 'fold',
                label: `${hidden.toLocaleString('en-US')} more`,
                detail: '',
                isOpen: undefined,
              },
        );
      [fold, hidden] = [undefined, 0];
    };
    for (const child of nodes.children(parent)) {
      if (!isShown(child) || nodes.kind(child) >= NodeKind.Declaration) continue;
      const name = nodes.kind(child) === NodeKind.Element ? tree.name(child).id : -1;
      [run, previous] = [name === previous ? run + 1 : 1, name];
      if (unfolded.includes(child)) allowance = 20;
      if (allowance-- > 0 || selected.has(child) || (run <= RUN && children.length < FAMILY)) {
        endFold();
        children.push(drawn(child));
      } else [fold, hidden] = [fold ?? child, hidden + 1];
    }
    endFold();
    return children;
  };

  // Far down a deep document, the picture starts some levels above the selection.
  const roots = lineage.length > MOST_LEVELS ? [drawn(lineage.at(-8)!)] : childrenOf(DOCUMENT);
  let count = roots.length;
  for (let level = roots, depth = 0; level.length > 0; depth++) {
    level = level.flatMap((parent) => {
      if (parent.isOpen && depth < MOST_LEVELS && (count < MOST_NODES || selected.has(parent.node)))
        parent.children.push(...childrenOf(parent.node));
      count += parent.children.length;
      return parent.children;
    });
  }
  return {
    roots,
    legend: uris.flatMap((uri, namespace) =>
      used.has(namespace) && (uri || used.size > 1) ? [{ uri: clipped(uri, 70) || 'no namespace', namespace }] : [],
    ),
  };
}
