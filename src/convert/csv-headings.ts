/** Which row of a CSV file has the headings, where titles may stand above them. */
import { type CsvRow, isEmptyRow, isFilled, SAMPLE_ROWS } from './csv-reading.ts';

export const MOST_TITLE_ROWS = 20;

/** A line that starts as a comment is one text, whatever is in it. */
const filledIn = ({ cells }: CsvRow) => (cells[0].startsWith('# ') ? 1 : cells.filter(isFilled).length);

/** A number or a date, but not a year, which is a usual heading. */
const isFigure = (cell: string) => /^(?!(19|20)\d\d$)[-+]?\d[\d.,/: -]*$/.test(cell.trim());

export const looksLikeData = ({ cells }: CsvRow): boolean => cells.some(isFigure);

/** Whether these rows are a table of their own: headings, and figures below them. */
function isTable([first, ...others]: readonly CsvRow[]): boolean {
  const hasFigures = (column: number) =>
    others.every((row) => filledIn(row) === filledIn(first) && isFigure(row.cells.at(column) ?? ''));
  return filledIn(first) > 1 && !looksLikeData(first) && others.length >= 2 && [...first.cells.keys()].some(hasFigures);
}

/** The first row below an empty one that has only words, between records with figures. -1 if there is none. */
export function secondHeadingsIn(rows: readonly CsvRow[]): number {
  let before: CsvRow | undefined;
  for (const [at, row] of rows.entries()) {
    if (isEmptyRow(row)) continue;
    const isSetApart = before && before !== rows[at - 1] && looksLikeData(before);
    const next = rows.at(at + 1);
    if (isSetApart && filledIn(row) > 1 && !looksLikeData(row) && next && looksLikeData(next)) return at;
    before = row;
  }
  return -1;
}

/** Whether a row reads as headings, with a table below it. */
function headsTable(row: CsvRow, below: readonly CsvRow[]): boolean {
  const records = below.filter((each) => !isEmptyRow(each));
  const isWide = records.filter(({ cells }) => cells.length > 1).length > records.length / 2;
  return isWide && !looksLikeData(row) && !row.cells.slice(1).every((cell) => /^ \S/.test(cell));
}

/** Where the table starts. Rows above it are lost, so in doubt that is the first row. */
export function tableStart(rows: readonly CsvRow[]): number {
  const first = rows.findIndex((row) => !isEmptyRow(row));
  // Some programs start the row of headings itself with `#`.
  const widthAt = (at: number) => rows.at(at)?.cells.length;
  if (
    rows[first].cells[0].startsWith('# ') &&
    widthAt(first)! > 1 &&
    rows[first].cells.every(isFilled) &&
    widthAt(first) === widthAt(first + 1)
  )
    return first;
  let [start, fullest] = [first, filledIn(rows[first])];
  for (let at = first + 1; at < Math.min(rows.length, first + MOST_TITLE_ROWS + 1); at++) {
    const filled = filledIn(rows[at]);
    const above = rows.slice(first, at).filter((row) => !isEmptyRow(row));
    const isBelowTitle = fullest === 1 || (isEmptyRow(rows[at - 1]) && !isTable(above));
    // Two columns, of which the first has no heading, look like a title above a table.
    const lacksFirstHeading = filled === 2 && !isFilled(rows[first].cells[0]) && isFilled(rows[at].cells[0]);
    if (
      filled > fullest &&
      isBelowTitle &&
      !lacksFirstHeading &&
      headsTable(rows[at], rows.slice(at + 1, at + SAMPLE_ROWS))
    )
      start = at;
    // A row as full as the headings is a record, so the table has begun.
    else if (filled >= Math.max(3, fullest) || (filled > 1 && fullest > 2)) break;
    fullest = Math.max(fullest, filled);
  }
  return start;
}
