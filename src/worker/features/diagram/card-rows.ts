/** Sets one row of a card: a key on the left, and a value on the right or, if it is long, as running text. */
import type { Box, CardCell } from '../../../protocol/questions/diagram.ts';
import type { Segment } from '../../../protocol/rows.ts';
import { type CardSheet, type CellContent, HANDLE, type HeadingName, noteColumns, SEPARATOR } from './card-sheet.ts';
import { columnsOf, fitted, fittedValue, isProse, startOf } from './measure.ts';

/** Part of a running text. One with `content` can be selected by itself. */
export interface Words extends Segment {
  readonly content?: CellContent | undefined;
}

export interface Row {
  readonly content: CellContent;
  readonly indent?: number;
  /** The elements that lead to it, each an only child. */
  readonly path?: readonly HeadingName[];
  readonly key?: Segment | undefined;
  readonly value?: Segment;
  readonly sentence?: readonly Words[];
  /** How many lines its text may run over. */
  readonly lines?: number;
  readonly note?: string;
}

const GAP = 2;
const LINE_HEIGHT = 18;
/** A value that would be cut shorter than this goes below its key. */
const SHORTEST_VALUE = 14;
const [LONG_WORD, SHORTEST_LINE] = [24, 30];

function keyColumns({ indent = 0, path = [], key }: Row): number {
  return path.reduce((sum, { text }) => sum + columnsOf(text) + SEPARATOR.length, indent + columnsOf(key?.text ?? ''));
}

const endColumns = ({ content, note }: Row) =>
  (content.isOpen === undefined ? 0 : HANDLE) + (note ? noteColumns(note) + 1 : 0);

/** The width that it would like, of at most `most`. A value that will be cut or wrapped anyway asks for less. */
export function rowColumns(row: Row, most: number): number {
  const texts = row.sentence ?? (row.value ? [row.value] : []);
  const frame = keyColumns(row) + GAP + endColumns(row);
  const whole = texts.reduce((sum, { text }) => sum + columnsOf(text), frame);
  if (whole <= most) return whole;
  if (row.value && !isProse(row.value.text)) return frame + LONG_WORD;
  return Math.max(frame, SHORTEST_LINE, whole / (row.lines ?? 1) + SHORTEST_VALUE / 2);
}

/** Breaks between words where it can, and ends with an ellipsis if the lines run out. */
function brokenIntoLines(texts: readonly Words[], first: number, columns: number, most: number) {
  const placed: { words: Words; text: string; line: number; column: number }[] = [];
  let [line, column] = [0, first];
  for (const words of texts) {
    for (let rest = words.text; rest;) {
      if (column === 0) rest = rest.replace(/^ /, '');
      const isLast = line === most - 1;
      let text = startOf(rest, columns - column - (isLast ? 1 : 0));
      // A full stop after an inline element may hang in the margin, rather than start a line.
      if (!text && !isLast && column <= columns && /^[.,;:!?)](?: |$)/.test(rest)) text = rest[0];
      const isCut = text !== rest;
      if (isCut && !isLast && rest[text.length] !== ' ') {
        const whole = text.slice(0, text.lastIndexOf(' ') + 1);
        const fitsNextLine = columnsOf(rest.slice(whole.length, whole.length + columns + 1).split(' ')[0]) <= columns;
        if (fitsNextLine && (whole || column > 0)) text = whole;
      }
      if (isCut && isLast) return [...placed, { words, text: `${text.trimEnd()}…`, line, column }];
      if (text) placed.push({ words, text, line, column });
      rest = rest.slice(text.length);
      [line, column] = isCut ? [line + 1, 0] : [line, column + columnsOf(text)];
    }
  }
  return placed;
}

function writeRunningText(sheet: CardSheet, row: Row, cell: CardCell, first: Box, start: number): void {
  const indent = row.indent ?? 0;
  const columns = Math.floor(sheet.columns - indent - endColumns(row));
  const texts: readonly Words[] = row.sentence ?? [row.value!];
  const whole = texts.reduce((sum, { text }) => sum + columnsOf(text), 0);
  const isBelowKey = start - indent > columns - Math.min(SHORTEST_VALUE, whole);
  const placed = brokenIntoLines(texts, isBelowKey ? 0 : start - indent, columns, row.lines ?? 2);
  const inlines = new Map<string, CardCell>();
  let lastLine = 0;
  for (const { words, text, line, column } of placed) {
    lastLine = line + Number(isBelowKey);
    const trimmed = text.replace(/^ | $/g, '');
    if (!trimmed) continue;
    const at = indent + column + Number(text.startsWith(' '));
    const y = first.y + (first.height - LINE_HEIGHT) / 2 + lastLine * LINE_HEIGHT + 1;
    const box = sheet.part({ ...first, y, height: LINE_HEIGHT - 2 }, at, columnsOf(trimmed), 1.5);
    const { content } = words;
    inlines.get(content?.key ?? '')?.boxes.push(box);
    if (content && !inlines.has(content.key)) inlines.set(content.key, sheet.cell('inline', content, box));
    (content ? inlines.get(content.key)! : cell).labels.push(sheet.label({ ...words, text: trimmed }, at, box));
  }
  sheet.y += lastLine * LINE_HEIGHT;
}

export function writeRow(sheet: CardSheet, row: Row): void {
  const { content, key, value, note } = row;
  const line = sheet.nextLine(content.fold && !row.sentence ? sheet.buttonHeight : sheet.rowHeight);
  const end = sheet.columns - endColumns(row);
  const cell = sheet.cell('row', content, line);
  let column = row.indent ?? 0;
  for (const name of row.path ?? []) {
    const columns = columnsOf(name.text);
    sheet.cell('row', name.content, sheet.part(line, column, columns)).labels.push(sheet.label(name, column, line));
    cell.labels.push(sheet.label({ text: '›', colour: 'faint' }, column + columns + 1, line));
    column += columns + SEPARATOR.length;
  }
  if (key) {
    const text = fitted(key.text, end - column);
    cell.labels.push(sheet.label({ ...key, text }, column, line));
    column += columnsOf(text) + GAP;
  }
  if (note) {
    const noteEnd = sheet.columns - (content.isOpen === undefined ? 0 : HANDLE);
    cell.labels.push({ ...sheet.note(note, noteEnd, line), isRightAligned: true });
  }
  const room = end - column;
  const columns = columnsOf(value?.text ?? '');
  const fitsBelow = !!key && columns <= end - GAP;
  if (row.sentence || (value && columns > room && !fitsBelow && (isProse(value.text) || (row.lines ?? 0) > 3))) {
    writeRunningText(sheet, row, cell, line, column);
  } else if (value?.text) {
    const isBelow = columns > room && (room < SHORTEST_VALUE || (fitsBelow && isProse(value.text)));
    if (isBelow) sheet.y += LINE_HEIGHT;
    const text = fittedValue(value.text, isBelow ? end - GAP : room);
    const label = sheet.label({ ...value, text }, key ? end : column, { ...line, y: sheet.y - line.height });
    cell.labels.push({ ...label, isRightAligned: !!key });
  }
  cell.boxes[0] = { ...line, height: sheet.y - line.y };
}
