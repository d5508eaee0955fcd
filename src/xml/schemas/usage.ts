/** How a document uses each of its element types, which is all that a drafted schema knows. */
import type { TagAttribute } from '../parse/values.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';

/** With more kinds of children than this, their order is not looked for. */
const MOST_ORDERED = 120;

const isDate = (text: string) =>
  /^[1-9]\d{3}-\d\d-\d\d/.test(text) && new Date(text.slice(0, 10)).toJSON()?.startsWith(text.slice(0, 10));

/** From the narrowest. A leading zero marks a code, which is no number. */
const TYPES: readonly [string, (text: string) => boolean][] = [
  ['integer', (text) => /^-?(0|[1-9]\d{0,17})$/.test(text)],
  ['decimal', (text) => /^-?(0|[1-9]\d{0,11})(\.\d{1,9})?$/.test(text)],
  ['boolean', (text) => text === 'true' || text === 'false'],
  ['date', (text) => text.length === 10 && isDate(text)],
  [
    'dateTime',
    (text) => /^.{10}T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d+)?(Z|[+-](0\d|1[0-3]):[0-5]\d)?$/.test(text) && isDate(text),
  ],
];

export class Values {
  count = 0;
  private possible = TYPES;

  add(value: () => string): void {
    this.count++;
    if (this.possible.length === 0) return;
    const text = value();
    if (!this.possible.every(([, fits]) => fits(text))) this.possible = this.possible.filter(([, fits]) => fits(text));
  }

  /** The narrowest built-in type of XSD that every value has. */
  get type(): string {
    return (this.count > 0 && this.possible[0]?.[0]) || 'string';
  }
}

/** Children that come in any order among themselves, and always before those of the next group. */
export interface Group {
  readonly names: readonly string[];
  readonly isOptional: boolean;
  readonly repeats: boolean;
}

export class Usage {
  count = 0;
  /** Instances that `xsi:nil` excuses from having content. */
  nils = 0;
  isNillable = false;
  hasText = false;
  /** Anything at all between its tags, a comment or a blank too. */
  hasContent = false;
  readonly values = new Values();
  readonly attributes = new Map<string, Values>();
  /** For each kind of child: how many instances have it, whether one has several, and the kinds that follow it. */
  readonly children = new Map<string, { parents: number; latest: number; repeats: boolean; next: Set<string> }>();

  addChild(name: string, previous: string | undefined): void {
    if (!this.children.has(name)) this.children.set(name, { parents: 0, latest: 0, repeats: false, next: new Set() });
    const child = this.children.get(name)!;
    if (child.latest === this.count) child.repeats = true;
    else child.parents++;
    child.latest = this.count;
    if (previous !== undefined) this.children.get(previous)!.next.add(name);
  }

  /** Each name stands once, so the model is deterministic, as both DTD and XSD demand. */
  get groups(): Group[] {
    const { children } = this;
    const groupOf = (names: string[]): Group => ({
      names,
      isOptional: names.every((name) => children.get(name)!.parents < this.count - this.nils),
      repeats: names.length > 1 || children.get(names[0])!.repeats,
    });
    let waiting = [...children.keys()];
    if (waiting.length > MOST_ORDERED) return [groupOf(waiting)];
    const later = new Map(waiting.map((name) => [name, new Set([name])]));
    for (const found of later.values())
      for (const name of found) for (const next of children.get(name)!.next) found.add(next);
    const precedes = (first: string, second: string) => later.get(first)!.has(second);
    const groups: Group[] = [];
    while (waiting.length > 0) {
      const rest = waiting;
      const first = rest.find((name) => rest.every((other) => !precedes(other, name) || precedes(name, other)))!;
      groups.push(groupOf(rest.filter((name) => precedes(name, first))));
      waiting = rest.filter((name) => !precedes(name, first));
    }
    return groups;
  }
}

/** What a kind of schema calls things. */
export interface Naming {
  element(node: number): string;
  /** Undefined for one that needs no declaration. */
  attribute(node: number, attribute: TagAttribute, usage: Usage): string | undefined;
  /** An element whose content is not described. */
  isOpaque?(name: string): boolean;
}

export function* usagesOf(tree: Tree, naming: Naming): Task<Map<string, Usage>> {
  const { nodes } = tree;
  const usages = new Map<string, Usage>();
  for (let node = 1; node < nodes.count; node++) {
    if (node % 2048 === 0) yield node / nodes.count;
    if (nodes.kind(node) !== NodeKind.Element) continue;
    const name = naming.element(node);
    if (naming.isOpaque?.(name)) {
      node = nodes.after(node) - 1;
      continue;
    }
    if (!usages.has(name)) usages.set(name, new Usage());
    const usage = usages.get(name)!;
    const { nils } = usage;
    usage.count++;
    for (const attribute of tree.attributes(node)) {
      const key = naming.attribute(node, attribute, usage);
      if (key === undefined) continue;
      if (!usage.attributes.has(key)) usage.attributes.set(key, new Values());
      usage.attributes.get(key)!.add(() => attribute.value);
      // A default is not in the document, so it cannot be required of it.
      if (attribute.field < 0) usage.attributes.get(key)!.count--;
    }
    usage.hasContent ||= nodes.endToken(node) - nodes.token(node) > 2;
    let previous: string | undefined;
    for (const child of nodes.children(node)) {
      const kind = nodes.kind(child);
      if (kind === NodeKind.Element) {
        const childName = naming.element(child);
        usage.addChild(childName, previous);
        previous = childName;
      } else usage.hasText ||= kind === NodeKind.Text || kind === NodeKind.Cdata || kind === NodeKind.Reference;
    }
    if (previous === undefined && usage.nils === nils) usage.values.add(() => tree.value(node, 100));
  }
  return usages;
}
