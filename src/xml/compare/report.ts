/** A comparison as people read it, in the page and on the command line. */
import { clipped, codePointLabel } from '../text/characters.ts';
import { editBetween, type Span } from '../text/edits.ts';
import { encodingLabel } from '../text/encodings.ts';
import type { Position } from '../text/lines.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import { attributeSpan } from '../tree/places.ts';
import type { Tree } from '../tree/tree.ts';
import { ownEncoding } from '../write/output-encoding.ts';
import { attributeIndex, isRow, rowOf } from '../xpath/model.ts';
import { Navigator } from '../xpath/navigator.ts';
import { Paths } from '../xpath/paths.ts';
import type { Change, Spot } from './changes.ts';
import type { Divergence } from './first-difference.ts';
import type { Relation } from './relation.ts';

export interface ChangeRow {
  readonly kind: 'added' | 'removed' | 'changed' | 'moved';
  readonly path: string;
  readonly movedTo: string | undefined;
  readonly values: readonly (string | undefined)[];
  /** Its values have whitespace that would not show. */
  readonly drawsBlanks: boolean;
  /** Of characters that differ and may look alike. */
  readonly codePoints: readonly string[] | undefined;
  readonly places: readonly (Span & Position & { readonly last: Position })[];
}

/** A list that is not of rows has one item for each of the two documents. */
export interface Comparison {
  readonly relation: 'bytes' | 'text' | 'canonical' | 'layout' | 'different';
  readonly encodings: readonly string[];
  readonly areWellFormed: readonly boolean[];
  /** The first character that differs, as written and in canonical form. */
  readonly inText: readonly (Divergence & Position)[] | undefined;
  readonly inCanonical: readonly (Divergence & Position)[] | undefined;
  readonly count: number;
  readonly totals: Record<ChangeRow['kind'], number>;
  readonly rows: readonly ChangeRow[];
}

function placed(tree: Tree, { item, span }: Spot) {
  const node = rowOf(item);
  const { start, end } =
    span ??
    (!isRow(item)
      ? attributeSpan(tree, node, tree.attributes(node)[attributeIndex(item)].field)
      : tree.firstSpan(node));
  return { start, end, ...tree.source.positionAt(start), last: tree.source.positionAt(end) };
}

function pathOf(tree: Tree, { item }: Spot): string {
  const known = isRow(item) ? Navigator.of(tree).itemFor(item, -1) : item;
  return item === DOCUMENT ? '/' : Paths.of(tree).byPosition(known ?? tree.nodes.parent(item));
}

/** Two values from a little before where they part, so that a difference far into a long text shows. */
function valuesOf({ kind, left: { value: was }, right: { value: is } }: Change): (string | undefined)[] {
  let same = 0;
  if (kind === 'changed') while (same < was!.length && was![same] === is![same]) same++;
  const cut = (value: string) =>
    same > 40 ? `…${value.slice(same - 20, same + 200).replace(/^[\udc00-\udfff]/, '')}` : value;
  return [was, is].map(
    (value) => value && clipped(kind === 'changed' ? cut(value) : value.slice(0, 400).replace(/[ \t\r\n]+/g, ' '), 120),
  );
}

/** Whether a value has whitespace that would not show: all of it, or in a changed one any but single spaces between words. */
function hasTellingBlanks({ kind, left, right }: Change): boolean {
  const telling = kind === 'changed' ? /^ | $| {2}|[\t\r\n]/ : /^[ \t\r\n]+$/;
  return [left, right].some(({ value = '' }) => telling.test(value));
}

/** The characters that differ, where they are few and may look alike, as a Latin and a Cyrillic `a` do. */
function lookAlikesIn({ kind, left, right }: Change): string[] | undefined {
  if (kind !== 'changed') return undefined;
  const [was, is] = [left.value!, right.value!];
  const { start, end, text } = editBetween(was, is);
  const parts = [was.slice(start, end), text];
  const isSuspect = parts.every((part) => /^[\p{L}\p{M}\p{P}]{1,2}$/u.test(part)) && /[^\0-\x7f]/.test(parts.join(''));
  if (!isSuspect) return undefined;
  return parts.map((part) => Array.from(part, (character) => codePointLabel(character.codePointAt(0)!)).join(' '));
}

export function reportOf(
  trees: readonly [Tree, Tree],
  { kind, inText, inCanonical }: Relation,
  changes: readonly Change[],
  mostListed: number,
): Comparison {
  const encodings = trees.map((tree) => encodingLabel(ownEncoding(tree)));
  const located = (places: Divergence[] | undefined) =>
    places?.map((each, side) => ({ ...each, ...trees[side].source.positionAt(each.offset) }));
  const totals = { added: 0, removed: 0, changed: 0, moved: 0 };
  for (const change of changes) totals[change.kind]++;
  return {
    relation: kind === 'text' && encodings[0] === encodings[1] ? 'bytes' : kind,
    encodings,
    areWellFormed: trees.map(({ verdict }) => verdict.wellFormed === true),
    inText: located(inText),
    inCanonical: located(inCanonical),
    count: changes.length,
    totals,
    rows: changes.slice(0, mostListed).map((change) => ({
      kind: change.kind,
      path: change.kind === 'added' ? pathOf(trees[1], change.right) : pathOf(trees[0], change.left),
      movedTo: change.kind === 'moved' ? pathOf(trees[1], change.right) : undefined,
      values: valuesOf(change),
      drawsBlanks: hasTellingBlanks(change),
      codePoints: lookAlikesIn(change),
      places: [placed(trees[0], change.left), placed(trees[1], change.right)],
    })),
  };
}
