import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { Holds, TextHolders } from './text-holders.ts';
import { HTML_INLINE, HTML_LISTS, isTextContainer, vocabularyOfRoot, XHTML } from './vocabularies.ts';

const known = new WeakMap<Tree, Spacing>();

/** Tells the whitespace that lays a document out from the whitespace that is part of what it says. */
export class Spacing {
  /** The vocabulary of names in no namespace. */
  private readonly assumed: string;
  private readonly hasXmlSpace: boolean;
  private knownHolders: readonly TextHolders[] | undefined;
  private readonly layoutAround = new Map<number, boolean>();

  static of(tree: Tree): Spacing {
    if (!known.has(tree)) known.set(tree, new Spacing(tree, [tree]));
    return known.get(tree)!;
  }

  /** Says that what `wrapper` holds is a piece of `whole`, below these `ancestors`, and is to be judged as it is there. */
  static inherit(piece: Tree, whole: Tree, wrapper: number, ancestors: readonly number[]): void {
    const spacing = new Spacing(piece, [piece, whole], Spacing.of(whole));
    const isLayout = ancestors.every((ancestor) => Spacing.of(whole).isLayoutAround(ancestor));
    spacing.layoutAround.set(wrapper, isLayout && !spacing.preservesSpace(wrapper));
    known.set(piece, spacing);
  }

  /** A name that holds text in any of the `witnesses` holds it here. */
  constructor(
    private readonly tree: Tree,
    private readonly witnesses: readonly Tree[],
    private readonly whole?: Spacing,
  ) {
    this.assumed = whole?.assumed ?? vocabularyOfRoot(tree.reading.topLevel.root?.name.text);
    this.hasXmlSpace = !!(tree.reading.names.find('xml:space') ?? tree.reading.dtd);
  }

  private vocabulary(element: number): string {
    const { tree } = this;
    return tree.nodes.context(element).scope.uriOf(tree.name(element).prefix?.text ?? '') || this.assumed;
  }

  /** What the DTD says of an element's content, if it says anything. */
  declared(node: number) {
    return node === DOCUMENT
      ? undefined
      : (this.whole ?? this).tree.reading.dtd?.elements.get(this.tree.name(node).text)?.content;
  }

  /** `isLayout` for an ancestor of an element that is written alone. It is remembered, since the siblings may follow. */
  isLayoutAround(ancestor: number): boolean {
    if (!this.layoutAround.has(ancestor)) this.layoutAround.set(ancestor, this.isLayout(ancestor));
    return this.layoutAround.get(ancestor)!;
  }

  /**
   * Whether the whitespace directly inside a node is layout. If it is not, neither is any further down. As `data`, a name
   * that is a plain value in one place may be a structure in another.
   */
  isLayout(node: number, readAs: 'document' | 'data' = 'document'): boolean {
    const { tree } = this;
    const { nodes } = tree;
    const declared = this.declared(node);
    if (declared === 'mixed' || declared === 'empty') return false;
    let elements = 0;
    let hasSpace = false;
    let hasBreak = false;
    let padsStart = false;
    let hasWordSpace = false;
    for (let child = node + 1, end = nodes.after(node); child < end; child = nodes.after(child)) {
      const kind = nodes.kind(child);
      if (kind === NodeKind.Text || kind === NodeKind.Cdata || kind === NodeKind.Reference) return false;
      if (kind === NodeKind.Whitespace) {
        hasSpace = true;
        hasBreak ||= tree.holdsLineBreak(child);
      } else if (kind === NodeKind.Element) {
        if (elements++ === 0) padsStart = hasSpace;
        hasWordSpace ||= hasSpace && !hasBreak;
        hasSpace = hasBreak = false;
      }
    }
    if (node !== DOCUMENT && this.hasXmlSpace && this.preservesSpace(node)) return false;
    if (declared === 'children') return nodes.after(node) > node + 2 || elements > 0;
    if (elements === 0 || ((hasWordSpace || (hasSpace && !hasBreak)) && !(padsStart && hasSpace))) return false;
    if (node === DOCUMENT) return true;
    const holds = this.holds(node);
    const isTextElsewhere =
      holds === Holds.MixedContent ||
      (readAs === 'document' && holds !== Holds.Nothing && !(holds === Holds.Value && this.wrapsStructure(node)));
    if (isTextElsewhere || this.isRunningText(node)) return false;
    return readAs === 'data' || elements === 1 || !this.holdsOnlyInline(node);
  }

  /** Whether each child is of a name that the document uses inside a sentence. XHTML says that for itself. */
  private holdsOnlyInline(element: number): boolean {
    const { tree } = this;
    const { nodes } = tree;
    for (let child = element + 1, end = nodes.after(element); child < end; child = nodes.after(child)) {
      if (nodes.kind(child) !== NodeKind.Element) continue;
      const { local } = tree.name(child);
      if (!this.isInline(local)) return false;
    }
    return this.vocabulary(element) !== XHTML;
  }

  private get holders(): readonly TextHolders[] {
    return (this.knownHolders ??= this.witnesses.map((witness) => TextHolders.of(witness)));
  }

  private isInline(local: string): boolean {
    return this.holders.some(({ inline }) => inline.has(local));
  }

  private holds(element: number): Holds {
    const uri = () => this.tree.expandedName(element).uri;
    const { local } = this.tree.name(element);
    return this.holders.reduce((most, holders) => Math.max(most, holders.holds(local, uri)), Holds.Nothing);
  }

  private elementsIn(node: number): number[] {
    return [...this.tree.nodes.children(node)].filter((child) => this.tree.nodes.kind(child) === NodeKind.Element);
  }

  /** Whether its only child has children in turn, as in XML-RPC's `<value><struct>`. No words can run together there. */
  private wrapsStructure(element: number): boolean {
    const children = this.elementsIn(element);
    return children.length === 1 && this.elementsIn(children[0]).length > 0;
  }

  private preservesSpace(element: number): boolean {
    return this.tree.attributes(element).some(({ name, value }) => name.text === 'xml:space' && value === 'preserve');
  }

  /** Whether its vocabulary gives a meaning to whitespace put among these children. */
  private isRunningText(element: number): boolean {
    const { tree } = this;
    const vocabulary = this.vocabulary(element);
    const { local } = tree.name(element);
    const children = () => this.elementsIn(element).map((child) => tree.name(child).local);
    if (vocabulary !== XHTML) return isTextContainer(vocabulary, local, children);
    if (local === 'pre' || (HTML_INLINE.has(local) && !HTML_LISTS.has(local))) return true;
    let wasInline = false;
    let hasBlock = false;
    for (const child of this.elementsIn(element)) {
      const isInline = HTML_INLINE.has(tree.name(child).local);
      if (isInline && wasInline) return true;
      wasInline = isInline;
      hasBlock ||= !isInline;
    }
    return !hasBlock;
  }
}
