import type { FileMatches } from '../../../protocol/questions/files.ts';
import type { Query } from '../../../protocol/questions/search.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { escapeRegExp } from '../../../xml/text/escapes.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { find, namespacesOf } from '../search/find.ts';
import { sweepPerWorkspace } from './sweep.ts';

const sweepOf = sweepPerWorkspace<FileMatches>();

/** For each file. Choosing the file lists them all. */
const MOST_ROWS = 20;

const oneLine = (text: string) => clipped(text.slice(0, 400).replace(/\s+/g, ' ').trim());

/** A file that has no nodes is searched as it is written. */
function matchesInText({ tree: { source } }: Snapshot, { text, reading }: Query): FileMatches {
  if (reading !== undefined && reading !== 'text') return { count: 0, rows: [] };
  const pattern = new RegExp(escapeRegExp(text), 'gi');
  const starts = Array.from(source.text.matchAll(pattern), ({ index }) => index);
  const rows = starts.slice(0, MOST_ROWS).map((start) => ({
    value: oneLine(/.*/.exec(source.text.slice(start, start + 400))![0]),
    place: { start, end: start + text.length, line: source.positionAt(start).line },
  }));
  return { count: starts.length, rows };
}

/** XPath 3.1 has these of its own. */
const BUILT_IN = /^(xml|xs|xsi|fn|math|map|array|local|err)$/;

/** A prefix that this file does not declare matches nothing in it. */
function withAllPrefixes({ tree }: Snapshot, query: Query): Query {
  const bound = namespacesOf(tree, query);
  const prefixes = query.text.match(/[\p{L}_][\p{L}\p{N}_.-]*(?=:[\p{L}_*])/gu) ?? [];
  const unbound = prefixes.filter((prefix) => !bound.has(prefix) && !BUILT_IN.test(prefix));
  return { ...query, bindings: [...query.bindings, ...unbound.map((prefix) => [prefix, 'about:nothing'] as const)] };
}

async function matchesIn(snapshot: Snapshot, query: Query): Promise<FileMatches> {
  const { tree, parsed, survey } = snapshot;
  if (parsed.refusal)
    return { count: 0, rows: [], problem: parsed.refusal.isFault ? parsed.refusal.message : undefined };
  if (parsed.kind !== 'xml') return matchesInText(snapshot, query);
  const { found, error } = await find(snapshot, withAllPrefixes(snapshot, query));
  const navigator = Navigator.of(tree);
  const rows = found.slice(0, MOST_ROWS).map((item) => {
    if (typeof item === 'string') return { value: oneLine(item) };
    const { start, end } = navigator.span(item);
    const value =
      oneLine(navigator.value(item, 200)) || oneLine(tree.source.text.slice(start, Math.min(end, start + 400)));
    return { value, place: { start, end, line: tree.source.positionAt(start).line } };
  });
  const problem = error?.message ?? (survey && 'Only its first megabyte was searched.');
  return { count: found.length, rows, problem };
}

export function fileMatches(snapshot: Snapshot, query: Query) {
  return sweepOf(snapshot).next(snapshot, query, async (file) => ({ result: await matchesIn(file, query) }));
}
