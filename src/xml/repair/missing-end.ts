import { EDGE, type Habits } from './habits.ts';
import { NOT_INDENTED, type TagOutline, TEXT } from './outline.ts';

/** Where an end tag is missing: `element` should have ended before the row `before`. */
export interface Gap {
  readonly element: number;
  readonly before: number;
  readonly isEmpty: boolean;
  /** Another place that fits nearly as well. */
  readonly rival?: Gap | undefined;
}

/** What one line's indentation counts for, against a surprise. */
const INDENT_WEIGHT = 6;
/** A place that is no more surprising than the best by this much is its rival. */
const CLOSE = 3;
const [MOST_CHILDREN, MOST_DESCENDANTS, FEW] = [4000, 500, 4];

/** Finds where an unclosed element was meant to end, by indentation and by the habits of the rest of the document. */
export class GapFinder {
  /** Children left to look at. Once it is spent, each element is judged by the first few, at the first few levels, which keeps the work linear. */
  private budget: number;

  constructor(
    private readonly outline: TagOutline,
    private readonly habits: Habits,
  ) {
    this.budget = 200_000 + outline.tokens.count * 2;
  }

  /**
   * `element` is open at `limit`, where it must be closed. The fault may lie with a descendant of the same name that
   * took its end tag, so those are tried too.
   */
  find(element: number, parent: number | undefined, limit: number): Gap {
    const { outline } = this;
    let best = { cost: Infinity, before: limit, isEmpty: false, link: 0 };
    let second = best;
    const chain = [{ row: element, parent, limit, above: -1, cost: 0 }];
    for (let link = 0; link < chain.length && link < (this.budget > 0 ? MOST_DESCENDANTS : FEW); link++) {
      const { row, cost: inherited } = chain[link];
      const end = chain[link].limit;
      const children = this.childrenOf(row, end);
      const costs = this.costsOfGaps(row, chain[link].parent, children, end);
      const whole = this.wholeCost(row, children, end, link > 0);
      costs.forEach((cost, index) => {
        const total = inherited + cost + (link > 0 ? -whole : 0);
        if (total >= second.cost) return;
        second = { cost: total, before: index < children.length ? children[index] : end, isEmpty: index === 0, link };
        if (total < best.cost - 1e-9) [best, second] = [second, best];
      });
      children.forEach((child, index) => {
        if (!outline.sameName(child, row) || outline.symbol(child) === TEXT || !this.hasOwnEndTag(child)) return;
        // This element then ends where that child's end tag stands.
        const cost =
          inherited + costs[index + 1] + (link > 0 ? -whole : 0) + this.misalignment(row, outline.ends[child] - 1);
        chain.push({ row: child, parent: row, limit: outline.ends[child] - 1, above: link, cost });
      });
    }
    const gapOf = ({ link, before, isEmpty }: typeof best) => ({
      element: chain[link].row,
      before: this.beforeComments(chain[link].row, before),
      isEmpty,
    });
    const gap = { ...gapOf(best), rival: second.cost < best.cost + CLOSE ? gapOf(second) : undefined };
    for (let link = best.link, end = gap.before; link >= 0; link = chain[link].above) {
      outline.ends[chain[link].row] = end;
      end = chain[link].limit + 1;
    }
    return gap;
  }

  private hasOwnEndTag(row: number): boolean {
    const { outline } = this;
    const last = outline.ends[row] - 1;
    return last > row && outline.text(last).startsWith('</') && outline.sameName(last, row);
  }

  /** The elements and runs of text directly inside an element. */
  private childrenOf(element: number, limit: number): number[] {
    const { outline } = this;
    const most = this.budget > 0 ? MOST_CHILDREN : FEW;
    const children: number[] = [];
    let previous: number | undefined;
    for (let row = element + 1; row < limit && children.length < most; row = outline.next(row)) {
      const symbol = outline.symbol(row);
      if (symbol !== undefined && (symbol !== TEXT || previous !== TEXT)) children.push(row);
      previous = symbol ?? previous;
    }
    this.budget -= children.length;
    return children;
  }

