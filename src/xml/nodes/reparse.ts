/** XPath and the output modes work on a flat table. An edited tree gets one by being written and parsed again. */
import { analyse } from '../repair/analyse.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import { complete, type Tree } from '../tree/tree.ts';
import { doctypeExcerpt } from '../write/dtd-excerpt.ts';
import { usualLineEnd } from '../write/layout.ts';
import { Spacing } from '../write/spacing.ts';
import { spellValue } from '../write/spelling.ts';
import type { Cell, Inherited } from './cell.ts';
import { inheritedBy } from './rules.ts';
import { type Expand, writeInPlace, writeTree } from './write.ts';

function parsePiece(prolog: string, text: string, origin: Tree | undefined, withDefaults: boolean): Tree {
  const doctype = doctypeExcerpt(origin?.reading.dtd, text, withDefaults);
  const options = { fragment: true, namespaces: origin?.reading.namespaces, limits: origin?.parser.settings.limits };
  return complete(analyse({ text: prolog + doctype + text }, options));
}

/** The table of a document, or of a detached node as the only thing in a document. */
export function reparse(top: Cell, expand: Expand): Tree {
  const origin = top.parsed?.tree;
  const text = writeTree(top, expand);
  if (top.type !== 'document') return parsePiece('', text, origin, false);
  return complete(
    analyse({ text, encoding: origin!.source.encoding }, { ...origin!.parser.settings, validate: false }),
  );
}

/** The attributes that give an element's child this context. */
function attributesFor({ namespaces, xmlAttributes }: Inherited): string {
  const declarations = [...namespaces].flatMap(([prefix, value]) =>
    value ? [[`xmlns${prefix && ':'}${prefix}`, { value }] as const] : [],
  );
  return [...declarations, ...xmlAttributes].map(([name, value]) => ` ${name}="${spellValue(value, '"')}"`).join('');
}

/** Whether a cell and all its ancestors stand where they were parsed, with the context that they gave it then. */
function hasParsedContext(cell: Cell, tree: Tree): boolean {
  const givesContext = (name: string) => /^xml(ns$|ns:|:)/.test(name);
  for (let child = cell; child.parent; child = child.parent) {
    const { parent } = child;
    if (parent.parsed?.tree !== tree || parent.item !== tree.nodes.parent(child.item)) return false;
    if (!parent.isChanged || parent.type !== 'element') continue;
    const now = parent.attributes.filter(({ name }) => givesContext(name));
    const then = tree.attributes(parent.item).filter(({ name }) => givesContext(name.text));
    if (
      now.length !== then.length ||
      now.some(({ name, value }, at) => name !== then[at].name.text || value !== then[at].value)
    )
      return false;
  }
  return true;
}

/**
 * A table in which an element has the context of its place: its namespaces, the `xml:` attributes above it, and the DTD.
 * The cost follows the element, not its document. A detached one declares the namespaces that it uses, and has the
 * others only `withAllNamespaces`.
 */
export function tableOfElement(cell: Cell, expand: Expand, withAllNamespaces: boolean): { tree: Tree; row: number } {
  const { top } = cell;
  const origin = top.parsed?.tree;
  const isPlaced = top.type === 'document';
  if (isPlaced && !cell.isChanged && cell.parsed?.tree === origin && hasParsedContext(cell, origin!))
    return { tree: origin!, row: cell.item };

  const inherited = inheritedBy(cell);
  const context = isPlaced || withAllNamespaces ? inherited : { ...inherited, namespaces: new Map() };
  const text = isPlaced ? writeInPlace(cell, expand) : writeTree(cell, expand);
  const version = isPlaced ? origin!.reading.version : '1.0';
  // The first line end of a text is the one that its new lines take.
  const prolog = `<?xml version="${version}"${origin ? usualLineEnd(origin, undefined) : ''}?>`;
  const tree = parsePiece(prolog, `<xylem-context${attributesFor(context)}>${text}</xylem-context>`, origin, isPlaced);
  const wrapper = [...tree.nodes.children(DOCUMENT)].find((row) => tree.nodes.kind(row) === NodeKind.Element)!;
  const ancestors = [...cell.lineage()]
    .slice(1)
    .filter(({ type, parsed }) => type === 'element' && parsed?.tree === origin);
  if (origin) Spacing.inherit(tree, origin, wrapper, isPlaced ? ancestors.map(({ item }) => item) : []);
  return { tree, row: wrapper + 1 };
}
