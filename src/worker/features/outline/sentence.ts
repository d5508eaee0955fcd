/** Mixed content, read as one sentence. The outline and the diagram both show it so. */
import { clipped } from '../../../xml/text/characters.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { isLeaf } from '../selection/pointing.ts';
import { isTextRow } from '../selection/subject.ts';

/** An element with more nodes inside than this is a structure, whatever text it has. */
const MOST_NODES = 1000;
/** How many characters are kept before the part that must be seen. */
const LEAD = 16;
/** Two words, or a script that is written without spaces. */
const SEVERAL_WORDS = /\S +\S|[\u2e80-\ud7ff]/;

/** Whether an element holds text with markup in it. A stray word among elements on lines of their own is no sentence. */
export function isSentence(tree: Tree, node: number): boolean {
  const { nodes } = tree;
  const end = nodes.after(node);
  if (nodes.kind(node) !== NodeKind.Element || end - node > MOST_NODES || isLeaf(tree, node)) return false;
  const isWords = (child: number) => isTextRow(tree, child) && nodes.kind(child) !== NodeKind.Whitespace;
  const children = [...nodes.children(node)];
  if (!children.some(isWords)) return false;
  // A line break parts a word from an element, as it does while a new tag is typed. It does not part several words from one.
  const joins = (child: number | undefined, lineBreak: RegExp) => {
    if (child === undefined || !isTextRow(tree, child)) return false;
    if (!isWords(child)) return !tree.holdsLineBreak(child);
    const text = tree.raw(child);
    return text.length > 400 || !lineBreak.test(text) || SEVERAL_WORDS.test(text);
  };
  let balance = 0;
  for (const [index, child] of children.entries())
    if (nodes.kind(child) === NodeKind.Element)
      balance += joins(children[index - 1], /\n\s*$/) || joins(children[index + 1], /^\s*\n/) ? 1 : -1;
  return balance >= 0;
}

/** A sentence without its markup and its layout. It is longer than `length`, by an ellipsis, only if it was cut. */
export function wordsOf(tree: Tree, sentence: number, length: number): string {
  const words = tree.value(sentence).replace(/[ \t\r\n]+/g, ' ');
  return clipped(words.replace(/^ | $/g, ''), length);
}

export interface Phrase {
  /** `name` starts an inline element, `aside` is a comment or an instruction, and `gap` is what was cut off. */
  readonly kind: 'text' | 'name' | 'aside' | 'gap';
  readonly text: string;
  readonly node: number;
  /** The innermost inline element that it is part of. */
  readonly inline: number | undefined;
}

function phraseOf(tree: Tree, sentence: number, node: number, length: number): Phrase {
  const { nodes } = tree;
  const kind = nodes.kind(node);
  if (kind === NodeKind.Element) return { kind: 'name', text: clipped(tree.name(node).local, 40), node, inline: node };
  const inline = nodes.parent(node) === sentence ? undefined : nodes.parent(node);
  // Indentation may be most of a text, so more is read than will be shown.
  const text = tree.isCharacterData(node) ? tree.value(node, length * 8) : clipped(tree.raw(node), 40);
  const spaced = clipped(text, length * 8).replace(/[ \t\r\n]+/g, ' ');
  return { kind: isTextRow(tree, node) ? 'text' : 'aside', text: spaced, node, inline };
}

/** About `length` characters of a sentence. If the node `wanted` lies more than `reach` characters in, they start just before it. */
export function phrasesOf(
  tree: Tree,
  sentence: number,
  { length, wanted = -1, reach }: { length: number; wanted: number | undefined; reach: number },
  isShown: (node: number) => boolean,
): Phrase[] {
  const end = tree.nodes.after(sentence);
  const gap: Phrase = { kind: 'gap', text: '…', node: sentence, inline: undefined };
  let phrases: Phrase[] = [];
  let used = 0;
  for (let node = sentence + 1; node < end; node++) {
    if (node === wanted && used > reach) {
      const last = phrases.at(-1)!;
      const lead = last.text.length > LEAD ? last.text.slice(-LEAD).replace(/^\S* |^[\udc00-\udfff]/, '') : last.text;
      [phrases, used] = [[gap, { ...last, text: lead }], lead.length];
    }
    const isOnTheWay = node < wanted && wanted < end;
    if (used >= length && !isOnTheWay && node !== wanted) return [...phrases, gap];
    const phrase = phraseOf(tree, sentence, node, length);
    if (phrase.kind === 'aside' && !isShown(node)) continue;
    const previous = phrases.at(-1);
    let text = !previous || previous.text.endsWith(' ') ? phrase.text.replace(/^ /, '') : phrase.text;
    if (node === end - 1) text = text.replace(/ $/, '');
    if (!text) continue;
    if (!isOnTheWay && text.length > length) return [...phrases, { ...phrase, text: clipped(text, length) }];
    phrases.push({ ...phrase, text });
    used += text.length;
  }
  return phrases;
}
