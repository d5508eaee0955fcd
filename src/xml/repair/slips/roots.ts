import { fix, guessed } from '../../diagnostics/diagnostic.ts';
import { Kind } from '../../syntax/tokens.ts';
import { insert, remove, replace, type Span } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { DOCUMENT, NodeKind } from '../../tree/node-table.ts';
import { LIKELY, type SlipRecogniser, SURE } from '../reading.ts';

/** Elements beside the root that were meant to be inside it. */
export const elementsOutsideRoot: SlipRecogniser = function* ({ tree, errors, text }) {
  const error = errors.find(({ code }) => code === 'multiple-roots');
  if (!error) return;
  const { nodes, tokens } = tree;
  const elementsIn = (parent: number) =>
    [...nodes.children(parent)].filter((node) => nodes.kind(node) === NodeKind.Element);
  const nameOf = (node: number) => tree.name(node).text;
  const tops = elementsIn(DOCUMENT);
  const indentOf = (node: number) =>
    /[ \t]*$/.exec(text.slice(Math.max(0, tree.span(node).start - 200), tree.span(node).start))![0].length;
  for (const root of tops.length > 1 ? [tops[0], tops.at(-1)!] : []) {
    const [name, others, children] = [nameOf(root), tops.filter((node) => node !== root), elementsIn(root)];
    if (others.some((node) => nameOf(node) === name)) return;
    const kinds = new Set(children.map(nameOf));
    const belong = others.every((node) => kinds.has(nameOf(node)) || indentOf(node) > indentOf(root));
    const { start, end } = tree.span(root);
    const isFirst = root === tops[0];
    const declaresPrefixes = (node: number) =>
      /\sxmlns/.test(text.slice(tree.span(node).start, tree.firstSpan(node).end));
    const isHolder = (declaresPrefixes(root) || (isFirst && children.length > 0)) && !others.some(declaresPrefixes);
    if (!belong && !isHolder) continue;
    const lineEnd = /\r\n|[\r\n]/.exec(text.slice(start, tree.span(tops.at(-1)!).end))?.[0] ?? '';
    const tag = isFirst ? { start: tokens.starts[nodes.endToken(root) - 1], end } : tree.firstSpan(root);
    const written = text.slice(tag.start, tag.end);
    const [first, last] = [tree.span(tops[0]).start, tree.span(tops.at(-1)!).end];
    const opened = written.endsWith('/>') ? replace(end - 2, end, '>') : remove(tag.start, tag.end);
    if (isFirst ? !written.endsWith('/>') && !nodes.hasEndTag(root) : children.length === 0) continue;
    const edits = isFirst ? [opened, insert(last, `${lineEnd}</${name}>`)] : [insert(first, written + lineEnd), opened];
    const stray = tree.firstSpan(others[0]);
    yield {
      code: 'multiple-roots',
      ...stray,
      message: `${quoted(`<${nameOf(others[0])}>`)} stands ${isFirst ? 'after the end' : 'before the start'} of the root element ${quoted(`<${name}>`)}, which must hold all the others.`,
      fixes: guessed([fix(`Take it into <${name}>`, ...edits)], !belong),
      price: belong ? SURE : LIKELY + Number(!isFirst) / 10,
    };
  }
};

/** The root's end tag, more than once: a program has appended to a finished file, or an editor has closed the tag at once. */
export const earlyEndsOfRoot: SlipRecogniser = function* ({ tree, text }) {
  const { tokens } = tree;
  const root = tree.reading.topLevel.root?.name;
  if (!root) return;
  const ends: Span[] = [];
  let starts = 0;
  for (let row = 0; row < tokens.count; row++) {
    if (tokens.names[row] !== root.id) continue;
    if (tokens.kind(row) === Kind.EndTag) ends.push({ start: tokens.starts[row], end: tokens.starts[row + 1] });
    else if (tokens.kind(row) === Kind.StartTag) starts++;
  }
  const early = ends.slice(0, -1);
  const isEarly = ({ start, end }: Span) =>
    /^\s*<[\p{L}_]/u.test(text.slice(end, end + 200)) || /\n[ \t].*$/.test(text.slice(Math.max(0, start - 200), start));
  if (starts !== 1 || early.length === 0 || !early.every(isEarly)) return;
  const edits = early.map(({ start, end }) => remove(start, end));
  const more = early.length > 1 ? ` It happens ${early.length} times.` : '';
  yield {
    code: 'stray-end-tag',
    ...early[0],
    message: `${quoted(`</${root.text}>`)} ends the root element too early: more follows, and the same end tag again.${more}`,
    fixes: [{ title: `Remove the early </${root.text}>`, edits }],
    price: SURE / 2,
  };
};
