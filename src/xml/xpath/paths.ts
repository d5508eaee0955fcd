/** Ways to write down where a node is. Each leads back to that node alone. */
import { isName } from '../text/characters.ts';
import { xpathLiteral } from '../text/escapes.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { bindingsOf } from './bindings.ts';
import type { Item } from './model.ts';
import { Navigator } from './navigator.ts';

/** How a node is named in a step, without its position. Siblings with the same test are counted together. */
type Naming = (item: Item) => string;

function typeTest(navigator: Navigator, item: Item): string | undefined {
  const type = navigator.type(item);
  if (type === 'namespace') return `namespace::${navigator.name(item).name || "*[name()='']"}`;
  if (type === 'processing-instruction') return `${type}(${xpathLiteral(navigator.name(item).name)})`;
  return type === 'text' || type === 'comment' ? `${type}()` : undefined;
}

function prefixedNaming(navigator: Navigator, bindings: ReadonlyMap<string, string>): Naming {
  const prefixes = new Map(Array.from(bindings, ([prefix, uri]) => [uri, prefix] as const).toReversed());
  return (item) => {
    const { name, localName, prefix: own, uri } = navigator.name(item);
    const prefix = uri ? prefixes.get(uri) : own ? undefined : '';
    const isSayable = prefix !== undefined && isName(localName) && !localName.includes(':');
    const test = !isSayable ? `*[name()=${xpathLiteral(name)}]` : prefix ? `${prefix}:${localName}` : localName;
    return typeTest(navigator, item) ?? (navigator.type(item) === 'attribute' ? `@${test}` : test);
  };
}

function localNaming(navigator: Navigator): Naming {
  return (item) => {
    const { localName, uri } = navigator.name(item);
    if (navigator.type(item) !== 'attribute')
      return typeTest(navigator, item) ?? `*[local-name()=${xpathLiteral(localName)}]`;
    return !uri && isName(localName) && !localName.includes(':')
      ? `@${localName}`
      : `@*[local-name()=${xpathLiteral(localName)} and namespace-uri()=${xpathLiteral(uri)}]`;
  };
}

/** Numbers each node among its like siblings, a whole family at a time, so that many paths cost no more than one. */
class Numbering {
  private readonly positions: Int32Array;

  constructor(
    private readonly navigator: Navigator,
    readonly naming: Naming,
  ) {
    this.positions = new Int32Array(navigator.nodes.count);
  }

  /** From 1, or undefined for the only one of its kind. */
  positionOf(item: Item): number | undefined {
    if (!Number.isInteger(item)) return undefined;
    if (this.positions[item] === 0) this.number(this.navigator.parent(item), this.navigator.type(item) === 'element');
    return this.positions[item] < 0 ? undefined : this.positions[item];
  }

  private number(parent: number, wantsElements: boolean): void {
    const { navigator, positions } = this;
    const { nodes, tree } = navigator;
    const families = new Map<string, { first: number; count: number }>();
    let [latest, test] = [-1, ''];
    for (const child of nodes.children(parent)) {
      if ((nodes.kind(child) === NodeKind.Element) !== wantsElements || !navigator.isNode(child)) continue;
      const isLikeLatest =
        wantsElements &&
        latest >= 0 &&
        tree.name(latest) === tree.name(child) &&
        nodes.context(latest).scope === nodes.context(child).scope;
      if (!isLikeLatest) [latest, test] = [child, this.naming(child)];
      if (!families.has(test)) families.set(test, { first: child, count: 0 });
      positions[child] = ++families.get(test)!.count;
    }
    for (const { first, count } of families.values()) if (count === 1) positions[first] = -1;
  }

  /** The steps from below `top` down to the item. */
  steps(item: Item, top: Item = DOCUMENT): string {
    const steps: string[] = [];
    for (let at = item; at !== top; at = this.navigator.parent(at)) {
      const position = this.positionOf(at);
      steps.push(`/${this.naming(at)}${position ? `[${position}]` : ''}`);
    }
    return steps.toReversed().join('');
  }
}

const escapeBookmark = (text: string) => text.replace(/[\\.[\]()]/g, '\\$&');

