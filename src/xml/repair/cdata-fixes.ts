import { type Diagnostic, fix } from '../diagnostics/diagnostic.ts';
import { Kind } from '../syntax/tokens.ts';
import { replace } from '../text/edits.ts';
import { asCdata, unescapeText } from '../text/escapes.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import type { TagOutline } from './outline.ts';

const MARKUP_IN_TEXT = new Set(['bare-ampersand', 'bare-less-than', 'cdata-end-in-text']);

/** Where one text has several markup characters, adds the fix of putting all of it in a CDATA section. */
export function withCdataFixes(tree: Tree): readonly Diagnostic[] {
  const { diagnostics } = tree.verdict;
  const byNode = new Map<number, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    if (!MARKUP_IN_TEXT.has(diagnostic.code) || diagnostic.uri || diagnostic.fixes.length === 0) continue;
    const node = tree.nodeAt(diagnostic.start);
    if (tree.nodes.kind(node) !== NodeKind.Text) continue;
    if (!byNode.has(node)) byNode.set(node, []);
    byNode.get(node)!.push(diagnostic);
  }
  const extended = new Map<Diagnostic, Diagnostic>();
  for (const [node, group] of byNode) {
    if (group.length < 2) continue;
    const { start, end } = tree.span(node);
    const wrap = fix('Put the whole text in CDATA', replace(start, end, asCdata(unescapeText(tree.raw(node)))));
    for (const diagnostic of group) extended.set(diagnostic, { ...diagnostic, fixes: [...diagnostic.fixes, wrap] });
  }
  return diagnostics.map((diagnostic) => extended.get(diagnostic) ?? diagnostic);
}

/**
 * A CDATA section that lacks its `]]>` runs on to the end of the next one, and is no error in itself.
 * Gives the offsets of those that have swallowed the end tag of an element that is then left open.
 */
export function runawaySections(outline: TagOutline): Set<number> {
  const found = new Set<number>();
  for (const row of outline.loose) {
    const section = outline.tokens.kind(row + 1) === Kind.Whitespace ? row + 2 : row + 1;
    if (!outline.isStart(row) || section >= outline.tokens.count || outline.tokens.kind(section) !== Kind.Cdata)
      continue;
    const text = outline.text(section);
    const end = text.indexOf(`</${outline.name(row).text}>`);
    if (end >= 0 && text.indexOf('<![CDATA[', 1) > end) found.add(outline.start(section));
  }
  return found;
}
