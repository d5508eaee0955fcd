import type { Pointer } from '../../../protocol/pointer.ts';
import type { Part } from '../../../protocol/questions/outline.ts';
import type { Colour } from '../../../protocol/rows.ts';
import { fileNameIn } from '../../../workspace/paths.ts';
import { attributeTypeText, type DtdItem, referenceTo } from '../../../xml/dtd/declarations.ts';
import type { TagAttribute } from '../../../xml/parse/values.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { isLeaf } from '../selection/pointing.ts';
import { phrasesOf } from './sentence.ts';

const MOST_ATTRIBUTES = 12;
const oneLine = (text: string) => clipped(text.slice(0, 400).replace(/[ \t\n]+/g, ' '), 140);

function declarationParts(item: DtdItem): Part[] {
  const words = (keyword: string, name: string, ...rest: (string | undefined)[]): Part[] => [
    { text: keyword, colour: 'faint' },
    { text: name, colour: item.kind === 'entity' ? 'entity' : 'tag' },
    { text: oneLine(rest.filter((word) => word !== undefined).join(' ')), colour: 'value' },
  ];
  switch (item.kind) {
    case 'comment':
      return [{ text: oneLine(item.text), colour: 'comment' }];
    case 'instruction':
      return words('pi', item.name, item.data);
    case 'element':
      return words('element', item.name, item.specification);
    case 'attribute':
      return words(
        'attribute',
        `${item.element}/@${item.name}`,
        attributeTypeText(item),
        item.mode,
        item.value && `"${item.value}"`,
      );
    case 'entity':
      return words('entity', referenceTo(item), item.value ?? item.systemId, item.notation);
    case 'notation':
      return words('notation', item.name, item.publicId, item.systemId);
  }
}

function originOf(tree: Tree, node: number): string | undefined {
  const file = tree.includedFrom(node)?.source;
  if (file) return file === tree.source ? 'In place of an include' : `Included from ${fileNameIn(file.uri)}`;
  const { entity } = tree.nodes.context(node).expansion;
  return entity && `From ${referenceTo(entity)}`;
}

function textPart(tree: Tree, node: number): Part {
  const kind = tree.nodes.kind(node);
  if (kind === NodeKind.Reference) return { text: clipped(tree.raw(node)), colour: 'entity' };
  const origin = originOf(tree, node);
  const colour: Colour = origin ? 'entity' : kind === NodeKind.Cdata ? 'cdata' : 'text';
  return { text: oneLine(tree.value(node, 400)), colour, origin };
}

export const declaresNamespace = (tree: Tree, { name }: TagAttribute) =>
  tree.reading.namespaces && name.declares !== undefined;

export function attributePointer(tree: Tree, node: number, { name, field }: TagAttribute): Pointer {
  const { start, end } = tree.attributeSpan(node, field) ?? tree.firstSpan(node);
  return { start, end, node, attribute: name.text };
}

/** An element's attributes as its row lists them, with the namespace declarations last. */
export function attributesInRow(tree: Tree, node: number): TagAttribute[] {
  return tree
    .attributes(node)
    .toSorted((a, b) => Number(declaresNamespace(tree, a)) - Number(declaresNamespace(tree, b)));
}

function attributeParts(tree: Tree, node: number, attribute: TagAttribute): Part[] {
  const { name, value, field } = attribute;
  const shared = {
    origin: field < 0 ? 'A default from the DTD' : undefined,
    pointer: attributePointer(tree, node, attribute),
  };
  if (declaresNamespace(tree, attribute)) {
    const text = `${name.declares && `${name.declares} = `}${clipped(value, 80) || 'no namespace'}`;
    return [{ text, colour: 'value', badge: 'namespace', ...shared }];
  }
  return [
    { text: clipped(name.text), colour: 'name', ...shared },
    { text: `="${clipped(value, 60)}"`, colour: 'value', joined: true, ...shared },
  ];
}

