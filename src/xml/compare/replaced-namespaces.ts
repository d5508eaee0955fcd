/**
 * Namespaces that one document has in place of the other's, as when a vocabulary gets a new version. That is one change,
 * and not one for each name, so the comparison takes the two for the same and goes on to the other changes.
 */
import { NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { attributeItem, type Item } from '../xpath/model.ts';

/** Beyond this many possible pairs, none is sought. */
const MOST_WEIGHED = 10_000;

export interface NamespaceUse {
  readonly uri: string;
  /** The first element or attribute in it, and its name as written. */
  readonly item: Item;
  readonly name: string;
  readonly localNames: Set<string>;
}

function* usesIn(tree: Tree): Task<Map<string, NamespaceUse>> {
  const uses = new Map<string, NamespaceUse>();
  const note = (uri: string, item: Item, name: string, localName: string) => {
    if (!uses.has(uri)) uses.set(uri, { uri, item, name, localNames: new Set() });
    uses.get(uri)!.localNames.add(localName);
  };
  for (let node = 1; node < tree.nodes.count; node++) {
    if (node % 2048 === 0) yield;
    if (tree.nodes.kind(node) !== NodeKind.Element) continue;
    const { uri, name, localName } = tree.expandedName(node);
    note(uri, node, `<${name}>`, localName);
    for (const [index, { name: own }] of tree.attributes(node).entries())
      if (own.prefix && own.declares === undefined)
        note(tree.expandedName(node, own).uri, attributeItem(node, index), own.text, `@${own.local}`);
  }
  return uses;
}

/** Far cheaper than `usesIn`, and the same for most pairs of documents. */
function declaredIn({ nodes }: Tree): string {
  const scopes = new Set<ReadonlyMap<string, string>>();
  for (let node = 1; node < nodes.count; node++)
    if (nodes.kind(node) === NodeKind.Element) scopes.add(nodes.context(node).scope.declared);
  const bindings = [...scopes].flatMap((declared) => Array.from(declared, (binding) => binding.join(' ')));
  return [...new Set(bindings)].toSorted().join('\n');
}

function likeness({ localNames: first }: NamespaceUse, { localNames: second }: NamespaceUse): number {
  return [...first].filter((name) => second.has(name)).length / Math.min(first.size, second.size);
}

/** Pairs a namespace that only the first uses with one that only the second uses, where they have much the same names. */
export function* replacedNamespaces(first: Tree, second: Tree): Task<(readonly [NamespaceUse, NamespaceUse])[]> {
  if (declaredIn(first) === declaredIn(second)) return [];
  const uses = [yield* usesIn(first), yield* usesIn(second)];
  const [gone, come] = uses.map((own, side) => [...own.values()].filter(({ uri }) => !uses[1 - side].has(uri)));
  if (gone.length * come.length > MOST_WEIGHED) return [];
  const taken = new Set<NamespaceUse>();
  return gone
    .flatMap((was) => come.map((is) => ({ pair: [was, is] as const, score: likeness(was, is) })))
    .filter(({ score }) => score >= 0.5)
    .toSorted((a, b) => b.score - a.score)
    .flatMap(({ pair }) => {
      if (pair.some((use) => taken.has(use))) return [];
      for (const use of pair) taken.add(use);
      return [pair];
    });
}
