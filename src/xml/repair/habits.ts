import { Kind } from '../syntax/tokens.ts';
import { type TagOutline, TEXT } from './outline.ts';

/** Stands before an element's first child and after its last. */
export const EDGE = -2;

/** How many tokens are studied. Habits show long before that. */
const SAMPLE = 400_000;

class Tally {
  total = 0;
  readonly counts = new Map<number, number>();

  add(symbol: number): void {
    this.total++;
    this.counts.set(symbol, (this.counts.get(symbol) ?? 0) + 1);
  }

  /** The share of `symbol`, drawn towards `prior` while there is little to go by. */
  share(symbol: number, prior: number): number {
    const doubt = this.counts.size * 0.25;
    return ((this.counts.get(symbol) ?? 0) + doubt * prior) / (this.total + doubt);
  }
}

function tallyAt<Key>(tallies: Map<Key, Tally>, key: Key): Tally {
  let tally = tallies.get(key);
  if (!tally) tallies.set(key, (tally = new Tally()));
  return tally;
}

/** Which children each element usually has, and in what order, learnt from the document's sound elements. */
export class Habits {
  private readonly children = new Map<number, Tally>();
  private readonly successors = new Map<number, Tally>();
  private readonly uses = new Tally();

  constructor(outline: TagOutline) {
    const { tokens, ends } = outline;
    for (let row = 0; row < Math.min(tokens.count, SAMPLE); row++) {
      if (ends[row] === 0 && tokens.kind(row) !== Kind.EmptyTag) continue;
      const parent = tokens.names[row];
      this.uses.add(parent);
      let previous = EDGE;
      for (let child = row + 1; child < ends[row] - 1; child = outline.next(child)) {
        const symbol = outline.symbol(child);
        if (symbol !== undefined && (symbol !== TEXT || previous !== TEXT))
          this.learn(parent, previous, (previous = symbol));
      }
      this.learn(parent, previous, EDGE);
    }
  }

  private key(parent: number, previous: number): number {
    return parent * 0x4000000 + previous + 2;
  }

  learn(parent: number, previous: number, next: number): void {
    tallyAt(this.children, parent).add(next);
    tallyAt(this.successors, this.key(parent, previous)).add(next);
  }

  /** How many sound elements have this name. */
  count(name: number): number {
    return this.uses.counts.get(name) ?? 0;
  }

  /** Whether a sound `parent` has such a child. */
  holds(parent: number, child: number): boolean {
    return !!this.children.get(parent)?.counts.has(child);
  }

  isAlwaysEmpty(name: number): boolean {
    return this.children.get(name)?.counts.size === 1;
  }

  /** How unexpected it is, as a negative log, for `next` to follow `previous` among the children of `parent`. */
  surprise(parent: number, previous: number, next: number): number {
    const overall = this.children.get(parent);
    // With nothing known: elements seldom hold their own kind, or mix text and elements.
    const mixes = previous !== EDGE && next !== EDGE && (previous === TEXT) !== (next === TEXT);
    const prior =
      next === EDGE
        ? previous === EDGE
          ? 0.2
          : 0.4
        : next === parent
          ? 0.002
          : mixes
            ? 0.005
            : next === TEXT
              ? 0.3
              : 0.05;
    const general = overall?.share(next, prior) ?? prior;
    return -Math.log(this.successors.get(this.key(parent, previous))?.share(next, general) ?? general);
  }
}
