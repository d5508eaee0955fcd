/** libxml2's errors in our terms. It gives a node's path and no column, and its lines stop at 65,535. */
import { quoted } from '../diagnostics/diagnostic.ts';
import type { Span } from '../text/edits.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { attributeSpan, rootOf } from './schema-files.ts';

export interface Reported {
  readonly message: string;
  readonly level: number;
  readonly line: number;
  readonly file?: string | undefined;
  readonly xpath?: string | undefined;
}

const NAMED_ATTRIBUTE =
  /^Element '[^']*', attribute '(?:\{([^}]*)\})?([^']+)'|^(?:Invalid|Element \S+ has extra) attribute ()(\S+)/;

export class Locator {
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
  private elementAt(path: string): number {
    let node = DOCUMENT;
    for (const [, test, position = '1'] of path.matchAll(/\/([^/[]+)(?:\[(\d+)\])?/g)) {
      const child = this.family(node, test).at(Number(position) - 1);
      if (child === undefined) break;
      node = child;
    }
    return node || (rootOf(this.tree) ?? DOCUMENT);
  }

  place({ message, xpath = '' }: Reported): Span & { message: string } {
    const { tree } = this;
    const element = this.elementAt(xpath);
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
    const { name, uri } = this.tree.expandedName(element);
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
      .replace(/(?<=^|[\s{])'(.*?)'(?=$|[\s.,;:}])/gs, (_, text: string) => quoted(text));
    const isRootUnknown = worded.includes('No matching global declaration');
    return (
      (/[.?]$/.test(worded) ? worded : `${worded}.`) +
      (isRootUnknown ? ` It is in ${uri ? `the namespace ${quoted(uri)}` : 'no namespace'}.` : '')
    );
  }
}
