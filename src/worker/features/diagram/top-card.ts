/** Where the picture starts, and the caption that says what lies outside it. */
import { counted } from '../../../xml/text/wording.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import { isTextRow } from '../selection/subject.ts';
import type { Target } from './claims.ts';
import type { Contents } from './contents.ts';
import type { Top } from './layout.ts';

/** For a target deeper than the first number of levels, the picture starts the second number above it. */
const [MOST_LEVELS, LEVELS_KEPT] = [24, 8];

function outsideText({ tree }: Contents, outside: readonly number[]): string {
  const count = (kind: NodeKind) => outside.filter((node) => tree.nodes.kind(node) === kind).length;
  const [comments, instructions] = [count(NodeKind.Comment), count(NodeKind.Instruction)];
  const parts = [
    count(NodeKind.Declaration) > 0 && 'declaration',
    count(NodeKind.Doctype) > 0 && 'DOCTYPE',
    comments > 0 && counted(comments, 'comment'),
    instructions > 0 && counted(instructions, 'instruction'),
  ];
  return parts.filter(Boolean).join(', ');
}

/** Undefined if there is nothing to draw. */
export function topOf(contents: Contents, target: Target | undefined, showsDocument: boolean): Top | undefined {
  const { tree } = contents;
  const everything = [contents.rangeOf(DOCUMENT)];
  const lineage = tree.nodes.lineage(target?.node ?? DOCUMENT);
  if (lineage.length > MOST_LEVELS) {
    const text = `${counted(lineage.length - LEVELS_KEPT, 'level')} above`;
    const goesTo = contents.pointer(lineage.at(-LEVELS_KEPT - 1)!);
    return { node: lineage.at(-LEVELS_KEPT)!, caption: { key: 'above', text, name: text, goesTo, claims: everything } };
  }
  const all = contents.children(DOCUMENT).filter((node) => tree.nodes.kind(node) !== NodeKind.Whitespace);
  const body = all.filter((node) => contents.isElement(node) || isTextRow(tree, node));
  if (all.length === 0) return undefined;
  if (body.length !== 1 || !contents.isElement(body[0])) return { node: DOCUMENT };
  if (all.length === 1) return { node: body[0] };
  const fold = { kind: 'document', node: DOCUMENT, value: Number(!showsDocument) } as const;
  const name = showsDocument ? 'Start at the root' : `Outside the root: ${outsideText(contents, all)}`;
  const text = showsDocument ? name : `+ ${outsideText(contents, all)}`;
  return {
    node: showsDocument ? DOCUMENT : body[0],
    caption: { key: 'outside', text, name, fold, claims: everything },
  };
}
