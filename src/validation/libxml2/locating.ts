/** libxml2's errors in our terms. It gives a node's path and no column, and its lines stop at 65,535. */
import type { Span } from '../../xml/text/edits.ts';
import { quoted } from '../../xml/text/wording.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import { attributeSpan, rootOf } from '../../xml/tree/places.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import type { Reported } from './job.ts';

const NAMED_ATTRIBUTE =
  /^Element '[^']*', attribute '(?:\{([^}]*)\})?([^']+)'|^(?:Invalid|Element \S+ has extra) attribute ()(\S+)/;

const namespaceText = (uri: string | undefined) => (uri ? `the namespace ${quoted(uri)}` : 'no namespace');

export class Locator {
  private readonly holders = new Map<string, Map<string, number[]>>();
  private readonly families = new Map<string, number[]>();

  constructor(private readonly tree: Tree) {}

  /** An element in a default namespace is `*` in such a path, and is counted among all its siblings. */
  private family(parent: number, test: string): number[] {
    const { tree, families } = this;
    const key = `${parent} ${test}`;
    const passes = (node: number) =>
      test === '*' || (tree.name(node).text === test && (test.includes(':') || !tree.expandedName(node).uri));
    if (!families.has(key))
      families.set(
        key,
        [...tree.nodes.children(parent)].filter((node) => tree.nodes.kind(node) === NodeKind.Element && passes(node)),
      );
    return families.get(key)!;
  }

  /** The element that the path leads to, or the last on its way that can be found. */
  elementAt(path: string): number {
    let node = DOCUMENT;
    for (const [, test, position = '1'] of path.matchAll(/\/([^/[]+)(?:\[(\d+)\])?/g)) {
      const child = this.family(node, test).at(Number(position) - 1);
      if (child === undefined) break;
      node = child;
    }
    return node || (rootOf(this.tree) ?? DOCUMENT);
  }

  /** An error of a key reference or an IDREF has no path. It gives the element's name and the key, and a line that may be cut off. */
  private referrer({ message, line }: Reported): number | undefined {
    const { tree, holders } = this;
    const id = /unknown ID "(.*)"/.exec(message)?.[1];
    const [, name, key] = id
      ? ['', '*', id]
      : (/^Element '(?:\{[^}]*\})?([^']+)': No match found for key-sequence \['(.*?)'[,\]]/s.exec(message) ?? []);
    if (!name) return undefined;
    if (!holders.has(name)) holders.set(name, this.holdersOf(name));
    const candidates = holders.get(name)!.get(key!) ?? [];
    const onLine = candidates.findIndex((node) => tree.source.positionAt(tree.firstSpan(node).end).line === line);
    return candidates.splice(Math.max(0, onLine), 1)[0];
  }

  /** The elements of one name, by each value in them. */
  private holdersOf(name: string): Map<string, number[]> {
    const { tree } = this;
    const { nodes } = tree;
    const byValue = new Map<string, number[]>();
    for (let node = 1, holder = 0; node < nodes.count; node++) {
      if (nodes.kind(node) !== NodeKind.Element) continue;
      if (name === '*' || tree.name(node).local === name) holder = node;
      if (holder === 0 || node >= nodes.after(holder)) continue;
      for (const value of [
        ...tree.attributes(node).map((each) => each.value),
        nodes.after(node) <= node + 2 ? tree.value(node) : '',
      ]) {
        if (!byValue.has(value.trim())) byValue.set(value.trim(), []);
        if (byValue.get(value.trim())!.at(-1) !== holder) byValue.get(value.trim())!.push(holder);
      }
    }
    return byValue;
  }

  /** libxml2 adds and removes elements of a grammar before it reports on it, so the line counts for more than the path. */
  placeInSchema(reported: Reported, elements: readonly number[]): Span & { message: string } {
    const { tree } = this;
    const isOnLine = (node: number) =>
      node !== DOCUMENT && tree.source.positionAt(tree.firstSpan(node).end).line === reported.line;
    const byPath = this.elementAt(reported.xpath ?? '');
    return this.place(reported, isOnLine(byPath) ? byPath : (elements.find(isOnLine) ?? byPath));
  }

  place(
    reported: Reported,
    element = this.referrer(reported) ?? this.elementAt(reported.xpath ?? ''),
  ): Span & { message: string } {
    const { tree } = this;
    const { message, xpath = '' } = reported;
    if (element === DOCUMENT) return { start: 0, end: 0, message: message.trim() };
    const [, uri = '', named, , loose] = NAMED_ATTRIBUTE.exec(message) ?? [];
    const written = /\/@([^/]+)$/.exec(xpath)?.[1];
    const attribute = tree
      .attributes(element)
      .find(
        ({ name }) =>
          name.text === written ||
          name.local === loose ||
          (name.local === named && tree.expandedName(element, name).uri === uri),
      );
    return {
      ...(attribute ? attributeSpan(tree, element, attribute.field) : tree.firstSpan(element)),
      message: this.worded(message, element),
    };
  }

  /** The element's own namespace goes without saying. Any other may be the very mistake. */
  private worded(message: string, element: number): string {
    const { name, localName, uri } = this.tree.expandedName(element);
    const expected = /Expected is .*?\( (.*) \)/.exec(message)?.[1].split(', ') ?? [];
    const twin = expected
      .map((each) => /^(?:\{(.*)\})?(.*)$/.exec(each)!)
      .find(([, own = '', local]) => local === localName && own !== uri);
    if (twin)
      return `${quoted(`<${name}>`)} is in ${namespaceText(uri)}, but the schema expects it in ${namespaceText(twin[1])}.`;
    const worded = message
      .trim()
      .replaceAll(`{${uri}}`, '')
      .replace(/^Element '[^']*'(?:, attribute '([^']*)')?: /, (_, attribute?: string) =>
        attribute ? `${quoted(attribute)} on ${quoted(`<${name}>`)}: ` : `${quoted(`<${name}>`)}: `,
      )
      .replace(/\[facet '\w+'\] /, '')
      .replace(/\( ([^()]+) \)/, (_, names: string) =>
        names
          .split(', ')
          .map((each) => `\`${each}\``)
          .join(', '),
      )
      .replace(/(?<=^|[\s{])'(.*?)'(?=$|[\s.,;:}])/gs, (_, text: string) =>
        text.trim() ? quoted(text) : text ? 'whitespace' : 'an empty value',
      );
    const isRootUnknown = worded.includes('No matching global declaration');
    return (/[.?]$/.test(worded) ? worded : `${worded}.`) + (isRootUnknown ? ` It is in ${namespaceText(uri)}.` : '');
  }
}
