/** Chooses how much to open from the room: level by level, as long as the picture still fits at a readable size. */
import type { Fold, FoldKind, Room } from '../../../protocol/questions/diagram.ts';
import type { Task } from '../../../xml/tree/tree.ts';
import { cardIdOf, type CardSheet, type Drawing, foldOf } from './card-sheet.ts';
import type { Contents, Entry } from './contents.ts';
import { type CardLayout, layOut, makeCard, spaceIn, type Top } from './layout.ts';

/** The value of each fold that the plan has decided, by `planKey`. */
export type OpeningPlan = ReadonlyMap<string, number>;

export const planKey = (kind: FoldKind, node: number): string => `${kind}-${node}`;

/** A card starts with the first number of rows if they fit, and may grow to the second. */
const [FIRST_ROWS, MOST_ROWS] = [3, 18];
const MOST_TRIALS = 300;

/** Tries one change after another, and keeps those after which the picture fits. */
class Planner {
  plan = new Map<string, number>();
  layout: CardLayout;
  private rowsOfNewCard = FIRST_ROWS;
  private trials = 0;
  private readonly refused = new Set<string>();
  /** A trial changes one card, so the others are kept from the trial before. */
  private made = new Map<string, { widths: string; sheet: CardSheet }>();

  constructor(
    private readonly contents: Contents,
    private readonly top: Top,
    private readonly room: Room,
  ) {
    this.layout = this.draw();
    while (this.layout.height > spaceIn(room).height && this.rowsOfNewCard > 1) {
      this.rowsOfNewCard--;
      this.made.clear();
      this.layout = this.draw();
    }
    this.keep(this.layout);
  }

  private draw(): CardLayout {
    const { contents, plan, made, room } = this;
    const drawing: Drawing = {
      contents,
      isTouch: room.isTouch,
      target: undefined,
      isOpen: (kind, node) => plan.has(planKey(kind, node)),
      limit: (kind, node) => ({ count: plan.get(planKey(kind, node)) ?? this.rowsOfNewCard, isChosen: false }),
    };
    return layOut(this.top, room, (order) => {
      const [id, widths] = [cardIdOf(order.entry), `${order.columns} ${order.tableColumns}`];
      if (made.get(id)?.widths !== widths) made.set(id, { widths, sheet: makeCard(drawing, order) });
      return made.get(id)!.sheet;
    });
  }

  private keep(layout: CardLayout): void {
    this.layout = layout;
    for (const { length } of layout.placed.map(({ sheet }) => sheet))
      this.plan.set(planKey(length.kind, length.node), length.value);
  }

  /** `card` is the one that the fold is made in. */
  attempt(card: string, { kind, node, value }: Fold, rowsOfNewCard = FIRST_ROWS): boolean {
    const { plan, made, layout } = this;
    const trialKey = `${planKey(kind, node)} ${rowsOfNewCard}`;
    if (this.refused.has(trialKey) || this.trials++ >= MOST_TRIALS) return false;
    this.rowsOfNewCard = rowsOfNewCard;
    this.plan = new Map(plan).set(planKey(kind, node), value);
    this.made = new Map(made);
    this.made.delete(card);
    const [trial, space] = [this.draw(), spaceIn(this.room)];
    const fits =
      trial.width <= Math.max(space.width, layout.width) && trial.height <= Math.max(space.height, layout.height);
    if (fits) this.keep(trial);
    else {
      [this.plan, this.made] = [plan, made];
      this.refused.add(trialKey);
    }
    return fits;
  }
}

export function* planOpening(contents: Contents, top: Top, room: Room): Task<OpeningPlan> {
  const planner = new Planner(contents, top, room);
  const sizeOf = (entry: Entry) => contents.rangeOf(entry).to - contents.rangeOf(entry).from;
  for (let hasChanged = true; hasChanged;) {
    const before = planner.layout;
    for (const { sheet, children } of before.placed.toSorted((a, b) => a.level - b.level)) {
      const { id, length } = sheet;
      // What is most of the document, as a message's body is, comes before the rest, even with fewer rows.
      const main = sheet.closed.find((entry) => sizeOf(entry) > sizeOf(top.node) / 2);
      if (main) [FIRST_ROWS, 2, 1].some((rows) => planner.attempt(id, foldOf(main, 1), rows));
      if (sheet.hasMoreRows && length.value < MOST_ROWS) planner.attempt(id, { ...length, value: length.value + 1 });
      // One open record shows what a table's others are like.
      for (const entry of sheet.isTable ? sheet.closed.slice(0, children.length > 0 ? 0 : 1) : sheet.closed)
        if (entry !== main) planner.attempt(id, foldOf(entry, 1));
      yield;
    }
    hasChanged = planner.layout !== before;
  }
  return planner.plan;
}
