import { Navigator } from '../../xml/xpath/navigator.ts';
import { Paths } from '../../xml/xpath/paths.ts';
import { resultText } from '../../xml/xpath/result-text.ts';
import { clipped } from '../colours.ts';
import { find, itemsOf, namespacesOf } from '../finding.ts';
import { pointerTo } from '../pointing.ts';
import type { Pointer, Query, Range, Rows } from '../protocol.ts';
import type { Snapshot } from '../snapshot.ts';

/** How many matches are lit in the panes. The list has them all. */
const MOST_LIT = 10_000;

export async function search(snapshot: Snapshot, query: Query) {
  const { tree } = snapshot;
  const finding = await find(snapshot, query);
  const items = itemsOf(finding);
  // An element is lit by its start tag, or a match of the root would light everything.
  const lit = items.slice(0, MOST_LIT).map((item) => ({
    ...pointerTo(tree, item),
    ...(Navigator.of(tree).type(item) === 'element' && tree.firstSpan(item)),
  }));
  const { reading, found, error, explanation } = finding;
  return {
    reading,
    error,
    explanation,
    count: found.length,
    nodes: items.length,
    lit: lit.toSorted((a, b) => a.start - b.start),
  };
}

export interface ResultRow {
  readonly path?: string;
  readonly value: string;
  readonly pointer?: Pointer;
}

export async function resultRows(snapshot: Snapshot, { from, to }: Range, query: Query): Promise<Rows<ResultRow>> {
  const { tree } = snapshot;
  const { found } = await find(snapshot, query);
  const rows = found.slice(from, to).map((each): ResultRow => {
    if (typeof each === 'string') return { value: clipped(each, 400) };
    const path = Paths.of(tree)
      .byPosition(each)
      .replace(/^.+?((?:\/[^/]*){2})$/, '…$1');
    return {
      path,
      value: clipped(Navigator.of(tree).value(each, 200).slice(0, 400).replace(/\s+/g, ' ').trim()),
      pointer: pointerTo(tree, each),
    };
  });
  return { count: found.length, from, rows };
}

/** The match after or before the selection, going round at the ends. */
export async function resultStep(snapshot: Snapshot, query: Query, pointer: Pointer | undefined, by: 1 | -1) {
  const { tree } = snapshot;
  const { found } = await find(snapshot, query);
  const spanAt = (index: number) =>
    typeof found[index] === 'number' ? Navigator.of(tree).span(found[index]) : undefined;
  const indices = [...found.keys()].filter((index) => typeof found[index] === 'number');
  const current = indices.findLastIndex(
    (index) => spanAt(index)!.start === pointer?.start && spanAt(index)!.end === pointer.end,
  );
  const following = indices.findIndex((index) => spanAt(index)!.start >= (pointer?.start ?? 0));
  const index = indices.at((current >= 0 ? current + by : Math.max(following, 0) + Math.min(by, 0)) % indices.length);
  return index === undefined ? undefined : { index, pointer: pointerTo(tree, found[index] as number) };
}

export async function resultsText(snapshot: Snapshot, query: Query): Promise<string> {
  const { found } = await find(snapshot, query);
  return found
    .map((each) => (typeof each === 'string' ? each : resultText(Navigator.of(snapshot.tree), each)))
    .join('\n');
}

export function bindings({ tree }: Snapshot, query: Query): [string, string][] {
  return [...namespacesOf(tree, query)].filter(([prefix]) => prefix !== 'xml').slice(0, 100);
}
