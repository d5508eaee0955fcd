import type { ExpandedName } from '../parse/values.ts';
import type { Tree } from '../tree/tree.ts';
import type { Item, ItemType, Model, Walk } from './model.ts';
import { Navigator } from './navigator.ts';
import type { Axis, NodeTest } from './syntax.ts';

interface Member {
  readonly navigator: Navigator;
  /** The row of its document node. */
  readonly root: number;
}

/** Several documents as one model, for `document()` and `doc()`. The rows of each follow the last one's, so the first keeps its own. */
export class Forest implements Model {
  revision = 0;
  readonly usesNamespaces: boolean;
  readonly nodes = {
    count: 0,
    parent: (row: number) => this.parent(row),
    after: (row: number) => {
      const { navigator, root } = this.memberAt(row);
      return root + navigator.nodes.after(row - root);
    },
  };
  private readonly members: Member[] = [];
  private latest!: Member;

  constructor(first: Tree) {
    this.add(first);
    this.usesNamespaces = this.latest.navigator.usesNamespaces;
  }

  /** Returns its document node. */
  add(tree: Tree): Item {
    this.members.push((this.latest = { navigator: Navigator.of(tree), root: this.nodes.count }));
    this.nodes.count += tree.nodes.count;
    return this.latest.root;
  }

  private memberAt(item: Item): Member {
    const { root, navigator } = this.latest;
    if (item < root || item >= root + navigator.nodes.count)
      this.latest = this.members.findLast((member) => member.root <= item)!;
    return this.latest;
  }

  /** An item's document, and the item as that knows it. */
  within(item: Item): [Navigator, Item] {
    const { navigator, root } = this.memberAt(item);
    return [navigator, item - root];
  }

  rootOf(item: Item): number {
    return this.memberAt(item).root;
  }

  type(item: Item): ItemType {
    const { navigator, root } = this.memberAt(item);
    return navigator.type(item - root);
  }

  parent(item: Item): number {
    const { navigator, root } = this.memberAt(item);
    return item === root ? -1 : root + navigator.parent(item - root);
  }

  name(item: Item): ExpandedName {
    const { navigator, root } = this.memberAt(item);
    return navigator.name(item - root);
  }

  value(item: Item): string {
    const { navigator, root } = this.memberAt(item);
    return navigator.value(item - root);
  }

  valueWithReferences(item: Item): string {
    const { navigator, root } = this.memberAt(item);
    return navigator.valueWithReferences(item - root);
  }

  elementById(id: string, near: Item): number | undefined {
    const { navigator, root } = this.memberAt(near);
    const row = navigator.elementById(id);
    return row === undefined ? undefined : root + row;
  }

  /** Makes a thing once for each document that needs it. */
  private perMember<Thing>(make: (navigator: Navigator) => Thing): (member: Member) => Thing {
    const made = new Map<Member, Thing>();
    return (member) => made.get(member) ?? made.set(member, make(member.navigator)).get(member)!;
  }

  rowTest(test: NodeTest, uri: string): (row: number) => boolean {
    const testOf = this.perMember((navigator) => navigator.rowTest(test, uri));
    return (row) => {
      const member = this.memberAt(row);
      return testOf(member)(row - member.root);
    };
  }

  ownedWalk(axis: Axis, test: NodeTest, uri: string): Walk {
    const walkOf = this.perMember((navigator) => navigator.ownedWalk(axis, test, uri));
    return (from, found, limit) => {
      const [member, first] = [this.memberAt(from), found.length];
      walkOf(member)(from - member.root, found, limit);
      for (let index = first; index < found.length; index++) found[index] += member.root;
    };
  }
}
