/** Which items of two lists are the same, in time that stays near linear however they differ. */
import { diffArrays } from 'diff';
import { lastAtMost } from '../text/lines.ts';

export type Pair = readonly [left: number, right: number];

/** The shortest edit is sought only where it is short, since its cost is the square of its length. */
const MOST_EDITS = 1000;

/** The nth of each value on the left with the nth on the right. An undefined value has no partner. */
export function byOccurrence<Value>(left: readonly Value[], right: readonly Value[]): Pair[] {
  const places = new Map<Value, number[]>();
  for (let index = right.length - 1; index >= 0; index--) {
    if (!places.has(right[index])) places.set(right[index], []);
    places.get(right[index])!.push(index);
  }
  return left.flatMap((value, index) => {
    const partner = value === undefined ? undefined : places.get(value)?.pop();
    return partner === undefined ? [] : [[index, partner] as const];
  });
}

/** Of pairs in the left's order, as many as can be kept with the right in order too. */
export function inStep(pairs: readonly Pair[]): Pair[] {
  const ends: number[] = [];
  const before = new Int32Array(pairs.length);
  pairs.forEach(([, right], index) => {
    const length = lastAtMost(ends.length, right, (at) => pairs[ends[at]][1]) + 1;
    before[index] = length > 0 ? ends[length - 1] : -1;
    ends[length] = index;
  });
  const kept: Pair[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = before[index]) kept.push(pairs[index]);
  return kept.toReversed();
}

function longestCommon(left: number[], right: number[]): Pair[] {
  const runs = diffArrays(left, right, { maxEditLength: MOST_EDITS });
  if (!runs) return inStep(byOccurrence(left, right));
  const pairs: Pair[] = [];
  let [from, to] = [0, 0];
  for (const { added, removed, count } of runs) {
    if (added) to += count;
    else if (removed) from += count;
    else for (let index = 0; index < count; index++) pairs.push([from++, to++]);
  }
  return pairs;
}

/** Equal items that stand in the same order. Where values repeat, those that kept their place are the likelier story. */
export function common(left: number[], right: number[]): Pair[] {
  const longest = longestCommon(left, right);
  const inPlace =
    left.length === right.length
      ? left.flatMap((value, index) => (value === right[index] ? [[index, index] as const] : []))
      : [];
  return inPlace.length > 0 && left.length - inPlace.length <= 2 * (left.length - longest.length) ? inPlace : longest;
}

/** The index of each value that occurs in just one of these sets. */
export function uniqueIn<Value>(sets: readonly Iterable<Value>[]): Map<Value, number | undefined> {
  const places = new Map<Value, number | undefined>();
  sets.forEach((set, index) => {
    for (const value of set) places.set(value, places.has(value) ? undefined : index);
  });
  return places;
}
