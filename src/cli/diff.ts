import { parseArgs } from 'node:util';
import { changesBetween } from '../xml/compare/changes.ts';
import { RELATIONS } from '../xml/compare/relation-text.ts';
import { relationOf } from '../xml/compare/relation.ts';
import { type ChangeRow, type Comparison, reportOf } from '../xml/compare/report.ts';
import type { CompareOptions } from '../xml/compare/side.ts';
import { isBinary } from '../xml/diagnostics/diagnostic.ts';
import { parse, treeOf } from '../xml/document.ts';
import { grouped } from '../xml/text/wording.ts';
import { NodeKind } from '../xml/tree/node-table.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { displayName, readWhole } from './files.ts';
import { inputsFor } from './inputs.ts';
import { READING_FLAGS, type ReadingFlags } from './reading-flags.ts';
import { describeAll, errorsOf } from './report.ts';
import { harmless, print, tellLines, UsageError } from './terminal.ts';
import { noteUnfollowedIncludes } from './xinclude.ts';

type Pair = readonly [Tree, Tree];

async function treeAt(path: string, flags: ReadingFlags): Promise<Tree> {
  const { documents, hasCollection } = await inputsFor([path], flags);
  if (hasCollection)
    throw new UsageError(
      `xylem diff compares two documents, and ${path} is a folder, a pattern or an archive. Name one file in it, as in a.docx!/word/document.xml.`,
    );
  const document = await documents[0].read(async (chunks, options) => parse(await readWhole(path, chunks), options));
  if (isBinary(document.diagnostics)) throw new UsageError(`Cannot read ${path}: it is not text.`);
  tellLines(describeAll(path, errorsOf(document), document.source));
  noteUnfollowedIncludes(path, treeOf(document), flags);
  return treeOf(document);
}

function describeRow({ kind, path, movedTo, values, codePoints, places }: ChangeRow, files: readonly string[]): string {
  const side = Number(kind === 'added');
  const shown = values.map((value, index) => JSON.stringify(value) + (codePoints ? ` (${codePoints[index]})` : ''));
  const detail = movedTo ? ` to ${movedTo}` : `: ${kind === 'changed' ? shown.join(' → ') : values[side]}`;
  return `${displayName(files[side])}:${places[side].line}:${places[side].column}: ${kind} ${path}${detail}`;
}

/** An entity that was not read is compared by its name, which says nothing if the two declare it differently. */
function unreadFilesOf(tree: Tree): string {
  const { nodes, reading } = tree;
  const files = new Set<string | undefined>();
  for (let node = 1; reading.dtd && node < nodes.count; node++)
    if (nodes.kind(node) === NodeKind.Reference)
      files.add(reading.dtd.entities.get(tree.raw(node).slice(1, -1))?.systemId ?? reading.dtd.id.systemId);
  return [...files].join('\n');
}

const differs = (trees: Pair, options: CompareOptions) => complete(changesBetween(...trees, options)).length > 0;

/** The relation in words, and whether the two differ in layout at most. */
function judge(trees: Pair, report: Comparison, options: CompareOptions): [verdict: string, isSame: boolean] {
  const { relation, count, totals, areWellFormed, encodings, inCanonical } = report;
  const counts = Object.entries(totals).flatMap(([kind, total]) => (total > 0 ? `${grouped(total)} ${kind}` : []));
  const verdict = count > 0 ? `Different: ${counts.join(', ')}.` : RELATIONS[relation][0];
  if (areWellFormed.includes(false))
    return [`${verdict} Not well-formed, and compared as far as it can be read.`, false];
  if (count > 0) return [verdict, false];
  if (relation === 'bytes') return [verdict, true];
  if (relation === 'text') return [`${verdict} They are in ${encodings.join(' and ')}.`, true];
  const [one, other] = trees.map(unreadFilesOf);
  if (one !== other)
    return [
      'Not known to be the same: they name different files for entities that were not read. --load-external reads them.',
      false,
    ];
  const comments =
    !options.comments && differs(trees, { ...options, comments: true })
      ? ' Their comments differ, which --comments counts.'
      : '';
  if (relation !== 'different') return [verdict + comments, true];
  if (!differs(trees, { ...options, prefixes: true })) return [`The same but for order and layout.${comments}`, true];
  const where = inCanonical
    ? `, first at ${inCanonical.map(({ line, column }) => `${line}:${column}`).join(' and ')}`
    : '';
  return [`Different, but only in prefixes or namespace declarations${where}.${comments}`, false];
}

export async function diff(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...READING_FLAGS,
      comments: { type: 'boolean' },
      'ignore-order': { type: 'boolean' },
      key: { type: 'string' },
    },
  });
  if (files.length !== 2 || files.every((file) => file === '-'))
    throw new UsageError('xylem diff takes two files. One of them may be - for standard input.');
  const trees = [await treeAt(files[0], values), await treeAt(files[1], values)] as const;
  const options = { comments: values.comments, ignoresOrder: values['ignore-order'], key: values.key };
  const changes = complete(changesBetween(...trees, options));
  const report = reportOf(trees, complete(relationOf(...trees, changes.length > 0)), changes, Infinity);
  const [verdict, isSame] = judge(trees, report, options);
  const lines = [...report.rows.map((row) => describeRow(row, files)), verdict];
  await print(lines.map((line) => `${harmless(line)}\n`).join(''));
  return isSame ? 0 : 1;
}
