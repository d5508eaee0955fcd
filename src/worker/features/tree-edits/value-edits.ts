/** Changes a value where it is written. References, CDATA sections and comments that the change does not touch stay. */
import { diffArrays } from 'diff';
import type { Range } from '../../../protocol/rows.ts';
import { normaliseValue, plainExpander } from '../../../xml/dtd/attribute-values.ts';
import { checkedValue } from '../../../xml/nodes/rules.ts';
import { characterData } from '../../../xml/parse/values.ts';
import { Kind } from '../../../xml/syntax/tokens.ts';
import { normaliseLineEnds } from '../../../xml/text/characters.ts';
import { type Edit, editBetween, replace, type Span } from '../../../xml/text/edits.ts';
import { asCdata } from '../../../xml/text/escapes.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { usualLineEnd } from '../../../xml/write/layout.ts';
import { ownEncoding } from '../../../xml/write/output-encoding.ts';
import { guardedAfter, Speller } from '../../../xml/write/spelling.ts';
import { hasValue, isTextRow, rowsIn, type Subject } from '../selection/subject.ts';

/** Beyond this many differences, all between the first and the last is written anew. */
const MOST_DIFFERENCES = 1000;

interface Piece {
  readonly raw: string;
  /** What the user sees of it. A piece that shows nothing, such as a comment, cannot be deleted by typing. */
  readonly shown: string;
  /** Plain characters, which can be changed one by one. Any other piece stays or goes whole. */
  readonly isLiteral?: boolean;
  /** Which CDATA section it is in. Its `raw` is without the brackets. */
  readonly section?: number | undefined;
  readonly isMarkup?: boolean;
}

export interface WrittenValue extends Span {
  readonly pieces: readonly Piece[];
  /** For an attribute. */
  readonly quote?: '"' | "'";
}

/** A text field would turn a carriage return into a line feed, so a reference to one is shown as it is written. */
const reference = (raw: string, value: string): Piece => ({ raw, shown: value.includes('\r') ? raw : value });

function attributeValue(tree: Tree, field: number): WrittenValue | undefined {
  const { source, tokens, reading } = tree;
  const { start, end } = tokens.valueSpan(field);
  const quote = source.text[end];
  if ((quote !== '"' && quote !== "'") || source.text[start - 1] !== quote) return undefined;
  const pieces = source.text
    .slice(start, end)
    .split(/(&[^\s&;]+;|\r\n|[\t\r\n\u0085\u2028])/)
    .map((raw, index) =>
      index % 2
        ? reference(raw, normaliseValue(raw, source.dialect, reading.version, plainExpander(reading.dtd)))
        : { raw, shown: raw, isLiteral: true },
    );
  return { start, end, pieces, quote };
}

function piecesOfRow(tree: Tree, row: number): Piece[] {
  const { nodes, tokens, source } = tree;
  const { expansion } = nodes.context(row);
  if (!isTextRow(tree, row)) return [{ raw: tree.raw(row), shown: '', isMarkup: true }];
  return rowsIn({ from: nodes.token(row), to: nodes.endToken(row) }).map((token): Piece => {
    const raw = source.text.slice(tokens.starts[token], tokens.starts[token + 1]);
    const shown = characterData(tree.reading, expansion, token);
    const kind = tokens.kind(token);
    if (kind === Kind.EntityReference || kind === Kind.CharacterReference) return reference(raw, shown);
    if (kind !== Kind.Cdata) return { raw, shown, isLiteral: true };
    if (!shown || !raw.endsWith(']]>')) return { raw, shown, isMarkup: true };
    return { raw: raw.slice('<![CDATA['.length, -']]>'.length), shown, isLiteral: true, section: token };
  });
}

/** The pieces of these rows, which stand in `span` of the document. */
function contentValue(tree: Tree, rows: Range, { start, end }: Span): WrittenValue {
  const { nodes, source } = tree;
  const pieces: Piece[] = [];
  // A `]]` or a `>` just outside could join the new text into `]]>`, so it is taken along, unseen.
  start -= /\]*$/.exec(source.text.slice(Math.max(0, start - 2), start))![0].length;
  end += /^(\]?>)?/.exec(source.text.slice(end, end + 2))![0].length;
  let at = start;
  for (const row of rowsIn(rows)) {
    const span = tree.span(row);
    if (span.start > at) pieces.push({ raw: source.text.slice(at, span.start), shown: '' });
    if (nodes.context(row).expansion.use) {
      const before = span.start < at ? pieces.pop()!.shown : '';
      const own = nodes.kind(row) === NodeKind.Reference ? tree.raw(row) : isTextRow(tree, row) ? tree.value(row) : '';
      pieces.push({ raw: source.text.slice(span.start, span.end), shown: before + own });
    } else for (const piece of piecesOfRow(tree, row)) pieces.push(piece);
    at = span.end;
  }
  pieces.push({ raw: source.text.slice(at, end), shown: '' });
  return {
    start,
    end,
    pieces: pieces.map((piece) => (piece.isLiteral || piece.isMarkup ? piece : reference(piece.raw, piece.shown))),
  };
}

