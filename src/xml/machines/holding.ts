import { grouped } from '../text/wording.ts';

/** An event takes some 300 bytes, so this many still fit in the heap of a tab or of Node. */
const MOST_HELD = 4_000_000;

/** Adds to what a stage holds back, and refuses before the memory runs out. */
export function hold<Item>(held: Item[], item: Item): void {
  if (held.push(item) <= MOST_HELD) return;
  throw new Error(
    `It must hold back more than ${grouped(MOST_HELD)} events, which is the limit. Run it by record, or use a path that needs no look ahead.`,
  );
}
