/** Files for an engine that cannot wait for one: it says which it wanted, and is run again with them. */
import { pathIn, uriOf } from '../workspace/paths.ts';
import type { Resolver } from '../workspace/resolver.ts';
import { inputOf } from '../xml/tree/input.ts';

export interface Wanted {
  readonly reference: string;
  /** The URI that the reference is relative to. */
  readonly base: string;
}

/** The reason is a clause that can follow "It was not read:". */
export type Supplied = { readonly uri: string; readonly text: string } | { readonly reason: string };

export type Supply = ReadonlyMap<string, Supplied>;

export const supplyKey = ({ reference, base }: Wanted): string => `${base} ${reference}`;

export function suppliedBy(resolver: Resolver, { reference, base }: Wanted): Supplied {
  const found = resolver.find(reference, base.startsWith('file:') ? pathIn(base) : '');
  return found.path === undefined
    ? { reason: found.reason }
    : { uri: uriOf(found.path), text: inputOf(found.content).text };
}

const MOST_ROUNDS = 20;

/** `likely` is what an earlier run has wanted. */
export async function withSupply<Result extends { readonly wanted: readonly Wanted[] }>(
  read: (wanted: Wanted) => Supplied | Promise<Supplied>,
  run: (supply: Supply) => Result | Promise<Result>,
  likely: readonly Wanted[] = [],
): Promise<Result> {
  const supply = new Map<string, Supplied>();
  for (let round = 0, lacking = likely; ; round++) {
    for (const each of lacking)
      supply.set(
        supplyKey(each),
        round > MOST_ROUNDS ? { reason: `files lead to files more than ${MOST_ROUNDS} deep` } : await read(each),
      );
    const result = await run(supply);
    lacking = result.wanted.filter((each) => !supply.has(supplyKey(each)));
    if (lacking.length === 0) return result;
  }
}
