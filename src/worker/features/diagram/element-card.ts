import { lastAtMost } from '../../../xml/text/lines.ts';
import { counted } from '../../../xml/text/wording.ts';
import { DOCUMENT } from '../../../xml/tree/node-table.ts';
import { type Row, rowColumns, writeRow } from './card-rows.ts';
import {
  type CardOrder,
  CardSheet,
  type CellContent,
  type Drawing,
  foldOf,
  headingColumns,
  type HeadingName,
  lengthNotes,
  SEPARATOR,
} from './card-sheet.ts';
import { holds, OTHER_ATTRIBUTES } from './claims.ts';
import type { Contents, Entry } from './contents.ts';
import { columnsOf } from './measure.ts';
import { attributeRow, branchRow, fieldRows, otherRow, sentenceOf, spoken } from './node-rows.ts';

/** An element that holds only text gets a card of its own if it has more attributes than this. */
const MOST_ATTRIBUTES_OF_ROW = 2;
/** How far past the last row a card looks for branches, which matter more to the picture than further rows. */
const LOOK_AHEAD = 40;
const MOST_DECLARATIONS = 100;
const TEXT_LINES = 12;
const NARROWEST = 16;

/** The namespace declarations of a heading's elements. Several are folded into one row. */
export function declarationRows(drawing: Drawing, chain: readonly number[]): Row[] {
  const { contents, target } = drawing;
  const all = chain.flatMap((node) => contents.declarations(node).map((attribute) => ({ node, attribute })));
  const rowOf = ({ node, attribute }: (typeof all)[number]) => attributeRow(contents, node, attribute);
  if (all.length <= 1) return all.map(rowOf);
  const wanted = all.findIndex(
    ({ node, attribute }) => node === target?.node && attribute.name.text === target.attribute,
  );
  const isOpen = drawing.isOpen('namespaces', chain[0], wanted >= 0);
  const shown = isOpen ? all.filter((_, index) => index < MOST_DECLARATIONS || index === wanted) : [];
  const note = `${isOpen && shown.length < all.length ? `${shown.length} of ` : ''}${counted(all.length, 'namespace')}`;
  const content: CellContent = {
    key: 'namespaces',
    name: note,
    isOpen,
    fold: { kind: 'namespaces', node: chain[0], value: Number(!isOpen) },
    claims: all.map(({ node, attribute }) => ({ node, attribute: attribute.name.text })),
  };
  return [{ key: { text: 'xmlns', colour: 'faint' }, note, content }, ...shown.map(rowOf)];
}

/** The chain from an entry to its text, if it is simple enough to be a row. */
function chainOfRow(contents: Contents, entry: Entry, columns: number): number[] | undefined {
  if (typeof entry !== 'number') return undefined;
  const chain = contents.chainFrom(entry);
  const last = chain.at(-1)!;
  if (!contents.isField(last) || contents.attributeCount(last) > MOST_ATTRIBUTES_OF_ROW) return undefined;
  if (chain.length === 1) return chain;
  const isPlain = chain.slice(0, -1).every((node) => contents.attributeCount(node) === 0);
  return isPlain && columnsOf(chain.map(contents.name).join(SEPARATOR)) <= columns - 2 ? chain : undefined;
}

/** The first `limit` rows and somewhat more branches of an element, and whatever holds the target. */
function childRows(drawing: Drawing, node: number, limit: number, columns: number) {
  const { contents, target } = drawing;
  const entries = contents.entries(node);
  const near = target ? lastAtMost(entries.length, target.node, (index) => contents.rangeOf(entries[index]).from) : -1;
  const wanted = entries[near] !== undefined && holds(contents.rangeOf(entries[near]), target) ? near : -1;
  const indexes = Array.from({ length: Math.min(entries.length, limit + LOOK_AHEAD) }, (_, index) => index);
  if (wanted >= indexes.length) indexes.push(wanted);
  const found = { rows: [] as Row[], open: [] as Entry[], closed: [] as Entry[], shown: new Set<number>() };
  // The note that one more is left out would take that row's place.
  let [rowsLeft, branchesLeft] = entries.length <= limit + 1 ? [Infinity, Infinity] : [limit, 2 * limit];
  for (const index of indexes) {
    const entry = entries[index];
    const isOther = typeof entry === 'number' && !contents.isElement(entry);
    const chain = isOther ? undefined : chainOfRow(contents, entry, columns);
    const isBranch = !isOther && !chain;
    if ((isBranch ? branchesLeft-- : rowsLeft--) <= 0 && index !== wanted) continue;
    found.shown.add(index);
    const fold = foldOf(entry, 1);
    const needsOpening = isBranch && index === wanted && (target!.node !== entry || target!.attribute !== undefined);
    if (isOther) found.rows.push(otherRow(contents, entry));
    else if (isBranch ? drawing.isOpen(fold.kind, fold.node, needsOpening) : isOpenSentence(drawing, chain!))
      found.open.push(entry);
    else if (chain) found.rows.push(...fieldRows(drawing, chain, columns));
    else {
      found.rows.push(branchRow(contents, entry));
      found.closed.push(entry);
    }
  }
  const next = entries.find((_, index) => index > wanted && !found.shown.has(index));
  return { ...found, total: entries.length, next: next === undefined ? undefined : contents.rangeOf(next).from };
}

