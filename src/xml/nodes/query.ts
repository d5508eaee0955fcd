import { DOCUMENT } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { ordered } from '../xpath/axes.ts';
import { bindingsOf } from '../xpath/bindings.ts';
import { Compiler } from '../xpath/evaluate.ts';
import { attributeIndex, attributeItem, isRow, type Item, rowOf } from '../xpath/model.ts';
import { Navigator } from '../xpath/navigator.ts';
import { parseXPath } from '../xpath/syntax.ts';
import { isNodeSet, type Value } from '../xpath/values.ts';
import { Cell, cellAt } from './cell.ts';
import { attributeFaceAt, cellOf, faceAt, faceOf, type XmlNode } from './node.ts';
import { reparse } from './reparse.ts';

export type QueryResult = XmlNode[] | string | number | boolean;

export interface QueryOptions {
  /** Prefixes for the expression. The document's own are bound already, and its default namespace is `d`. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
  readonly variables?: Readonly<Record<string, QueryResult>> | undefined;
}

/** A flat table of a tree as it now stands, and the way between its rows and the cells. */
interface Flat {
  readonly tree: Tree;
  /** Texts that edits have put side by side are one row. */
  cellsOf(row: number): Cell[];
  rowOf(cell: Cell): number | undefined;
}

const IN_XPATH = new Set(['element', 'text', 'comment', 'processing-instruction']);

function flatten(top: Cell): Flat {
  if (top.type === 'document' && !top.isChanged)
    return { tree: top.parsed!.tree, cellsOf: (row) => [cellAt(top.parsed!, row)!], rowOf: ({ item }) => item };
  const tree = reparse(top, () => []);
  const navigator = Navigator.of(tree);
  const cells = new Map([[DOCUMENT, [top]]]);
  const rows = new Map([[top, DOCUMENT]]);
  // Markup is paired in order within each parent, and text by the markup around it. A parse may drop whitespace that the
  // tree has, or see some that it lacks, and that must not shift any other node.
  const pending: [Iterable<Cell>, number][] = [[top.type === 'document' ? top.eachChild() : [top], DOCUMENT]];
  for (const [children, parent] of pending) {
    const unpaired = [...tree.nodes.children(parent)].filter((row) => navigator.isNode(row)).toReversed();
    for (const cell of children) {
      const isText = cell.type === 'text';
      if (!IN_XPATH.has(cell.type) || (isText && !cell.value)) continue;
      if (!isText && unpaired.length > 0 && navigator.type(unpaired.at(-1)!) === 'text') unpaired.pop();
      const row = isText ? unpaired.at(-1) : unpaired.pop();
      if (row === undefined || navigator.type(row) !== cell.type) continue;
      (cells.get(row) ?? cells.set(row, []).get(row)!).push(cell);
      rows.set(cell, row);
      if (cell.type === 'element') pending.push([cell.eachChild(), row]);
    }
  }
  return { tree, cellsOf: (at) => cells.get(at) ?? [], rowOf: (cell) => rows.get(cell) };
}

/** Evaluates XPath 1.0 with a document or a node as the context. Nodes come in document order. */
export function query(
  context: XmlNode,
  xpath: string,
  { namespaces = {}, variables = {} }: QueryOptions = {},
): QueryResult {
  const { top } = cellOf(context);
  const flat = (top.derived ??= flatten(top)) as Flat;
  const navigator = Navigator.of(flat.tree);

  const itemOf = (node: XmlNode): Item => {
    const cell = cellOf(node);
    const isOwned = cell.type === 'attribute' || cell.type === 'namespace';
    const row = cell.top === top ? flat.rowOf(isOwned ? (cell.parent ?? cell) : cell) : undefined;
    if (row === undefined) throw new TypeError('This node is not part of the document that XPath sees.');
    if (cell.type === 'namespace') return cell.item;
    return isOwned
      ? attributeItem(
          row,
          flat.tree.attributes(row).findIndex(({ name }) => name.text === cell.name),
        )
      : row;
  };
  const nodesOf = (item: Item): XmlNode | XmlNode[] => {
    if (Number.isInteger(item)) return flat.cellsOf(item).map(faceOf);
    const [cell] = flat.cellsOf(Math.floor(item));
    if (!cell) return [];
    const [type, { name }] = [navigator.type(item), navigator.name(item)];
    const written = type === 'attribute' ? cell.attributes.find((attribute) => attribute.name === name) : undefined;
    return faceOf(
      written ?? Object.assign(new Cell(type, name, undefined, item), { parent: cell, given: navigator.value(item) }),
    );
  };

  const values = Object.entries(variables).map(([name, value]): [string, Value] => [
    name,
    Array.isArray(value) ? ordered(value.map(itemOf)) : value,
  ]);
  const environment = {
    namespaces: new Map([...bindingsOf(flat.tree), ...Object.entries(namespaces)]),
    variables: new Map(values),
  };
  const result = new Compiler(navigator, environment).evaluate(parseXPath(xpath), itemOf(context));
  if (!isNodeSet(result)) return result;
  const parsed = top.type === 'document' && !top.isChanged ? top.parsed : undefined;
  if (!parsed) return result.flatMap(nodesOf);
  // Each item is one node here, and needs no cell.
  return result.map((item) => {
    if (isRow(item)) return faceAt(parsed, item);
    return navigator.type(item) === 'attribute' && parsed.tree.verdict.wellFormed
      ? attributeFaceAt(parsed, rowOf(item), attributeIndex(item))
      : (nodesOf(item) as XmlNode);
  });
}
