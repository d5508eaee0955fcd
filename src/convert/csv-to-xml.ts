import { counted, grouped, quoted } from '../xml/text/wording.ts';
import { ConvertError, CsvLayoutError } from './convert-error.ts';
import { looksLikeData, MOST_TITLE_ROWS, secondHeadingsIn, tableStart } from './csv-headings.ts';
import { bestFit, type CsvRow, csvRowsOf, isEmptyRow, isFilled, requireSound } from './csv-reading.ts';
import { checkValueCount, checkXmlLength } from './limits.ts';
import { isPlainName, NameMender } from './names.ts';
import { type Converted, XmlDraft } from './xml-draft.ts';

export interface CsvChoices {
  readonly root?: string | undefined;
  readonly record?: string | undefined;
  readonly delimiter?: string | undefined;
  /** The row that has the headings, from 1, or 0 for none. Rows above it are left out. */
  readonly headerRow?: number | undefined;
}

/**
 * A row with more cells than the headings has been split in the wrong place, and its values would get wrong names. Where
 * the delimiter has a space after it, so may one with fewer.
 */
function requireFit(header: CsvRow, rows: readonly CsvRow[], records: readonly CsvRow[], delimiter: string): void {
  const width = header.cells.length;
  const misfit = records.find(
    ({ cells }) => cells.findLastIndex(isFilled) >= width || (delimiter.length > 1 && cells.length < width),
  );
  if (!misfit) return;
  const mark = delimiter === '\t' ? 'a tab' : quoted(delimiter);
  const { length } = misfit.cells;
  const index = rows.indexOf(misfit);
  if (length > width && isEmptyRow(rows[index - 1]) && !looksLikeData(misfit))
    throw new CsvLayoutError(
      `A second table seems to start here, with ${length} columns where the first has ${width}. Remove one of them. For the second alone, set the row of headings to ${index + 1}.`,
      misfit.offset,
    );
  const cure =
    length < width
      ? `Each delimiter must have a space after it, or none.`
      : `Put quotes around a value that has ${mark} in it. ${width === 1 && delimiter !== '\t' ? 'For a file of one column, set the delimiter to tab. ' : ''}If those are not its headings, set the row of headings.`;
  throw new CsvLayoutError(
    `This row has ${counted(length, 'cell')}, but the headings, ${quoted(header.cells.join(delimiter))}, have ${width}. ${cure}`,
    misfit.offset,
  );
}

function titleNote(above: readonly CsvRow[], delimiter: string): string[] {
  const titles = above.filter((row) => !isEmptyRow(row)).map(({ cells }) => cells.filter(isFilled).join(delimiter));
  const what =
    titles.length === 1 ? 'A row above the headings was' : `${grouped(titles.length)} rows above the headings were`;
  return titles.length > 0
    ? [
        `${what} left out: ${titles.slice(0, MOST_TITLE_ROWS).map(quoted).join(', ')}${titles.length > MOST_TITLE_ROWS ? ' and more' : ''}.`,
      ]
    : [];
}

/** The columns that have a heading or a value, each with its element's name. */
function columnsOf(header: CsvRow | undefined, records: readonly CsvRow[]) {
  const headings = header?.cells.map((cell) => cell.trim()) ?? [];
  const used = new Set<number>();
  for (const { cells } of header ? [header, ...records] : records)
    cells.forEach((cell, column) => isFilled(cell) && used.add(column));
  const names = new NameMender(new Set(headings), 'heading');
  const seen = new Set<string>();
  const columns = [...used]
    .toSorted((a, b) => a - b)
    .map((column, place) => {
      const [heading, numbered] = [headings.at(column), `column${place + 1}`];
      if (heading === undefined) return { column, name: numbered };
      const isUsable = isPlainName(heading) && !seen.has(heading);
      seen.add(heading);
      return { column, name: isUsable ? heading : names.newName(heading, heading || numbered) };
    });
  return { columns, names };
}

/** `text` has line feeds only. */
export function csvToXml(text: string, choices: CsvChoices): Converted {
  const { root = 'rows', record = 'row', delimiter = bestFit(text).delimiter, headerRow } = choices;
  const rows = csvRowsOf(text, delimiter);
  requireSound(rows);
  if (rows.every(isEmptyRow)) throw new ConvertError('There is nothing to convert: every row is empty.');
  const start = headerRow === undefined ? tableStart(rows) : headerRow - 1;
  const header = start < 0 ? undefined : rows.at(start);
  if (start >= 0 && !header) throw new ConvertError(`There is no row ${headerRow} to take the headings from.`);
  if (header && isEmptyRow(header)) throw new ConvertError(`Row ${headerRow} has no headings.`, header.offset);
  const body = rows.slice(start + 1);
  const records = body.filter((row) => !isEmptyRow(row));
  if (header) requireFit(header, rows, records, delimiter);

  const { columns, names } = columnsOf(header, records);
  checkValueCount(records.length * columns.length);
  const draft = new XmlDraft();
  draft.markup = `<${root}>`;
  for (const { cells, offset } of records) {
    let fields = '';
    for (const { column, name } of columns) fields += `<${name}>${draft.text(cells[column] ?? '', offset)}</${name}>`;
    draft.markup += `<${record}>${fields}</${record}>`;
    checkXmlLength(draft.markup.length);
  }
  draft.markup += `</${root}>`;
  const isHeaderGuessed = headerRow === undefined && looksLikeData(header!);
  const short = records.filter(({ cells }) => cells.length <= columns.at(-1)!.column);
  const second = secondHeadingsIn(body);
  const notes = [
    ...titleNote(rows.slice(0, Math.max(0, start)), delimiter),
    records.length === 0 && 'There are headings, but no rows below them.',
    isHeaderGuessed &&
      'The first row was taken for the headings. If it is data, undo and clear Has headings, or pass --no-header.',
    second >= 0 &&
      `Row ${start + second + 2}, ${quoted(body[second].cells.join(delimiter))}, may be the headings of a second table. It and the rows below it became records of the first.`,
    rows[0].keepsQuotes && 'A cell has text after a quoted part, so all quotes were kept as part of the values.',
    short.length > 0 &&
      `${counted(short.length, 'row ends', 'rows end')} early, and got empty values. The first is ${quoted(short[0].cells.join(delimiter))}.`,
  ];
  return draft.finish(
    names,
    notes.filter((note) => typeof note === 'string'),
  );
}