/** Names the file on the first element from it, so that the seams of a document can be seen without pointing at them. */
function fileBadge(tree: Tree, node: number): Part[] {
  const file = tree.includedFrom(node)?.source;
  if (!file || file === (tree.includedFrom(tree.nodes.parent(node))?.source ?? tree.source)) return [];
  const text = file === tree.source ? 'included' : `from ${clipped(fileNameIn(file.uri), 60)}`;
  return [{ text, colour: 'faint', origin: originOf(tree, node) }];
}

function elementParts(tree: Tree, node: number): Part[] {
  const { prefix, localName } = tree.expandedName(node);
  const parts: Part[] = prefix ? [{ text: prefix, colour: 'entity', badge: 'prefix' }] : [];
  parts.push({ text: clipped(localName), colour: 'tag', origin: originOf(tree, node) });
  const attributes = attributesInRow(tree, node);
  const shown = attributes.slice(0, MOST_ATTRIBUTES);
  parts.push(...shown.flatMap((attribute) => attributeParts(tree, node, attribute)));
  if (attributes.length > shown.length)
    parts.push({ text: `+${attributes.length - shown.length} more`, colour: 'faint' });
  parts.push(...fileBadge(tree, node));
  if (!isLeaf(tree, node)) return parts;
  return [
    ...parts,
    ...Array.from(tree.nodes.children(node), (child) => ({
      ...textPart(tree, child),
      joined: child > node + 1,
      isText: true,
    })),
  ];
}

/** How many characters of a sentence a row has. */
const SENTENCE = 280;

/** The words of mixed content, which follow its element's name. They start near `wanted` if that is far in. */
export function sentenceParts(
  tree: Tree,
  sentence: number,
  wanted: number | undefined,
  isShown: (node: number) => boolean,
): Part[] {
  return phrasesOf(tree, sentence, { length: SENTENCE, wanted, reach: SENTENCE * 0.6 }, isShown).map(
    ({ kind, text, node, inline }, index) => {
      const own = kind === 'aside' ? node : inline;
      const origin = kind === 'gap' ? undefined : originOf(tree, node);
      const isUnread = tree.nodes.kind(node) === NodeKind.Reference;
      const colours = {
        name: 'tag',
        aside: 'comment',
        gap: 'faint',
        text: origin || isUnread ? 'entity' : 'text',
      } as const;
      const phrase = {
        node,
        isName: kind === 'name',
        inline: own === undefined ? undefined : { ...tree.span(own), node: own },
      };
      return { text, colour: colours[kind], origin, joined: index > 0, phrase };
    },
  );
}

/** What a node's row in the outline says. */
export function partsOf(tree: Tree, node: number): Part[] {
  switch (tree.nodes.kind(node)) {
    case NodeKind.Element:
      return elementParts(tree, node);
    case NodeKind.Comment:
      return [
        { text: oneLine(tree.value(node)).trim() || 'empty comment', colour: 'comment', origin: originOf(tree, node) },
      ];
    case NodeKind.Instruction:
      return [
        { text: `?${tree.name(node).text}`, colour: 'meta', origin: originOf(tree, node) },
        { text: oneLine(tree.value(node)), colour: 'faint' },
      ];
    case NodeKind.Declaration:
      return [{ text: oneLine(tree.raw(node).replace(/^<|\??>$/g, '')), colour: 'faint' }];
    case NodeKind.Doctype:
      return [
        { text: 'DOCTYPE', colour: 'faint' },
        { text: clipped(tree.reading.dtd!.name), colour: 'meta' },
        { text: clipped(tree.reading.dtd!.id.systemId ?? ''), colour: 'faint' },
      ];
    case NodeKind.DtdItem:
      return declarationParts(tree.dtdItem(node));
    case NodeKind.Whitespace:
      return [
        {
          text: clipped(tree.value(node, 60), 60).replaceAll(' ', '·').replaceAll('\t', '→').replaceAll('\n', '↵'),
          colour: 'faint',
        },
      ];
    default:
      return [textPart(tree, node)];
  }
}
