import type { Task, Tree } from '../tree/tree.ts';
import { WriteError } from '../write/options.ts';
import { render } from '../write/render.ts';
import { changesBetween } from './changes.ts';
import { type Divergence, firstDifference } from './first-difference.ts';

export interface Relation {
  /** The closest that holds. */
  readonly kind: 'text' | 'canonical' | 'layout' | 'different';
  readonly inText: Divergence[] | undefined;
  /** Absent too where a document has no canonical form, as with an error or an entity that was not read. */
  readonly inCanonical: Divergence[] | undefined;
}

/** `hasChanges` says that a comparison has found some already, which spares another. */
export function* relationOf(first: Tree, second: Tree, hasChanges = false): Task<Relation> {
  const sources = [first.source.text, second.source.text];
  const inText =
    sources[0] === sources[1]
      ? undefined
      : yield* firstDifference([yield* render(first, {}), yield* render(second, {})], sources);
  if (!inText) return { kind: 'text', inText, inCanonical: undefined };
  if (!first.verdict.wellFormed || !second.verdict.wellFormed)
    return { kind: 'different', inText, inCanonical: undefined };
  let inCanonical: Divergence[] | undefined;
  try {
    inCanonical = yield* firstDifference(
      [yield* render(first, { mode: 'c14n' }), yield* render(second, { mode: 'c14n' })],
      sources,
    );
    if (!inCanonical) return { kind: 'canonical', inText, inCanonical };
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
  }
  const isLayout = !hasChanges && (yield* changesBetween(first, second, { prefixes: true })).length === 0;
  return { kind: isLayout ? 'layout' : 'different', inText, inCanonical };
}
