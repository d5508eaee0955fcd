import { lastAtMost } from '../../../xml/text/lines.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import { rowColumns, writeRow } from './card-rows.ts';
import {
  cardIdOf,
  type CardOrder,
  CardSheet,
  type CellContent,
  type Drawing,
  foldOf,
  HANDLE,
  headingColumns,
  type HeadingName,
  lengthNotes,
  noteColumns,
} from './card-sheet.ts';
import { holds, OTHER_ATTRIBUTES } from './claims.ts';
import type { Contents, SiblingRun } from './contents.ts';
import { declarationRows } from './element-card.ts';
import { fitted, fittedValue } from './measure.ts';
import { type Column, COLUMN_GAP, columnsFor, type RecordField, fieldsOf } from './table-columns.ts';

/** The width of a table whose columns have all been asked for. */
const WIDEST = 600;
/** The columns for the count of what a record holds besides. */
const REST = 3 + HANDLE;

interface TableRecord {
  readonly node: number;
  readonly position: number;
  readonly fields: Map<string, RecordField>;
}

/** How many of a record's attributes and children the columns do not show in full. */
const restOf = (contents: Contents, { node, fields }: TableRecord, columns: readonly Column[]) =>
  Math.max(
    Number(contents.isSentence(node)),
    contents.size(node) - columns.filter(({ path }) => fields.get(path)?.isWhole).length,
  );

function writeRecord(
  drawing: Drawing,
  sheet: CardSheet,
  record: TableRecord,
  columns: readonly Column[],
  first: number,
): void {
  const { contents, target } = drawing;
  const { node, position, fields } = record;
  const rest = restOf(contents, record, columns);
  const line = sheet.nextLine(rest > 0 ? sheet.buttonHeight : sheet.rowHeight);
  const range = contents.rangeOf(node);
  const name = `${contents.name(node)} ${position}`;
  const row = sheet.cell('row', { key: `${node}`, name, pointer: contents.pointer(node), claims: [range] }, line);
  row.labels.push({ ...sheet.note(`${position}`, first - COLUMN_GAP, line), isRightAligned: true });
  let at = first;
  let showsTarget = target?.node === node && target.attribute === undefined;
  for (const { path, width } of columns) {
    const field = fields.get(path);
    if (field) {
      const { content, value } = field;
      const label = sheet.label({ ...value, text: fittedValue(value.text, width) }, at, line);
      sheet.cell('row', content, sheet.part(line, at, width, 7)).labels.push(label);
      showsTarget ||= content.pointer!.node === target?.node && content.pointer!.attribute === target?.attribute;
    }
    at += width + COLUMN_GAP;
  }
  if (rest === 0) return;
  const isOpen = drawing.isOpen('card', node, holds(range, target) && !showsTarget);
  const content: CellContent = {
    key: `${node}-rest`,
    name: `${grouped(rest)} more in ${name}`,
    fold: foldOf(node, Number(!isOpen)),
    isOpen,
    opens: cardIdOf(node),
    claims: isOpen
      ? []
      : [
          { ...range, from: node + 1 },
          { node, attribute: OTHER_ATTRIBUTES },
        ],
  };
  const x = sheet.xOf(sheet.columns - REST);
  const label = { ...sheet.note(rest > 99 ? '99+' : `+${rest}`, sheet.columns - HANDLE, line), isRightAligned: true };
  sheet.cell('note', content, { ...line, x, width: sheet.width - x }).labels.push(label);
  if (isOpen) sheet.branches.push({ entry: node, position, y: line.y + line.height / 2 });
  else sheet.closed.push(node);
}

function betweenNotes(contents: Contents, { between }: SiblingRun): CellContent[] {
  if (between.length === 0) return [];
  const areComments = between.every((node) => contents.tree.nodes.kind(node) === NodeKind.Comment);
  return [{ key: 'between', name: `${counted(between.length, areComments ? 'comment' : 'other node')} left out` }];
}

