/** Completion by what the document has elsewhere, and of end tags and entities. */
import type { Completion } from '../../../protocol/questions/source.ts';
import { Kind } from '../../../xml/syntax/tokens.ts';
import { PREDEFINED } from '../../../xml/text/escapes.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';

/** How many nodes are looked at for names. */
const SAMPLE = 200_000;

function* sampledElements({ nodes }: Tree): Generator<number> {
  for (let node = 1; node < Math.min(nodes.count, SAMPLE); node++)
    if (nodes.kind(node) === NodeKind.Element) yield node;
}

/** The element that is open just before this offset. */
export function openElementAt(tree: Tree, offset: number): number | undefined {
  const { nodes, tokens } = tree;
  const isOpen = (node: number) =>
    nodes.kind(node) === NodeKind.Element &&
    tokens.kind(nodes.token(node)) === Kind.StartTag &&
    tree.span(node).start < offset &&
    (!nodes.hasEndTag(node) || tree.span(node).end > offset);
  return offset > 0 ? nodes.lineage(tree.nodeAt(offset - 1)).findLast(isOpen) : undefined;
}

function elementCompletions(tree: Tree, tagStart: number): Completion[] {
  const parent = openElementAt(tree, tagStart);
  const [near, far] = [new Set<string>(), new Set<string>(tree.reading.dtd?.elements.keys())];
  for (const node of sampledElements(tree)) {
    const above = tree.nodes.parent(node);
    const isNear = parent !== undefined && above !== DOCUMENT && tree.name(above) === tree.name(parent);
    if (tree.span(node).start !== tagStart) (isNear ? near : far).add(tree.name(node).text);
  }
  return [...new Set([...near, ...far])].slice(0, 500).map((label) => ({ label, kind: 'element' }));
}

function attributeCompletions(tree: Tree, element: string, written: string, tagStart: number): Completion[] {
  const list = tree.reading.dtd?.attributeLists.get(element)?.byName;
  const names = new Set(list?.keys());
  for (const node of sampledElements(tree)) {
    if (tree.name(node).text !== element || tree.span(node).start === tagStart) continue;
    const { tokens } = tree.nodes.context(node).expansion;
    for (const id of tokens.attributeNames(tree.nodes.token(node))) names.add(tree.reading.names.all[id].text);
  }
  for (const [, present] of written.matchAll(/([^\s=]+)\s*=/g)) names.delete(present);
  return [...names].slice(0, 500).map((label) => ({ label, kind: 'attribute', detail: list?.get(label)?.mode }));
}

export function isInSection({ tokens }: Tree, offset: number): boolean {
  const kind = tokens.kind(tokens.rowAt(offset - 1));
  return kind === Kind.Comment || kind === Kind.Cdata || kind === Kind.Instruction;
}

export function completionsByExample(tree: Tree, offset: number): { typed: number; items: Completion[] } {
  const { dtd } = tree.reading;
  const before = tree.source.text.slice(Math.max(0, offset - 2000), offset);
  const typed = /[^\s<>&"'=/;]*$/.exec(before.slice(-200))![0].length;
  const lead = before.slice(0, before.length - typed);
  if (lead.endsWith('&')) {
    const entities = [
      ...PREDEFINED,
      ...Array.from(dtd?.entities.values() ?? [], ({ name, value }) => [name, value?.slice(0, 60)] as const),
    ];
    return { typed, items: entities.map(([label, detail]) => ({ label, kind: 'entity', detail })) };
  }
  const tag = lead.slice(Math.max(0, lead.lastIndexOf('<')));
  const tagStart = offset - typed - tag.length;
  if (tag === '<') return { typed, items: elementCompletions(tree, tagStart) };
  if (tag === '</') {
    const open = openElementAt(tree, tagStart);
    return { typed, items: open === undefined ? [] : [{ label: tree.name(open).text, kind: 'end' }] };
  }
  const [, element, written, attribute] =
    /^<([^\s/!?<>]+)((?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s+(?:([^\s=<>]+)\s*=\s*["'])?$/.exec(tag) ?? [];
  if (!element) return { typed, items: [] };
  if (!attribute) return { typed, items: attributeCompletions(tree, element, written, tagStart) };
  return {
    typed,
    items: Array.from(dtd?.attributeLists.get(element)?.byName.get(attribute)?.values ?? [], (label) => ({
      label,
      kind: 'value',
    })),
  };
}