const isOpenSentence = (drawing: Drawing, chain: readonly number[]) =>
  drawing.contents.isSentence(chain.at(-1)!) && drawing.isOpen('card', chain[0], false, 'on request');

/** The row of an element's own text, in its own card. */
function textRows(drawing: Drawing, node: number, columns: number): Row[] {
  const { contents } = drawing;
  const text = contents.value(node);
  const content = { key: 'text', name: spoken(text), pointer: contents.pointer(node) };
  if (!contents.isSentence(node)) return text ? [{ content, lines: TEXT_LINES, value: { text, colour: 'text' } }] : [];
  const claims = [{ ...contents.rangeOf(node), from: node + 1 }];
  return [
    { content: { ...content, claims }, lines: TEXT_LINES, sentence: sentenceOf(drawing, node, TEXT_LINES * columns) },
  ];
}

/** The card of the last element of `chain`, or of the document. */
export function elementCard(
  drawing: Drawing,
  order: CardOrder,
  chain: readonly number[],
  names: HeadingName[],
): CardSheet {
  const { contents, target } = drawing;
  const node = chain.at(-1)!;
  const { count: limit, isChosen } = drawing.limit('rows', node);
  const attributes = contents.attributes(node);
  const isWanted = (name: string) => target?.node === node && target.attribute === name;
  const shownAttributes = attributes.filter(
    ({ name }, index) => index < limit || attributes.length === limit + 1 || isWanted(name.text),
  );
  const showsNodes = contents.isSentence(node) && drawing.isOpen('nodes', node, false, 'on request');
  const isText = node !== DOCUMENT && contents.isField(node) && !showsNodes;
  const children = isText ? undefined : childRows(drawing, node, limit, order.columns);
  const rows = [
    ...shownAttributes.map((attribute) => attributeRow(contents, node, attribute)),
    ...declarationRows(drawing, chain),
    ...(children?.rows ?? textRows(drawing, node, order.columns)),
  ];

  const total = attributes.length + (children?.total ?? 0);
  const hidden = total - shownAttributes.length - (children?.shown.size ?? 0);
  const fold = { kind: 'rows', node, value: limit } as const;
  const inside =
    children && children.shown.size < children.total ? [{ ...contents.rangeOf(node), from: node + 1 }] : [];
  const claims = [{ node, attribute: OTHER_ATTRIBUTES }, ...inside];
  const next = children?.next === undefined ? undefined : contents.pointer(children.next);
  const notes = lengthNotes(fold, { total, hidden, isChosen, next, claims });
  if (contents.isSentence(node)) {
    const name = showsNodes ? 'Show as a sentence' : 'Show as nodes';
    notes.push({ key: 'nodes', name, fold: { kind: 'nodes', node, value: Number(!showsNodes) } });
  }

  const note = order.position ? `#${order.position}` : '';
  const wanted = Math.max(
    NARROWEST,
    headingColumns(names, note, order.columns),
    ...rows.map((row) => rowColumns(row, order.columns)),
    ...[...notes, ...(order.caption ? [{ name: order.caption.text }] : [])].map(({ name }) => name.length),
  );
  const columns = order.isStretched ? order.columns : Math.min(order.columns, Math.ceil(wanted));
  const sheet = new CardSheet(order, columns, drawing.isTouch);
  sheet.heading(names, note);
  for (const row of rows) writeRow(sheet, row);
  sheet.footer(notes);
  sheet.branches.push(...(children?.open ?? []).map((entry) => ({ entry })));
  sheet.closed.push(...(children?.closed ?? []));
  sheet.length = fold;
  sheet.hasMoreRows = hidden > 0;
  return sheet;
}
