import type { CardCell } from '../../../protocol/questions/diagram.ts';
import type { Range } from '../../../protocol/rows.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';

/** A node, or one of its attributes. */
export interface Target {
  readonly node: number;
  readonly attribute?: string | undefined;
}

/** What a cell stands for: a range of nodes, or an attribute. `OTHER_ATTRIBUTES` means those that no other cell has. */
export type Claim = Range | Target;
export const OTHER_ATTRIBUTES = '*';

export const holds = ({ from, to }: Range, target: Target | undefined): boolean =>
  !!target && from <= target.node && target.node < to;

interface ClaimedRange extends Range {
  readonly cell: CardCell;
  outer?: ClaimedRange | undefined;
}

/** Finds the cell that draws a node or, if none does, the one that it is folded into. Of equal claims a note's loses, and then the earlier. */
export class ClaimIndex {
  private readonly ranges: ClaimedRange[] = [];
  private readonly attributes = new Map<string, CardCell>();

  constructor(claims: readonly (readonly [Claim, CardCell])[]) {
    for (const [claim, cell] of claims) {
      if ('node' in claim) this.attributes.set(`${claim.node} ${claim.attribute}`, cell);
      else if (claim.from < claim.to) this.ranges.push({ ...claim, cell });
    }
    const rank = ({ cell }: ClaimedRange) => Number(cell.kind !== 'note');
    this.ranges.sort((a, b) => a.from - b.from || b.to - a.to || rank(a) - rank(b));
    for (const [index, range] of this.ranges.entries()) range.outer = this.around(this.ranges[index - 1], range.from);
  }

  private around(innermost: ClaimedRange | undefined, node: number): ClaimedRange | undefined {
    let range = innermost;
    while (range && !holds(range, { node })) range = range.outer;
    return range;
  }

  cellFor({ node, attribute }: Target): CardCell | undefined {
    const { attributes, ranges } = this;
    const own = attribute && (attributes.get(`${node} ${attribute}`) ?? attributes.get(`${node} ${OTHER_ATTRIBUTES}`));
    return own || this.around(ranges[lastAtMost(ranges.length, node, (index) => ranges[index].from)], node)?.cell;
  }
}
