import { unescapeText } from '../xml/text/escapes.ts';
import { DOCUMENT, NodeKind } from '../xml/tree/node-table.ts';
import type { Tree } from '../xml/tree/tree.ts';

const XSLT_TYPE = /^(text\/(xsl|xml)|application\/(xslt\+)?xml)\b/i;

/** Each with its pseudo-attributes. They count only there (Associating Style Sheets with XML documents 1.0, §4). */
export function instructionsBeforeRoot(tree: Tree, target: string): { node: number; given: Map<string, string> }[] {
  const instructions = [];
  for (const node of tree.nodes.children(DOCUMENT)) {
    const kind = tree.nodes.kind(node);
    if (kind === NodeKind.Element) break;
    if (kind !== NodeKind.Instruction || tree.name(node).text !== target) continue;
    const pairs = tree
      .value(node)
      .slice(0, 4000)
      .matchAll(/(\w+)\s*=\s*("[^"]*"|'[^']*')/g);
    instructions.push({
      node,
      given: new Map(Array.from(pairs, ([, name, value]) => [name, unescapeText(value.slice(1, -1))])),
    });
  }
  return instructions;
}

/** The address in the first `xml-stylesheet` instruction that names a file of XSLT, and not as an alternative. */
export function stylesheetNamedIn(tree: Tree): string | undefined {
  for (const { given } of instructionsBeforeRoot(tree, 'xml-stylesheet')) {
    const href = given.get('href') ?? '';
    const isXslt = given.has('type') ? XSLT_TYPE.test(given.get('type')!) : /\.xslt?$/i.test(href);
    if (isXslt && /^[^#]/.test(href) && given.get('alternate') !== 'yes') return href;
  }
  return undefined;
}