/** Undefined for a value that has no place of its own in the document: it is empty, a default, or part of an entity. */
export function writtenValue(tree: Tree, subject: Subject): WrittenValue | undefined {
  const { nodes } = tree;
  const { node, attribute, text } = subject;
  const referenceAt = (row: number) => (row < nodes.count ? nodes.context(row).expansion.use?.start : undefined);
  if (text) {
    const isShared = (row: number) => referenceAt(row) !== undefined && referenceAt(row) === referenceAt(row - 1);
    if (isShared(text.from) || isShared(text.to)) return undefined;
    return contentValue(tree, text, { start: tree.span(text.from).start, end: tree.span(text.to - 1).end });
  }
  if (nodes.kind(node) !== NodeKind.Element || referenceAt(node) !== undefined || !hasValue(tree, subject))
    return undefined;
  if (attribute)
    return attribute.field < 0 || attribute.name.declares !== undefined
      ? undefined
      : attributeValue(tree, attribute.field);
  const rows = { from: node + 1, to: nodes.after(node) };
  const span = { start: tree.firstSpan(node).end, end: tree.endTagSpan(node).start };
  return rows.to > rows.from ? contentValue(tree, rows, span) : undefined;
}

export const shownValue = ({ pieces }: WrittenValue): string => pieces.map(({ shown }) => shown).join('');

/** Cuts a text into characters, but keeps what a reference stands for in one part, so that the comparison cannot split it. */
function splitterFor(pieces: readonly Piece[]): (text: string) => string[] {
  const wholes = [
    ...new Set(pieces.flatMap(({ shown, isLiteral }) => (isLiteral || shown.length < 2 ? [] : shown))),
  ].toSorted((a, b) => b.length - a.length);
  const firsts = new Set(wholes.map((whole) => whole[0]));
  return (text) => {
    const parts: string[] = [];
    for (let at = 0; at < text.length; at += parts.at(-1)!.length) {
      const whole = firsts.has(text[at]) ? wholes.find((each) => text.startsWith(each, at)) : undefined;
      parts.push(whole ?? (text.startsWith('\r\n', at) ? '\r\n' : String.fromCodePoint(text.codePointAt(at)!)));
    }
    return parts;
  };
}

interface Difference extends Range {
  text: string;
  to: number;
}

/** Which parts of `before` go, and what comes in their place. */
function differences(before: readonly string[], after: readonly string[]): Difference[] {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [removed, added] = [before, after].map((parts) => parts.slice(head, parts.length - tail));
  const changes = diffArrays(removed, added, { maxEditLength: MOST_DIFFERENCES });
  if (!changes) return [{ from: head, to: head + removed.length, text: added.join('') }];
  const found: Difference[] = [];
  let at = head;
  for (const change of changes) {
    if ((change.added || change.removed) && found.at(-1)?.to !== at) found.push({ from: at, to: at, text: '' });
    if (change.added) found.at(-1)!.text += change.value.join('');
    else at += change.value.length;
    if (change.removed) found.at(-1)!.to = at;
  }
  return found;
}

/** New text, to stand beside `neighbour`. It joins a CDATA section if one can hold it. */
function newPiece(tree: Tree, { quote }: WrittenValue, text: string, neighbour: Piece | undefined): Piece {
  const speller = new Speller(ownEncoding(tree), usualLineEnd(tree, undefined), () => 1);
  const shown = checkedValue('text', text);
  if (quote) return { raw: speller.value({ value: shown }, quote), shown };
  // `spell` splits a section at `]]>`, wherever that comes from. Only a character that needs a reference must leave it.
  const section = speller.cdataBody(shown.replaceAll('>', '')).includes('>') ? undefined : neighbour?.section;
  return { raw: section === undefined ? speller.text(shown) : speller.markup(shown, Kind.Text), shown, section };
}

function spell(pieces: readonly Piece[], isAttribute: boolean): string {
  const runs: { first: Piece; raws: string[] }[] = [];
  for (const piece of pieces.filter(({ raw }) => raw)) {
    const run = runs.at(-1);
    if (!run || piece.isMarkup || run.first.isMarkup || piece.section !== run.first.section)
      runs.push({ first: piece, raws: [piece.raw] });
    else run.raws.push(run.raws.at(-1)!.endsWith('\r') ? guardedAfter('\r', piece.raw) : piece.raw);
  }
  const spelt = runs.map(({ first, raws }) => {
    const raw = raws.join('');
    if (isAttribute || first.isMarkup) return raw;
    return first.section === undefined ? raw.replaceAll(']]>', ']]&gt;') : asCdata(raw);
  });
  return spelt.join('');
}

/** The edit that makes a written value show `value`. */
export function valueEdit(tree: Tree, written: WrittenValue, value: string): Edit {
  const split = splitterFor(written.pieces);
  const pieces = written.pieces.flatMap((piece): Piece | Piece[] =>
    piece.isLiteral
      ? split(piece.raw).map((raw) => ({
          raw,
          shown: normaliseLineEnds(raw, tree.source.dialect),
          section: piece.section,
        }))
      : piece,
  );
  const seen = pieces.filter(({ shown }) => shown);
  const replacements = new Map<Piece, Piece[]>();
  for (const { from, to, text } of differences(
    seen.map(({ shown }) => shown),
    split(value),
  )) {
    const removed = seen.slice(from, to);
    for (const piece of removed) replacements.set(piece, []);
    // New text goes where the old text was, not where the indentation was, and so stays on its side of a comment.
    const place =
      removed.find(({ shown }) => shown.trim()) ?? removed[0] ?? seen[from - 1] ?? seen[from] ?? pieces.at(-1);
    if (!place) return replace(written.start, written.end, newPiece(tree, written, text, undefined).raw);
    const added = newPiece(tree, written, text, place);
    const kept = replacements.get(place) ?? [place];
    replacements.set(place, place === seen[from - 1] ? [...kept, added] : [added, ...kept]);
  }
  const { start, end, text } = editBetween(
    tree.source.text.slice(written.start, written.end),
    spell(
      pieces.flatMap((piece) => replacements.get(piece) ?? piece),
      !!written.quote,
    ),
  );
  return replace(written.start + start, written.start + end, text);
}
