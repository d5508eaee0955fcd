import type { Pointer } from '../../../protocol/pointer.ts';
import type { StreamRow, TokenView } from '../../../protocol/questions/tokens.ts';
import type { Colour, Range, Rows } from '../../../protocol/rows.ts';
import { Kind, KIND_NAMES, type TokenKind } from '../../../xml/syntax/tokens.ts';
import { clipped } from '../../../xml/text/characters.ts';
import type { Span } from '../../../xml/text/edits.ts';
import { PREDEFINED } from '../../../xml/text/escapes.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import { partSpan } from '../../../xml/tree/places.ts';
import type { Task, Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { offsetOf } from '../selection/pointing.ts';
import { colourOf } from './colours.ts';

// prettier-ignore
const LABELS = ['text', 'space', 'start', 'end', 'empty', 'entity', 'char', 'cdata', 'comment', 'pi', 'xml', 'bom', 'doctype', 'doctype', 'dtd', 'param', 'error'];

const isOpenable = (kind: Kind) => kind === Kind.StartTag || kind === Kind.EmptyTag;

function* shownTokens({ tokens }: Tree, hidden: readonly TokenKind[]): Task<Int32Array> {
  const isShown = KIND_NAMES.map((name) => !hidden.includes(name));
  const shown = new Int32Array(tokens.count);
  let count = 0;
  for (let row = 0; row < tokens.count; row++) {
    if (row % 65536 === 0) yield;
    if (isShown[tokens.kind(row)]) shown[count++] = row;
  }
  return shown.subarray(0, count);
}

/** The list as it is shown: the tokens that pass the filter, with one tag's parts after it. */
async function listOf(snapshot: Snapshot, { hidden, opened }: TokenView) {
  const { tree } = snapshot;
  const { tokens } = tree;
  const shown = await snapshot.memo('tokens', hidden, () => shownTokens(tree, hidden));
  const indexAt = (offset: number) => lastAtMost(shown.length, offset, (index) => tokens.starts[shown[index]]);
  const found = opened === undefined ? -1 : indexAt(opened);
  const openIndex =
    found >= 0 && tokens.starts[shown[found]] === opened && isOpenable(tokens.kind(shown[found])) ? found : Infinity;
  const tag = shown[openIndex];
  const parts = tag === undefined ? 0 : 1 + tokens.attributeNames(tag).length * 2;
  const rowAt = (index: number) =>
    index > openIndex && index <= openIndex + parts
      ? partRow(tree, tag, index - openIndex - 1)
      : tokenRow(tree, shown[index > openIndex ? index - parts : index], index === openIndex);
  const indexOf = (pointer: Pointer) => {
    const index = indexAt(offsetOf(tree, pointer));
    if (index !== openIndex) return index > openIndex ? index + parts : index;
    const part = lastAtMost(parts, pointer.start, (each) => partSpan(tree, tag, each).start);
    return pointer.start < pointer.end ? index + part + 1 : index;
  };
  return { count: shown.length + parts, rowAt, indexOf };
}

function depthOf(tree: Tree, row: number): number {
  const { nodes, tokens } = tree;
  const lineage = nodes.lineage(tree.nodeAt(tokens.starts[row]));
  const isAround = (node: number) =>
    nodes.token(node) < row &&
    (row < nodes.endToken(node) - 1 || (nodes.kind(node) === NodeKind.Element && !nodes.hasEndTag(node)));
  return lineage.filter(
    (node) =>
      !nodes.context(node).expansion.use &&
      (nodes.kind(node) === NodeKind.Element || nodes.kind(node) === NodeKind.Doctype) &&
      isAround(node),
  ).length;
}

function meaningOf({ tokens, reading }: Tree, row: number): string | undefined {
  const kind = tokens.kind(row);
  if (kind === Kind.CharacterReference) return String.fromCodePoint(tokens.names[row]);
  if (kind !== Kind.EntityReference) return undefined;
  const { text } = reading.names.all[tokens.names[row]];
  const entity = reading.dtd?.entities.get(text);
  const meaning = PREDEFINED.get(text) ?? entity?.value ?? entity?.systemId;
  return meaning && clipped(meaning);
}

function spanRow(tree: Tree, { start, end }: Span) {
  const { line, column } = tree.source.positionAt(start);
  return { start, end, position: `${line}:${column}`, text: clipped(tree.source.text.slice(start, end)) };
}

function tokenRow(tree: Tree, row: number, isOpen: boolean): StreamRow {
  const { tokens } = tree;
  const kind = tokens.kind(row);
  return {
    ...spanRow(tree, { start: tokens.starts[row], end: tokens.starts[row + 1] }),
    token: row,
    label: LABELS[kind],
    colour: colourOf(kind),
    meaning: meaningOf(tree, row),
    depth: depthOf(tree, row),
    isOpen: isOpenable(kind) ? isOpen : undefined,
    isTroubled: tokens.isTroubled(row),
  };
}

function partRow(tree: Tree, tag: number, part: number): StreamRow {
  const [label, colour] =
    part === 0 ? (['name', 'tag'] as const) : part % 2 ? (['attr', 'name'] as const) : (['value', 'value'] as const);
  return {
    ...spanRow(tree, partSpan(tree, tag, part)),
    label,
    colour,
    depth: depthOf(tree, tag) + (label === 'value' ? 2 : 1),
  };
}

export async function tokenRows(snapshot: Snapshot, { from, to }: Range, view: TokenView): Promise<Rows<StreamRow>> {
  const { count, rowAt } = await listOf(snapshot, view);
  return {
    count,
    from,
    rows: Array.from({ length: Math.max(0, Math.min(to, count) - from) }, (_, i) => rowAt(from + i)),
  };
}

export async function tokenStep(snapshot: Snapshot, pointer: Pointer | undefined, by: number, view: TokenView) {
  const { count, rowAt, indexOf } = await listOf(snapshot, view);
  const current = pointer ? indexOf(pointer) : -1;
  const isPast = by < 0 && pointer && current >= 0 && rowAt(current).end <= offsetOf(snapshot.tree, pointer);
  const index = Math.max(0, Math.min(count - 1, current + by + (isPast ? 1 : 0)));
  return count === 0 ? undefined : { index, row: rowAt(index), isLast: index === count - 1 };
}

const STRIP_CELLS = 160;

export function strip({ tree }: Snapshot): (Span & { colour: Colour })[] {
  const { tokens, source } = tree;
  const { length } = source.text;
  const rows =
    tokens.count <= STRIP_CELLS
      ? Array.from({ length: tokens.count }, (_, row) => row)
      : Array.from({ length: STRIP_CELLS }, (_, cell) => tokens.rowAt((cell * length) / STRIP_CELLS));
  const visible = [
    ...new Set(rows.map((row) => (tokens.kind(row) === Kind.Whitespace && row + 1 < tokens.count ? row + 1 : row))),
  ];
  const errors = tree.verdict.diagnostics.filter(({ severity, uri }) => severity === 'error' && !uri);
  return visible.map((row, cell) => {
    const start = tokens.starts[row];
    const end = tokens.starts[visible[cell + 1] ?? tokens.count];
    return {
      start,
      end,
      colour: errors.some((error) => error.start >= start && error.start < end) ? 'error' : colourOf(tokens.kind(row)),
    };
  });
}
