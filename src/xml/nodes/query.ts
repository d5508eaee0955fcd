import { analyse } from '../repair/analyse.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import { complete, type Tree } from '../tree/tree.ts';
import { ordered } from '../xpath/axes.ts';
import { bindingsOf } from '../xpath/bindings.ts';
import { Compiler } from '../xpath/evaluate.ts';
import { attributeItem, type Item } from '../xpath/model.ts';
import { Navigator } from '../xpath/navigator.ts';
import { parseXPath } from '../xpath/syntax.ts';
import { isNodeSet, type Value } from '../xpath/values.ts';
import { Cell, cellAt } from './cell.ts';
import { cellOf, faceOf, type XmlNode } from './node.ts';
import { type Expand, writeTree } from './write.ts';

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

/** Parses what an edited tree writes. */
export function reparse(cell: Cell, expand: Expand): Tree {
  const home = cell.top.parsed?.tree;
  const options =
    cell.type === 'document' ? home!.parser.settings : { fragment: true, namespaces: home?.reading.namespaces };
  return complete(
    analyse(
      { text: writeTree(cell, expand), encoding: cell.type === 'document' ? home!.source.encoding : undefined },
      { ...options, validate: false },
    ),
  );
}

function flatten(top: Cell): Flat {
  if (top.type === 'document' && !top.isChanged)
    return { tree: top.parsed!.tree, cellsOf: (row) => [cellAt(top.parsed!, row)!], rowOf: ({ item }) => item };
  const tree = reparse(top, () => []);
  const navigator = Navigator.of(tree);
  const cells = new Map([[DOCUMENT, [top]]]);
  const rows = new Map([[top, DOCUMENT]]);
  let row = DOCUMENT;
  let lastText: Cell | undefined;
  for (const cell of top.subtree()) {
    const isOutside =
      cell.type === 'text' && cell.parent?.type === 'document' && !tree.parser.settings.fragment && !cell.value.trim();
    if (
      isOutside ||
      ['document', 'declaration', 'doctype', 'generator'].includes(cell.type) ||
      (cell.type === 'text' && !cell.value)
    )
      continue;
    if (cell.type !== 'text' || lastText?.parent !== cell.parent) {
      do row++;
      while (row < tree.nodes.count && !navigator.isNode(row));
      cells.set(row, []);
    }
    cells.get(row)!.push(cell);
    rows.set(cell, row);
    lastText = cell.type === 'text' ? cell : undefined;
  }
  return { tree, cellsOf: (at) => cells.get(at)!, rowOf: (cell) => rows.get(cell) };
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
  // Where each item is one cell, the arrays of `flatMap` would cost more than the query.
  const parsed = top.type === 'document' && !top.isChanged ? top.parsed : undefined;
  return parsed
    ? result.map((item) => (Number.isInteger(item) ? faceOf(cellAt(parsed, item)!) : (nodesOf(item) as XmlNode)))
    : result.flatMap(nodesOf);
}