const known = new WeakMap<Tree, Paths>();

export class Paths {
  private readonly prefixed: Numbering;
  private local: Numbering | undefined;

  /** With the document's own prefixes. */
  static of(tree: Tree): Paths {
    if (!known.has(tree)) known.set(tree, new Paths(Navigator.of(tree), bindingsOf(tree)));
    return known.get(tree)!;
  }

  constructor(
    private readonly navigator: Navigator,
    bindings: ReadonlyMap<string, string>,
  ) {
    this.prefixed = new Numbering(navigator, prefixedNaming(navigator, bindings));
  }

  step(item: Item): string {
    return this.prefixed.naming(item);
  }

  position(item: Item): number | undefined {
    return this.prefixed.positionOf(item);
  }

  byPosition(item: Item): string {
    return this.prefixed.steps(item) || '/';
  }

  /** Needs no prefixes. */
  byLocalName(item: Item): string {
    return (this.local ??= new Numbering(this.navigator, localNaming(this.navigator))).steps(item) || '/';
  }

  /** From the nearest element with an id that no other of its name has, or else by position. */
  byId(item: Item): string {
    const { nodes, tree } = this.navigator;
    const identified = nodes
      .lineage(Math.floor(item))
      .filter((row) => nodes.kind(row) === NodeKind.Element && idOf(tree, row));
    for (const element of identified.toReversed().slice(0, 8)) {
      const { name, value } = idOf(tree, element)!;
      const isTwin = (row: number) =>
        row !== element &&
        nodes.kind(row) === NodeKind.Element &&
        tree.name(row).local === tree.name(element).local &&
        tree.attributes(row).some((each) => each.name === name && each.value === value);
      let row = 1;
      while (row < nodes.count && !isTwin(row)) row++;
      if (row === nodes.count)
        return `//${this.step(element)}[@${name.text}=${xpathLiteral(value)}]${this.prefixed.steps(item, element)}`;
    }
    return this.byPosition(item);
  }

  /** A short address of an element, such as `catalog.book[b1].price(2)`. */
  bookmark(element: number): string {
    const { nodes, tree } = this.navigator;
    const steps = nodes.lineage(element).map((node) => {
      const family = namesakes(tree, nodes.parent(node), tree.name(node).text);
      const id = idOf(tree, node)?.value;
      const isUnique =
        id && family.length > 1 && family.every((other) => other === node || idOf(tree, other)?.value !== id);
      return (
        escapeBookmark(tree.name(node).text) +
        (isUnique ? `[${escapeBookmark(id)}]` : family.length > 1 ? `(${family.indexOf(node) + 1})` : '')
      );
    });
    return steps.join('.');
  }
}

function idOf(tree: Tree, element: number) {
  return tree
    .attributes(element)
    .find(({ name, declaration }) => /^(xml:)?id$/i.test(name.text) || (declaration?.type === 'ID' && !name.prefix));
}

function namesakes(tree: Tree, parent: number, name: string): number[] {
  return [...tree.nodes.children(parent)].filter(
    (child) => tree.nodes.kind(child) === NodeKind.Element && tree.name(child).text === name,
  );
}

const BOOKMARK_STEP = /((?:\\.|[^\\.[\]()\s])+)(?:\[((?:\\.|[^\\\]])+)\]|\((\d+)\))?(?:\.(?!$)|$)/sy;

/** The element that a bookmark leads to. */
export function resolveBookmark(tree: Tree, bookmark: string): number | undefined {
  const unescape = (text: string) => text.replace(/\\(.)/gs, '$1');
  let node: number | undefined = DOCUMENT;
  for (BOOKMARK_STEP.lastIndex = 0; node !== undefined && BOOKMARK_STEP.lastIndex < bookmark.length;) {
    const step = BOOKMARK_STEP.exec(bookmark);
    if (!step) return undefined;
    const [, name, id, position = '1'] = step;
    const family = namesakes(tree, node, unescape(name));
    node = id ? family.find((each) => idOf(tree, each)?.value === unescape(id)) : family[Number(position) - 1];
  }
  return node || undefined;
}
