/** Node tests over the node table. */
import type { Name } from '../syntax/names.ts';
import { NodeKind, type NodeTable } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { attributeItem, type Model, namespaceItem, type Walk } from './model.ts';
import type { Axis, NodeTest } from './syntax.ts';

/** What the tests need of the navigator, which in turn offers them. */
interface TestedTree extends Pick<Model, 'type'> {
  readonly tree: Tree;
  readonly nodes: NodeTable;
  isNode(row: number): boolean;
  namespaces(element: number): [prefix: string, uri: string][];
  eachAttribute(element: number, visit: (name: Name, index: number) => boolean): void;
}

function nameMatcher(
  { tree, nodes }: TestedTree,
  { prefix, local }: { prefix: string; local: string },
  uri: string,
  isAttribute: boolean,
) {
  const { namespaces } = tree.reading;
  if (!namespaces)
    return (name: Name) =>
      local === '*' ? !prefix || name.prefix?.text === prefix : name.text === (prefix ? `${prefix}:${local}` : local);
  return (name: Name, element: number) => {
    if (local === '*' ? !prefix : name.local !== local) return local === '*';
    if (!name.prefix) return (isAttribute ? '' : nodes.context(element).scope.uriOf('')) === uri;
    return uri !== '' && nodes.context(element).scope.uriOf(name.prefix.text) === uri;
  };
}

/** Whether a row of the node table passes a test. */
export function rowMatcher(navigator: TestedTree, test: NodeTest, uri: string): (row: number) => boolean {
  const { nodes, tree } = navigator;
  switch (test.type) {
    case 'name': {
      const matches = nameMatcher(navigator, test, uri, false);
      return (row) => nodes.kind(row) === NodeKind.Element && matches(tree.name(row), row);
    }
    case 'node':
      return (row) => navigator.isNode(row);
    default:
      return (row) =>
        navigator.type(row) === test.type &&
        navigator.isNode(row) &&
        (test.target === undefined || tree.name(row).text === test.target);
  }
}

export function ownedWalk(navigator: TestedTree, axis: Axis, test: NodeTest, uri: string): Walk {
  if (test.type !== 'name' && test.type !== 'node') return () => {};
  if (axis === 'namespace') {
    return (from, found) => {
      if (navigator.type(from) !== 'element') return;
      navigator.namespaces(from).forEach(([prefix], index) => {
        if (test.type !== 'name' || (!test.prefix && (test.local === '*' || test.local === prefix)))
          found.push(namespaceItem(from, index));
      });
    };
  }
  const matches = test.type === 'name' ? nameMatcher(navigator, test, uri, true) : () => true;
  const { namespaces } = navigator.tree.reading;
  return (from, found, limit) => {
    if (navigator.type(from) !== 'element') return;
    navigator.eachAttribute(from, (name, index) => {
      if ((name.declares === undefined || !namespaces) && matches(name, from)) found.push(attributeItem(from, index));
      return found.length < limit;
    });
  };
}
