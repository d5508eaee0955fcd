import type { QueryResult } from '../../../addons/xpath31.ts';
import type { Pointer } from '../../../protocol/pointer.ts';
import type { Query, ResultRow } from '../../../protocol/questions/search.ts';
import type { Range, Rows } from '../../../protocol/rows.ts';
import { clipped } from '../../../xml/text/characters.ts';
import type { Item } from '../../../xml/xpath/model.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import { Paths } from '../../../xml/xpath/paths.ts';
import { resultText } from '../../../xml/xpath/result-text.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { knownNodeOf, pointerTo } from '../selection/pointing.ts';
import { subjectOf } from '../selection/subject.ts';
import { find, itemsOf, namespacesOf } from './find.ts';
import { needsXPath31 } from './query-reading.ts';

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
    /** It was read as XPath 1.0 on the user's word, but needs the later version. */
    needsXPath31: reading === 'xpath' && !!error && needsXPath31(query.text),
    count: found.length,
    nodes: items.length,
    lit: lit.toSorted((a, b) => a.start - b.start),
  };
}

export async function resultRows(snapshot: Snapshot, { from, to }: Range, query: Query): Promise<Rows<ResultRow>> {
  const { tree } = snapshot;
  const { found } = await find(snapshot, query);
  const rows = found.slice(from, to).map((each, index): ResultRow => {
    if (typeof each === 'string') return { value: clipped(each, 400) };
    const path = Paths.of(tree)
      .byPosition(each)
      .replace(/^.+?((?:\/[^/]*){2})$/, '…$1');
    return {
      path,
      value: clipped(Navigator.of(tree).value(each, 200).slice(0, 400).replace(/\s+/g, ' ').trim()),
      pointer: { ...pointerTo(tree, each), result: from + index },
    };
  });
  return { count: found.length, from, rows };
}

/** Which of the results the selection is, or -1. */
function selectedResult(snapshot: Snapshot, found: readonly QueryResult[], pointer: Pointer | undefined): number {
  const item = pointer && subjectOf(snapshot, pointer)?.item;
  if (item === undefined) return -1;
  const index = found[pointer!.result ?? -1] === item ? pointer!.result! : found.indexOf(item);
  // A cursor that is somewhere inside a match has not been to it yet.
  const isExact = knownNodeOf(snapshot, pointer!) !== undefined || pointer!.start < pointer!.end;
  return isExact ? index : -1;
}

export async function resultIndex(snapshot: Snapshot, query: Query, pointer: Pointer | undefined): Promise<number> {
  return selectedResult(snapshot, (await find(snapshot, query)).found, pointer);
}

export async function resultStep(
  snapshot: Snapshot,
  query: Query,
  pointer: Pointer | undefined,
  by: number,
  goesRound = true,
) {
  const { tree } = snapshot;
  const { found } = await find(snapshot, query);
  const indices = [...found.keys()].filter((index) => typeof found[index] === 'number');
  if (indices.length === 0) return undefined;
  const node = pointer && knownNodeOf(snapshot, pointer);
  const follows = (item: Item) => Navigator.of(tree).span(item).start >= (pointer?.start ?? 0) && item >= (node ?? 0);
  const current = indices.indexOf(selectedResult(snapshot, found, pointer));
  const following =
    current >= 0 || !goesRound
      ? 0
      : Math.max(
          0,
          indices.findIndex((index) => follows(found[index] as Item)),
        );
  const place = current >= 0 ? current + by : following + (by > 0 ? by - 1 : by);
  const index = indices.at(goesRound ? place % indices.length : Math.max(0, Math.min(indices.length - 1, place)))!;
  return { index, pointer: { ...pointerTo(tree, found[index] as Item), result: index } };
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