/** The card of a run of like siblings. `chain` are the elements that hold nothing else, and `names` their headings. */
export function tableCard(
  drawing: Drawing,
  order: CardOrder,
  chain: readonly number[],
  names: HeadingName[],
  run: SiblingRun,
): CardSheet {
  const { contents, target } = drawing;
  const { records: all } = run;
  const { count: limit, isChosen } = drawing.limit('records', all[0]);
  const indexes = Array.from({ length: all.length <= limit + 1 ? all.length : limit }, (_, index) => index);
  const wanted = holds(contents.rangeOf(run), target)
    ? lastAtMost(all.length, target!.node, (index) => all[index])
    : -1;
  if (wanted >= indexes.length) indexes.push(wanted);
  const records = indexes.map((index) => ({
    node: all[index],
    position: index + 1,
    fields: fieldsOf(contents, all[index]),
  }));

  const first = `${records.at(-1)!.position}`.length + COLUMN_GAP;
  const isWide = drawing.isOpen('columns', all[0], false, 'on request');
  const room = (isWide ? WIDEST : order.tableColumns) - first;
  const fields = records.map((record) => record.fields);
  const whole = columnsFor(fields, room);
  const hasRest = records.some((record) => restOf(contents, record, whole.columns) > 0);
  const { columns, hidden } = hasRest ? columnsFor(fields, room - REST - 1) : whole;

  const fold = { kind: 'records', node: all[0], value: limit } as const;
  const next = all.at(Math.max(wanted + 1, limit));
  const notes = lengthNotes(fold, {
    total: all.length,
    hidden: all.length - records.length,
    isChosen,
    next: next === undefined ? undefined : contents.pointer(next),
    claims: [contents.rangeOf(run)],
  });
  const widening = { kind: 'columns', node: all[0], value: Number(!isWide) } as const;
  if (hidden > 0)
    notes.push({ key: 'columns', name: counted(hidden, 'more column'), fold: isWide ? undefined : widening });
  if (isWide) notes.push({ key: 'narrow', name: 'Fewer columns', fold: widening });
  const between = betweenNotes(contents, run);

  const [text, count] = [contents.name(all[0]), `× ${grouped(all.length)}`];
  const heading = [
    ...names,
    { text, colour: contents.colour(all[0]), content: { key: 'run', name: `${text} ${count}` } },
  ];
  const declarations = declarationRows(drawing, chain);
  const needed =
    columns.reduce((sum, { width }) => sum + width + COLUMN_GAP, first - COLUMN_GAP) + (hasRest ? REST + 1 : 0);
  const wished = Math.max(
    headingColumns(heading, count, order.columns),
    ...declarations.map((row) => rowColumns(row, order.columns)),
    ...[...notes, ...between].map(({ name }) => noteColumns(name)),
  );
  const width = Math.max(needed, order.isStretched ? order.columns : Math.min(order.columns, Math.ceil(wished)));
  const sheet = new CardSheet(order, width, drawing.isTouch);
  sheet.isTable = true;
  sheet.heading(heading, count);
  for (const row of declarations) writeRow(sheet, row);
  if (columns.some(({ heading: { colour } }) => colour !== 'faint')) {
    const line = sheet.nextLine(sheet.rowHeight + 2);
    let at = first;
    for (const column of columns) {
      const label = sheet.label({ ...column.heading, text: fitted(column.heading.text, column.width) }, at, line);
      sheet.labels.push({ ...label, name: column.path });
      at += column.width + COLUMN_GAP;
    }
    sheet.rules.push(sheet.y);
  }
  for (const [index, record] of records.entries()) {
    if (record.position > index + 1) sheet.rules.push(sheet.y);
    writeRecord(drawing, sheet, record, columns, first);
  }
  // An error or a match in one of many comments is marked on this note. Past this many, it is marked on the one for more rows.
  const claims = run.between.slice(0, 10_000).map((node) => contents.rangeOf(node));
  sheet.footer([...notes, ...between.map((note) => ({ ...note, claims }))]);
  sheet.length = fold;
  sheet.hasMoreRows = records.length < all.length;
  return sheet;
}
