import { NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';

/** The most that any element of one name has shown of running text. */
export enum Holds {
  Nothing,
  /** Only single values, such as numbers. */
  Value,
  Words,
  /** Text beside child elements. */
  MixedContent,
}

const [TEXT, ELEMENTS] = [1, 2];

const known = new WeakMap<Tree, TextHolders>();

/** What the elements of each name hold, anywhere in one document. */
export class TextHolders {
  /** The local names that have text somewhere. */
  private readonly withText = new Set<string>();
  /** By namespace and local name, for those that have child elements somewhere too. */
  private readonly contested = new Map<string, Holds>();
  private readonly contestedLocals = new Set<string>();
  /** The local names that hold text in the midst of other text somewhere, as `em` does in a sentence. */
  readonly inline = new Set<string>();

  static of(tree: Tree): TextHolders {
    if (!known.has(tree)) known.set(tree, new TextHolders(tree));
    return known.get(tree)!;
  }

  private constructor(private readonly tree: Tree) {
    const { nodes } = tree;
    const { all } = tree.reading.names;
    const contents = new Uint8Array(nodes.count);
    for (let node = 1; node < nodes.count; node++) {
      const kind = nodes.kind(node);
      if (kind === NodeKind.Element) contents[nodes.parent(node)] |= ELEMENTS;
      else if (kind === NodeKind.Text || kind === NodeKind.Cdata) contents[nodes.parent(node)] |= TEXT;
    }
    const byName = new Uint8Array(all.length);
    for (let node = 1; node < nodes.count; node++) {
      if (contents[node]) byName[tree.name(node).id] |= contents[node];
      if (contents[node] & TEXT && contents[nodes.parent(node)] & TEXT) this.inline.add(tree.name(node).local);
    }
    for (const { id, local } of all) if (byName[id] & TEXT) this.withText.add(local);
    for (const { id, local } of all)
      if (byName[id] & ELEMENTS && this.withText.has(local)) this.contestedLocals.add(local);
    // In most data no name has both, and then no text need be read.
    for (let node = 1; node < nodes.count && this.contestedLocals.size > 0; node++)
      if (contents[node] & TEXT && this.contestedLocals.has(tree.name(node).local)) this.weigh(node, contents[node]);
  }

  private weigh(element: number, content: number): void {
    const key = `${this.tree.name(element).local} ${this.tree.expandedName(element).uri}`;
    const soFar = this.contested.get(key) ?? Holds.Value;
    const hasWords = () => /\S\s+\S|[\u3000-\u9fff]/.test(this.tree.value(element, 200));
    this.contested.set(
      key,
      content & ELEMENTS ? Holds.MixedContent : soFar === Holds.Value && hasWords() ? Holds.Words : soFar,
    );
  }

  holds(local: string, uri: () => string): Holds {
    if (this.contestedLocals.has(local)) return this.contested.get(`${local} ${uri()}`) ?? Holds.Nothing;
    return this.withText.has(local) ? Holds.Value : Holds.Nothing;
  }
}
