/** Makes the open cards and places them: from left to right where there is room, and else one below the other. */
import { type Card, READABLE_SCALE, type Room } from '../../../protocol/questions/diagram.ts';
import { DOCUMENT } from '../../../xml/tree/node-table.ts';
import { type Branch, type CardOrder, type CardSheet, type Drawing, headingName, PADDING } from './card-sheet.ts';
import { elementCard } from './element-card.ts';
import { COLUMN } from './measure.ts';
import { tableCard } from './table-card.ts';

/** A narrower room has no space for two cards side by side. */
const SIDE_BY_SIDE = 600;
const [LINK, GAP, INDENT, STACKED_GAP] = [44, 16, 16, 10];
/** In columns. */
const [NARROW_CARD, WIDE_CARD, WIDE_TABLE, WIDE_STACKED] = [26, 42, 96, 68];

export type Top = Pick<CardOrder, 'caption'> & { readonly node: number };

export interface Placed {
  readonly sheet: CardSheet;
  readonly branch: Branch;
  readonly parent: Placed | undefined;
  readonly children: Placed[];
  readonly level: number;
  readonly x: number;
  y: number;
}

export interface CardLayout {
  /** In reading order. */
  readonly placed: readonly Placed[];
  readonly width: number;
  readonly height: number;
}

const isStacked = (room: Room) => room.width < SIDE_BY_SIDE;
/** A taller stack of cards is drawn at full size. In a low room every row counts. */
const isLow = (room: Room) => room.height < 400;

/** How large a picture may be, if it is to fit and be readable. */
export function spaceIn(room: Room): { width: number; height: number } {
  const scale = isStacked(room) && !isLow(room) ? 1 : READABLE_SCALE;
  return { width: room.width / scale, height: room.height / scale };
}

export function makeCard(drawing: Drawing, order: CardOrder): CardSheet {
  const { contents } = drawing;
  const { entry } = order;
  if (typeof entry !== 'number') return tableCard(drawing, order, [], [], entry);
  if (entry === DOCUMENT) {
    const content = { key: 'document', name: 'document', claims: [contents.rangeOf(DOCUMENT)] };
    return elementCard(drawing, order, [DOCUMENT], [{ text: 'document', colour: 'meta', content }]);
  }
  const chain = contents.chainFrom(entry);
  // A plain value reads better as a row under the heading than as the heading's last name.
  const last = chain.at(-1)!;
  if (chain.length > 1 && contents.isField(last) && !contents.isSentence(last) && contents.attributeCount(last) === 0)
    chain.pop();
  const names = chain.map((node) => headingName(contents, node));
  const only = contents.onlyEntry(chain.at(-1)!);
  return typeof only === 'object'
    ? tableCard(drawing, order, chain, names, only)
    : elementCard(drawing, order, chain, names);
}

function widthsAt(room: Room, x: number): Pick<CardOrder, 'columns' | 'tableColumns' | 'isStretched'> {
  const columnsIn = (width: number) => Math.floor((width - 2 * PADDING - 1) / COLUMN);
  const left = columnsIn(spaceIn(room).width - x);
  if (isStacked(room)) {
    const columns = Math.max(NARROW_CARD, Math.min(WIDE_STACKED, left));
    return { columns, tableColumns: columns, isStretched: true };
  }
  // A card that lies beyond the room will be panned to, and then has most of it.
  const free = left < NARROW_CARD ? columnsIn(room.width * 0.75) : left;
  const share = x === 0 ? columnsIn((spaceIn(room).width - LINK) / 2) : free;
  return { columns: Math.min(WIDE_CARD, share), tableColumns: Math.min(WIDE_TABLE, free), isStretched: false };
}

function placeStacked(placed: readonly Placed[]): void {
  let y = 0;
  for (const card of placed) {
    card.y = y;
    y += card.sheet.height + STACKED_GAP;
  }
}

/** Gives each card and all that hangs from it a band of its own, so that no link crosses a card. */
function placeSideBySide(placed: readonly Placed[]): void {
  const bands = new Map<Placed, { height: number; own: number; offset: number }>();
  for (const card of placed.toReversed()) {
    const { sheet, children } = card;
    const ports: number[] = [];
    let bottom = -GAP;
    for (const child of children) {
      const band = bands.get(child)!;
      const port = band.own + child.sheet.port;
      band.offset = Math.max(bottom + GAP, (child.branch.y ?? sheet.port) - port);
      bottom = band.offset + band.height;
      ports.push(band.offset + port);
    }
    const from = children.map(({ branch }) => branch.y ?? sheet.port);
    const middle = children.length > 0 ? (ports[0] + ports.at(-1)! - from[0] - from.at(-1)!) / 2 : 0;
    const own = Math.round(Math.max(0, Math.min(middle, bottom - sheet.height)));
    bands.set(card, { height: Math.max(bottom, own + sheet.height), own, offset: 0 });
  }
  for (const card of placed) {
    const { parent } = card;
    const { own, offset } = bands.get(card)!;
    card.y = (parent ? parent.y - bands.get(parent)!.own : 0) + offset + own;
  }
}

export function layOut(top: Top, room: Room, make: (order: CardOrder) => CardSheet): CardLayout {
  const place = (branch: Branch, parent: Placed | undefined): Placed => {
    const x = parent ? parent.x + (isStacked(room) ? INDENT : parent.sheet.width + LINK) : 0;
    const { entry, position } = branch;
    const sheet = make({
      entry,
      position,
      isTop: !parent,
      caption: parent ? undefined : top.caption,
      ...widthsAt(room, x),
    });
    return { sheet, branch, parent, children: [], level: (parent?.level ?? 0) + 1, x, y: 0 };
  };
  // Level by level, so that a limit on the number of cards cuts off the deepest.
  const queue = [place({ entry: top.node }, undefined)];
  for (const card of queue) {
    card.children.push(...card.sheet.branches.map((branch) => place(branch, card)));
    queue.push(...card.children);
  }
  const placed: Placed[] = [];
  for (const stack = [queue[0]]; stack.length > 0;) {
    placed.push(stack.pop()!);
    stack.push(...placed.at(-1)!.children.toReversed());
  }
  if (isStacked(room)) placeStacked(placed);
  else placeSideBySide(placed);
  return {
    placed,
    width: Math.max(...placed.map(({ x, sheet }) => x + sheet.width)),
    height: Math.max(...placed.map(({ y, sheet }) => y + sheet.height)),
  };
}

function linkTo({ x, y, sheet, branch }: Placed, parent: Placed, room: Room): string {
  const to = y + sheet.port;
  if (isStacked(room)) return `M${x - 9} ${parent.y + parent.sheet.height}V${to - 6}q0 6 6 6H${x}`;
  const from = parent.y + (branch.y ?? parent.sheet.port);
  return `M${x - LINK} ${from}C${x - LINK * 0.4} ${from} ${x - LINK * 0.6} ${to} ${x} ${to}`;
}

export function cardOf(card: Placed, room: Room): Card {
  const { x, y, level, parent } = card;
  const { id, width, height, colour, top, headingBottom, cells, labels, rules } = card.sheet;
  const link = parent && linkTo(card, parent, room);
  return {
    id,
    parent: parent?.sheet.id,
    level,
    x,
    y,
    width,
    height,
    colour,
    top,
    headingBottom,
    cells,
    labels,
    rules,
    link,
  };
}