  private misalignment(start: number, end: number): number {
    const [a, b] = [this.outline.indent(start), this.outline.indent(end)];
    return a !== NOT_INDENTED && b !== NOT_INDENTED && a !== b ? INDENT_WEIGHT : 0;
  }

  /** The cost of a sound-looking descendant as it stands, which moving its end does away with. */
  private wholeCost(element: number, children: number[], end: number, isDescendant: boolean): number {
    if (!isDescendant) return 0;
    return this.costsOfGaps(element, undefined, children, end).at(-1)! + this.misalignment(element, end) - 1;
  }

  /** For each count of children that the element might keep, how unlikely the result is. */
  private costsOfGaps(element: number, parent: number | undefined, children: number[], end: number): number[] {
    const { outline, habits } = this;
    const name = outline.tokens.names[element];
    const outer = parent === undefined ? undefined : outline.tokens.names[parent];
    const symbols = children.map((child) => outline.symbol(child)!);
    const indent = outline.indent(element);
    const indents = children.map((child, i) =>
      indent === NOT_INDENTED || symbols[i] === TEXT ? NOT_INDENTED : outline.indent(child),
    );
    const isIndented =
      indent > 0 || indents.some((each) => each > indent) || (parent !== undefined && outline.indent(end) > 0);
    const dedent = indents.findIndex((each) => each !== NOT_INDENTED && each <= indent);
    const firstDedent = dedent < 0 ? Infinity : dedent;
    const misplaced = (i: number, isInside: boolean) => {
      if (!isIndented || indent === NOT_INDENTED) return 0;
      // What does not start a line is likelier to belong with what goes before it.
      if (indents[i] === NOT_INDENTED) return isInside || i > firstDedent ? 0 : INDENT_WEIGHT / 3;
      return indents[i] > indent === isInside ? 0 : INDENT_WEIGHT;
    };
    const outside = (previous: number, next: number) =>
      outer === undefined ? (next === EDGE ? 0 : 1000) : habits.surprise(outer, previous, next);

    const after = Array.from({ length: children.length + 1 }, () => 0);
    for (let i = children.length - 1; i >= 0; i--)
      after[i] = after[i + 1] + misplaced(i, false) + outside(symbols[i], symbols[i + 1] ?? EDGE);
    const costs: number[] = [];
    for (let kept = 0, inside = 0; kept <= children.length; kept++) {
      const last = symbols[kept - 1] ?? EDGE;
      costs.push(inside + habits.surprise(name, last, EDGE) + outside(name, symbols[kept] ?? EDGE) + after[kept]);
      if (kept < children.length) inside += habits.surprise(name, last, symbols[kept]) + misplaced(kept, true);
    }
    // Records differ, so one short sibling must not cut this one short. The next of its name is where it would end.
    const next = symbols.indexOf(name);
    if (next > 0 && !isIndented && habits.count(name) < FEW && !habits.holds(name, name)) costs[next] -= INDENT_WEIGHT;
    // `<b>word` was hardly meant as `<b/>word`, unless the document shows otherwise.
    if (symbols[0] === TEXT && habits.count(name) === 0 && /^\S/.test(outline.text(element + 1)))
      costs[0] += INDENT_WEIGHT;
    return costs;
  }

  /** Comments just before the gap stay outside the element, unless they are indented inside it. */
  private beforeComments(element: number, before: number): number {
    const { outline } = this;
    for (
      let row = before - 1;
      row > element && outline.symbol(row) === undefined && !outline.text(row).startsWith('</');
      row--
    ) {
      if (outline.text(row).startsWith('<')) {
        if (outline.indent(row) > outline.indent(element) && outline.indent(element) >= 0) break;
        before = row;
      }
    }
    return before;
  }
}
