/** What the row of each kind of node says. */
import type { TagAttribute } from '../../../xml/parse/values.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import { attributePointer } from '../outline/outline-rows.ts';
import { phrasesOf } from '../outline/sentence.ts';
import type { Row, Words } from './card-rows.ts';
import { cardIdOf, type CellContent, type Drawing, foldOf, headingName } from './card-sheet.ts';
import type { Contents, Entry } from './contents.ts';
import { columnsOf, oneLine, visible } from './measure.ts';

export const spoken = (...words: string[]): string => clipped(words.filter(Boolean).join(' '), 300);

export function attributeRow(contents: Contents, node: number, attribute: TagAttribute, indent = 0): Row {
  const { name } = attribute;
  const isDeclaration = contents.tree.reading.namespaces && name.declares !== undefined;
  const [key, value] = [`${isDeclaration ? '' : '@'}${visible(clipped(name.text))}`, oneLine(attribute.value)];
  return {
    indent,
    key: { text: key, colour: isDeclaration ? contents.hueOf(attribute.value) : 'name' },
    value: value ? { text: value, colour: isDeclaration ? 'faint' : 'text' } : { text: '""', colour: 'faint' },
    lines: 1,
    content: {
      key: `${node}-${attribute.field < 0 ? `default-${name.id}` : attribute.field}`,
      name: spoken(key, value),
      pointer: attributePointer(contents.tree, node, attribute),
      claims: [{ node, attribute: name.text }],
    },
  };
}

export function sentenceOf({ contents, target }: Drawing, node: number, length: number): Words[] {
  const { tree } = contents;
  // Lines break early and a key takes part of the first, so only the start of `length` is sure to be drawn.
  const phrases = phrasesOf(tree, node, { length, wanted: target?.node, reach: length / 5 }, contents.isShown);
  const contentOf = (inline: number, name: string): CellContent => ({
    key: `${inline}`,
    name: spoken(name, contents.value(inline)),
    pointer: contents.pointer(inline),
    claims: [contents.rangeOf(inline)],
  });
  return phrases.flatMap(({ kind, text, node: own, inline }, index): Words[] => {
    if (kind === 'aside') return [{ text: visible(text), colour: 'comment', content: contentOf(own, '') }];
    if (inline === undefined) return [{ text: visible(text), colour: 'text' }];
    // An element is marked by its words. Only one that starts with none needs its name.
    const next = phrases.at(index + 1);
    if (kind === 'name' && next?.kind === 'text' && next.inline === inline && next.text !== ' ') return [];
    const content = contentOf(inline, contents.name(inline));
    return [{ text: visible(kind === 'name' ? `‹${text}›` : text), colour: contents.colour(inline), content }];
  });
}

const closed = (entry: Entry) => ({ fold: foldOf(entry, 1), isOpen: false, opens: cardIdOf(entry) });

/** The row of the last element of a chain, which holds only text, and below it those of its attributes. */
export function fieldRows(drawing: Drawing, chain: readonly number[], columns: number): Row[] {
  const { contents } = drawing;
  const node = chain.at(-1)!;
  const { content, ...key } = headingName(contents, node);
  const text = contents.value(node);
  const path = chain.slice(0, -1).map((each) => headingName(contents, each));
  const named = { ...content, name: spoken(key.text, text) };
  const row: Row = contents.isSentence(node)
    ? {
        path,
        key,
        lines: 3,
        sentence: sentenceOf(drawing, node, 3 * columns),
        content: { ...named, ...closed(chain[0]), opensByHandle: true },
      }
    : { path, key, lines: 3, value: { text, colour: 'text' }, content: named };
  const attributes = [...contents.attributes(node), ...contents.declarations(node)];
  // An empty element's line has room for its one attribute.
  if (!text && attributes.length === 1 && chain.length === 1 && !row.sentence && columnsOf(key.text) < columns / 2)
    return [{ ...attributeRow(contents, node, attributes[0]), path: [{ ...key, content }] }];
  return [row, ...attributes.map((attribute) => attributeRow(contents, node, attribute, 2))];
}

/** Stands for a card that is closed, and says how much is in it. */
export function branchRow(contents: Contents, entry: Entry): Row {
  const isRun = typeof entry !== 'number';
  const { content, ...key } = headingName(contents, isRun ? entry.records[0] : entry);
  const note = isRun ? `× ${grouped(entry.records.length)}` : grouped(contents.size(contents.chainFrom(entry).at(-1)!));
  return {
    key,
    note,
    content: {
      key: content.key,
      name: isRun ? `${key.text} ${note}` : `${key.text}, ${note} inside`,
      pointer: isRun ? undefined : content.pointer,
      claims: [contents.rangeOf(entry)],
      ...closed(entry),
    },
  };
}

/** For a node that is no element. */
export function otherRow(contents: Contents, node: number): Row {
  const { tree } = contents;
  const isText = tree.isCharacterData(node);
  const text = (isText ? contents.value(node) : oneLine(tree.raw(node))) || '␣';
  const colour = isText ? 'text' : tree.nodes.kind(node) === NodeKind.Reference ? 'entity' : 'comment';
  return {
    value: { text, colour },
    lines: isText ? 3 : 1,
    content: { key: `${node}`, name: spoken(text), pointer: contents.pointer(node), claims: [contents.rangeOf(node)] },
  };
}
