/** Where each key leads among the diagram's cells. */
import type { Card, CardCell } from '../../../protocol/questions/diagram.ts';
import type { Move } from '../../../protocol/questions/outline.ts';

export interface Spot {
  readonly card: Card;
  readonly cell: CardCell;
}

/** Go to a cell or, with `presses`, do what a click on it does. */
export interface DiagramStep extends Spot {
  readonly presses?: boolean;
}

export const spotsOf = (cards: readonly Card[]): Spot[] =>
  cards.flatMap((card) => card.cells.map((cell) => ({ card, cell })));

export const headingOf = (card: Card): Spot => ({ card, cell: card.cells.find(({ kind }) => kind === 'heading')! });

function linesOf(spots: readonly Spot[]): Spot[][] {
  const lines: Spot[][] = [];
  for (const spot of spots) {
    const last = lines.at(-1)?.[0];
    if (last?.card === spot.card && last.cell.line === spot.cell.line) lines.at(-1)!.push(spot);
    else lines.push([spot]);
  }
  return lines;
}

/** In a table, the cell of the same column. Anywhere else, the first. */
function below(from: Spot, line: readonly Spot[]): Spot {
  const isAligned = ({ card, cell }: Spot) => card === from.card && cell.boxes[0].x === from.cell.boxes[0].x;
  return line.find(isAligned) ?? line[0];
}

export function stepInDiagram(cards: readonly Card[], id: string | undefined, move: Move): DiagramStep | undefined {
  const spots = spotsOf(cards);
  const index = spots.findIndex(({ cell }) => cell.id === id);
  if (typeof move === 'object') {
    const starts = ({ cell }: Spot) =>
      cell.kind !== 'note' &&
      cell.name
        .replace(/^@|^[^\s:]+:/, '')
        .toLowerCase()
        .startsWith(move.letter);
    return spots.slice(index + 1).find(starts) ?? spots.find(starts);
  }
  if (index < 0) return cards.length > 0 ? headingOf(cards[0]) : undefined;
  const from = spots[index];
  const lines = linesOf(spots);
  const at = lines.findIndex((each) => each.includes(from));
  if (typeof move === 'number') return below(from, lines[Math.max(0, Math.min(lines.length - 1, at + move))]);

  // The keys that open and close act on a line's handle from anywhere in it, so the handle is no stop along it.
  const handle = lines[at].find(({ cell }) => cell.isOpen !== undefined);
  const line = lines[at].filter((spot) => spot !== handle || spot === from || spot.cell.kind !== 'note');
  const beside = (by: number) => line[line.indexOf(from) + by] as Spot | undefined;
  const pressed = (spot: Spot | undefined) => spot && { ...spot, presses: true };
  switch (move) {
    case 'toggle':
      return pressed(from.cell.fold || from.cell.goesTo ? from : handle);
    case 'next-attribute':
      return spots[index + 1];
    case 'previous-attribute':
      return spots[index - 1];
    case 'right': {
      if (beside(1)) return beside(1);
      if (handle?.cell.isOpen === false) return pressed(handle);
      const opened = cards.find((card) => card.id === handle?.cell.opens);
      return opened ? headingOf(opened) : from.cell.kind === 'heading' ? lines.at(at + 1)?.[0] : undefined;
    }
    case 'left': {
      if (beside(-1)) return beside(-1);
      if (handle?.cell.isOpen) return pressed(handle);
      return headingOf(from.card);
    }
  }
}
