import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';

const HTML_INLINE = new Set(
  'a abbr acronym b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark meter object output picture progress q rp rt ruby s samp select small span strike strong sub sup svg textarea time tt u var wbr'.split(
    ' ',
  ),
);
/** Inline themselves, but whitespace among their children shows nowhere. */
const HTML_LISTS = new Set(['select', 'picture', 'object', 'svg']);
const SVG_TEXT = new Set(['text', 'tspan', 'textPath', 'tref']);

/** Tells the whitespace that lays a document out from the whitespace that is part of what it says. */
export class Spacing {
  /** The vocabulary of names in no namespace, as the root element suggests. */
  private readonly assumed: string;
  private readonly hasXmlSpace: boolean;

  constructor(private readonly tree: Tree) {
    const root = tree.reading.topLevel.root?.name.text;
    this.assumed = root === 'html' ? XHTML : root === 'svg' ? SVG : '';
    this.hasXmlSpace = !!(tree.reading.names.find('xml:space') ?? tree.reading.dtd);
  }

  private vocabulary(element: number): string {
    const { tree } = this;
    return tree.nodes.context(element).scope.uriOf(tree.name(element).prefix?.text ?? '') || this.assumed;
  }

  /** What the DTD says of an element's content, if it says anything. */
  declared(node: number) {
    return node === DOCUMENT ? undefined : this.tree.reading.dtd?.elements.get(this.tree.name(node).text)?.content;
  }

  /** Whether the whitespace directly inside a node is layout. If it is not, neither is any further down. */
  isLayout(node: number): boolean {
    const { tree } = this;
    const { nodes } = tree;
    const declared = this.declared(node);
    if (declared === 'mixed' || declared === 'empty') return false;
    let elements = 0;
    let [hasSpace, hasBreak, padsStart, hasWordSpace] = [false, false, false, false];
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
    return node === DOCUMENT || !this.isRunningText(node);
  }

  private preservesSpace(element: number): boolean {
    return this.tree.attributes(element).some(({ name, value }) => name.text === 'xml:space' && value === 'preserve');
  }

  /** Whether a browser would show whitespace put among these children. */
  private isRunningText(element: number): boolean {
    const { tree } = this;
    const vocabulary = this.vocabulary(element);
    const { local } = tree.name(element);
    if (vocabulary !== XHTML) return vocabulary === SVG && SVG_TEXT.has(local);
    if (local === 'pre' || (HTML_INLINE.has(local) && !HTML_LISTS.has(local))) return true;
    let wasInline = false;
    let hasBlock = false;
    for (const child of tree.nodes.children(element)) {
      if (tree.nodes.kind(child) !== NodeKind.Element) continue;
      const isInline = HTML_INLINE.has(tree.name(child).local);
      if (isInline && wasInline) return true;
      wasInline = isInline;
      hasBlock ||= !isInline;
    }
    return !hasBlock;
  }
}
