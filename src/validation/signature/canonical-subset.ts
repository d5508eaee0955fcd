/** Canonical XML 1.0 and 1.1 and Exclusive XML Canonicalization, of any set of nodes. `write/canonical.ts` is quicker for a whole subtree. */
import { XML_NAMESPACE } from '../../xml/parse/scope.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import { rootOf } from '../../xml/tree/places.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import { byCodePoint, canonicalText, canonicalValue } from '../../xml/write/canonical.ts';
import { attributeItem, type Item, namespaceItem } from '../../xml/xpath/model.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { joinBases } from './xml-base.ts';

/** Some of the nodes at and below `root`. */
export interface NodeSet {
  readonly tree: Tree;
  readonly root: number;
  readonly has: (item: Item) => boolean;
}

export interface Canonicalization {
  readonly method: '1.0' | '1.1' | 'exclusive';
  readonly comments: boolean;
  /** For the exclusive method, with '' for the default namespace. */
  readonly inclusivePrefixes?: readonly string[] | undefined;
}

interface Attribute {
  readonly name: string;
  readonly uri: string;
  readonly localName: string;
  readonly prefix: string;
  readonly value: string;
  readonly isInSet: boolean;
}

/** An element that is written, with the namespaces that count as declared inside it. */
interface Open {
  readonly element: number;
  readonly namespaces: ReadonlyMap<string, string>;
}

function attributesOf({ tree, has }: NodeSet, element: number): Attribute[] {
  return tree
    .attributes(element)
    .flatMap(({ name, value }, index) =>
      name.declares === undefined
        ? { ...tree.expandedName(element, name), value, isInSet: has(attributeItem(element, index)) }
        : [],
    );
}

/** §2.4 of both versions: what an element whose parent is left out takes from the `xml:` attributes above it. */
function withInherited(set: NodeSet, element: number, own: readonly Attribute[], method: '1.0' | '1.1'): Attribute[] {
  const above = set.tree.nodes
    .lineage(element)
    .filter((row) => row !== DOCUMENT && row !== element)
    .toReversed();
  const ofXml = (rows: readonly number[]) =>
    rows.flatMap((row) => attributesOf(set, row)).filter(({ uri }) => uri === XML_NAMESPACE);
  const all = [...own];
  for (const each of ofXml(above))
    if ((method === '1.0' || /^(lang|space)$/.test(each.localName)) && all.every(({ name }) => name !== each.name))
      all.push({ ...each, isInSet: true });
  if (method === '1.0') return all;
  const written = above.findIndex((row) => row >= set.root && set.has(row));
  const bases = [...own, ...ofXml(written < 0 ? above : above.slice(0, written))].filter(
    ({ name }) => name === 'xml:base',
  );
  // The W3C's vectors keep the element's own base, even where the set lacks that attribute.
  if (bases.length === 0) return all;
  const value = bases.map((each) => each.value).reduce((inner, outer) => joinBases(outer, inner));
  return [
    ...all.filter(({ name }) => name !== 'xml:base'),
    { ...bases[0], value, isInSet: value !== '' || (bases.length === 1 && bases[0].isInSet && own.includes(bases[0])) },
  ];
}

/** An element's namespaces and attributes as they are written, whether or not it is itself, and what it passes down. */
function tagContent(
  set: NodeSet,
  element: number,
  outer: Open['namespaces'],
  { method, inclusivePrefixes }: Canonicalization,
) {
  const { tree, has, root } = set;
  const isWritten = has(element);
  const inSet = new Map(
    Navigator.of(tree)
      .namespaces(element)
      .filter(([prefix], index) => prefix !== 'xml' && has(namespaceItem(element, index))),
  );
  let attributes = attributesOf(set, element);
  const parent = tree.nodes.parent(element);
  if (isWritten && method !== 'exclusive' && (parent < root || !has(parent)))
    attributes = withInherited(set, element, attributes, method);
  attributes = attributes.filter(({ isInSet }) => isInSet);

  const used = isWritten
    ? [tree.expandedName(element).prefix, ...attributes.flatMap(({ prefix }) => prefix || [])]
    : [];
  const prefixes = new Set(
    method === 'exclusive' ? [...used, ...(inclusivePrefixes ?? [])] : ['', ...inSet.keys(), ...outer.keys()],
  );
  // Only the default namespace can be undeclared, and only on an element that is written.
  const declared = [...prefixes].filter((prefix) =>
    inSet.has(prefix) ? inSet.get(prefix) !== outer.get(prefix) : prefix === '' && isWritten && !!outer.get(''),
  );
  const namespaces = new Map(outer);
  for (const prefix of prefixes) {
    if (inSet.has(prefix)) namespaces.set(prefix, inSet.get(prefix)!);
    else namespaces.delete(prefix);
  }
  const parts = [
    ...declared.toSorted(byCodePoint).map((prefix) => [prefix ? `xmlns:${prefix}` : 'xmlns', inSet.get(prefix) ?? '']),
    ...attributes
      .toSorted((a, b) => byCodePoint(a.uri, b.uri) || byCodePoint(a.localName, b.localName))
      .map(({ name, value }) => [name, value]),
  ];
  return { namespaces, text: parts.map(([name, value]) => ` ${name}="${canonicalValue(value)}"`).join('') };
}

export function* canonicalSubset(set: NodeSet, how: Canonicalization): Task<string> {
  const { tree, root, has } = set;
  const { nodes } = tree;
  const [navigator, top] = [Navigator.of(tree), rootOf(tree) ?? 0];
  const open: Open[] = [];
  let text = '';
  const closeUpTo = (next: number) => {
    while (open.length > 0 && nodes.after(open.at(-1)!.element) <= next)
      text += `</${tree.name(open.pop()!.element).text}>`;
  };
  const onItsLine = (row: number, markup: string) =>
    nodes.parent(row) !== DOCUMENT ? markup : row < top ? `${markup}\n` : `\n${markup}`;
  for (let row = Math.max(root, 1); row < nodes.after(root); row++) {
    if (row % 1024 === 0) yield;
    closeUpTo(row);
    const kind = nodes.kind(row);
    if (kind === NodeKind.Element) {
      const content = tagContent(set, row, open.at(-1)?.namespaces ?? new Map(), how);
      text += has(row) ? `<${tree.name(row).text}${content.text}>` : content.text;
      if (has(row)) open.push({ element: row, namespaces: content.namespaces });
    } else if (navigator.isNode(row) && has(row)) {
      const value = navigator.value(row);
      if (kind === NodeKind.Instruction) text += onItsLine(row, `<?${tree.name(row).text}${value && ' '}${value}?>`);
      else if (kind !== NodeKind.Comment) text += canonicalText(value);
      else if (how.comments) text += onItsLine(row, `<!--${value}-->`);
    }
  }
  closeUpTo(Infinity);
  return text;
}
