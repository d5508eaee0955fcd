import { type Edit, offsetMap } from '../../xml/text/edits.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import type { Tree } from '../../xml/tree/tree.ts';

/** A document with more elements than this starts with only its root open. */
const OPEN_ALL_UP_TO = 3000;

/** Which nodes of the outline are open. They are known by where they start, so that this outlives each parse. */
export class OutlineState {
  /** Changes whenever the outline would. */
  version = 0;
  private openDepth: number | undefined;
  private opensDoctype = false;
  private chosen = new Map<number, boolean>();

  /** The nodes from one entity reference all start at the same place, and differ by a fraction. */
  private keyOf(tree: Tree, node: number): number {
    const { start } = tree.span(node);
    return tree.nodes.context(node).expansion.use ? start + 1 / (2 + node - tree.nodeAt(start)) : start;
  }

  isOpen(tree: Tree, node: number, depth: number): boolean {
    this.openDepth ??= tree.elementCount <= OPEN_ALL_UP_TO ? Infinity : 1;
    const chosen = this.chosen.size > 0 ? this.chosen.get(this.keyOf(tree, node)) : undefined;
    return chosen ?? (tree.nodes.kind(node) === NodeKind.Doctype ? this.opensDoctype : depth < this.openDepth);
  }

  set(tree: Tree, node: number, isOpen: boolean): void {
    this.chosen.set(this.keyOf(tree, node), isOpen);
    this.version++;
  }

  setAll(isOpen: boolean): void {
    this.openDepth = isOpen ? Infinity : 0;
    this.opensDoctype = isOpen;
    this.chosen.clear();
    this.version++;
  }

  follow(edits: readonly Edit[]): void {
    const moved = offsetMap(edits);
    const survives = (key: number) => !edits.some(({ start, end }) => key >= start && key < end);
    this.chosen = new Map(
      [...this.chosen]
        .filter(([key]) => survives(key))
        .map(([key, isOpen]) => [moved(Math.floor(key)) + (key % 1), isOpen]),
    );
  }
}
