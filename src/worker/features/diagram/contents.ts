import type { Pointer } from '../../../protocol/pointer.ts';
import type { Colour, Range } from '../../../protocol/rows.ts';
import type { TagAttribute } from '../../../xml/parse/values.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { declaresNamespace } from '../outline/outline-rows.ts';
import { isSentence } from '../outline/sentence.ts';
import { isLeaf } from '../selection/pointing.ts';
import { LONGEST_VALUE, oneLine, visible } from './measure.ts';

/** Siblings of one name that follow each other, and are drawn as a table. */
export interface SiblingRun {
  readonly records: readonly number[];
  /** The comments, instructions and whitespace between them. */
  readonly between: readonly number[];
}

export type Entry = number | SiblingRun;

const LONGEST_CHAIN = 4;
/** Fewer plain values than this read better as rows of their parent. */
const SHORTEST_LIST = 4;
/** How many records are looked at to tell a list of values from paragraphs. */
const SAMPLE = 8;
/** Red is kept for errors, and brown for attributes. */
const HUES: readonly Colour[] = ['entity', 'value', 'cdata', 'meta'];

function cached<Value>(make: (node: number) => Value): (node: number) => Value {
  const values = new Map<number, Value>();
  return (node) => {
    if (!values.has(node)) values.set(node, make(node));
    return values.get(node)!;
  };
}

/** What each element holds, grouped as the diagram draws it. An element's children are gone through once, when first asked for. */
export class Contents {
  private readonly hues = new Map<string, Colour>();

  constructor(
    readonly tree: Tree,
    readonly isShown: (node: number) => boolean,
    private readonly showsText: boolean,
  ) {
    // The root's namespace has the usual colour of tags, and those that it declares keep theirs whatever is open.
    const root = this.children(DOCUMENT).find((node) => this.isElement(node));
    if (root === undefined) return;
    this.hues.set(tree.expandedName(root).uri, 'tag');
    for (const { value } of this.declarations(root)) this.hueOf(value);
  }

  hueOf(uri: string): Colour {
    if (!this.hues.has(uri)) this.hues.set(uri, uri ? HUES[(this.hues.size + HUES.length - 1) % HUES.length] : 'tag');
    return this.hues.get(uri)!;
  }

  colour = (element: number): Colour => this.hueOf(this.tree.expandedName(element).uri);
  isElement = (node: number): boolean => this.tree.nodes.kind(node) === NodeKind.Element;
  name = (element: number): string => visible(clipped(this.tree.name(element).text));
  pointer = (node: number): Pointer => ({ ...this.tree.span(node), node });
  value = cached((node) => oneLine(this.tree.value(node, LONGEST_VALUE)));
  isSentence = cached((node) => this.showsText && isSentence(this.tree, node));
  /** It has text or nothing inside, and no structure. */
  isField = (element: number): boolean => isLeaf(this.tree, element) || this.isSentence(element);

  private readonly allAttributes = cached((node) => (this.isElement(node) ? this.tree.attributes(node) : []));
  attributes = cached((node): TagAttribute[] =>
    this.allAttributes(node).filter((each) => !declaresNamespace(this.tree, each)),
  );
  declarations = cached((node): TagAttribute[] =>
    this.allAttributes(node).filter((each) => declaresNamespace(this.tree, each)),
  );
  attributeCount = (node: number): number => this.allAttributes(node).length;

  children = cached((parent): number[] => {
    const { nodes } = this.tree;
    const children = [];
    for (let child = parent + 1, end = nodes.after(parent); child < end; child = nodes.after(child))
      if (this.isShown(child)) children.push(child);
    return children;
  });

  /** How many attributes and children it has. A text is counted as one. */
  size = (element: number): number =>
    this.attributeCount(element) +
    (this.isField(element) ? Number(!!this.value(element)) : this.children(element).length);

  rangeOf(entry: Entry): Range {
    const [from, last] = typeof entry === 'number' ? [entry, entry] : [entry.records[0], entry.records.at(-1)!];
    return { from, to: this.tree.nodes.after(last) };
  }

  entries = cached((parent): Entry[] => {
    const children = this.children(parent);
    const entries: Entry[] = [];
    for (let index = 0; index < children.length;) {
      const end = this.endOfRun(children, index);
      const members = end > index + 1 ? children.slice(index, end) : undefined;
      const records = members?.filter(this.isElement);
      if (records && this.isTable(records)) {
        entries.push({ records, between: members!.filter((node) => !this.isElement(node)) });
        index = end;
      } else while (index < end) entries.push(children[index++]);
    }
    return entries;
  });

  /** The index after the last sibling like the one at `start`. Text or another element ends a run, and a comment does not. */
  private endOfRun(children: readonly number[], start: number): number {
    const { tree } = this;
    let end = start + 1;
    if (!this.isElement(children[start])) return end;
    const { id } = tree.name(children[start]);
    for (let index = end; index < children.length; index++) {
      const kind = tree.nodes.kind(children[index]);
      if (kind === NodeKind.Element && tree.name(children[index]).id === id) end = index + 1;
      else if (kind !== NodeKind.Comment && kind !== NodeKind.Instruction && kind !== NodeKind.Whitespace) break;
    }
    return end;
  }

  private isTable(records: readonly number[]): boolean {
    const sample = records.slice(0, SAMPLE);
    if (!sample.every((record) => isLeaf(this.tree, record))) return !sample.every(this.isField);
    if (records.length < SHORTEST_LIST) return this.tree.attributes(records[0]).length > 1;
    const isParagraph = (record: number) => this.value(record).length > 80 && this.value(record).includes(' ');
    return !sample.every(isParagraph);
  }

  /** The only thing in an element that has no attributes. */
  onlyEntry(element: number): Entry | undefined {
    if (element === DOCUMENT || this.attributes(element).length > 0 || this.isField(element)) return undefined;
    const entries = this.entries(element);
    return entries.length === 1 ? entries[0] : undefined;
  }

  /** An element, its only child, that one's only child, and so on. */
  chainFrom(element: number): number[] {
    const chain = [element];
    while (chain.length < LONGEST_CHAIN) {
      const only = this.onlyEntry(chain.at(-1)!);
      if (typeof only !== 'number' || !this.isElement(only)) break;
      chain.push(only);
    }
    return chain;
  }
}
