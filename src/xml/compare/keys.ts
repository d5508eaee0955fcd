/** What tells an element from its siblings: attributes or child elements that the user names. */
import type { Name } from '../syntax/names.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';

/** The way from an element down through some children, and then perhaps to an attribute. */
export interface KeyPart {
  readonly children: readonly string[];
  readonly attribute?: string | undefined;
}

const isNamed = ({ text, local }: Name, wanted: string) => text === wanted || local === wanted;

const attributeValue = (tree: Tree, element: number, wanted: string) =>
  tree.attributes(element).find(({ name }) => isNamed(name, wanted))?.value;

function* hasAttribute(trees: readonly Tree[], name: string): Task<boolean> {
  for (const tree of trees) {
    for (let node = 1; node < tree.nodes.count; node++) {
      if (node % 2048 === 0) yield;
      if (tree.nodes.kind(node) === NodeKind.Element && attributeValue(tree, node, name) !== undefined) return true;
    }
  }
  return false;
}

/** Reads a key such as `@id`, `groupId, artifactId` or `./name/@lang`. A bare name is an attribute's, if any has it. */
export function* keyPartsOf(key: string, trees: readonly Tree[]): Task<KeyPart[]> {
  const parts: KeyPart[] = [];
  for (const path of key.match(/[^\s,+|]+/g) ?? []) {
    const steps = path.split('/').filter((step) => !['', '.', 'text()'].includes(step));
    if (steps.at(-1)?.startsWith('@')) parts.push({ children: steps.slice(0, -1), attribute: steps.at(-1)!.slice(1) });
    else if (!path.includes('/') && (yield* hasAttribute(trees, path))) parts.push({ children: [], attribute: path });
    else if (steps.length > 0) parts.push({ children: steps });
  }
  return parts;
}

function childNamed(tree: Tree, parent: number, name: string): number | undefined {
  for (const child of tree.nodes.children(parent))
    if (tree.nodes.kind(child) === NodeKind.Element && isNamed(tree.name(child), name)) return child;
  return undefined;
}

function valueOf(tree: Tree, element: number, { children, attribute }: KeyPart): string | undefined {
  let node: number | undefined = element;
  for (const name of children) if ((node = childNamed(tree, node, name)) === undefined) return undefined;
  return attribute === undefined ? tree.value(node).trim() : attributeValue(tree, node, attribute);
}

/** Undefined for an element that has no part of the key. */
export function keyOf(tree: Tree, element: number, parts: readonly KeyPart[]): string | undefined {
  const values = parts.map((part) => valueOf(tree, element, part));
  return values.some((value) => value !== undefined) ? JSON.stringify(values) : undefined;
}
