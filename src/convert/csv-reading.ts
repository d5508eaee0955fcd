/** The table in a CSV file as spreadsheets save it: its delimiter, its headings, and what stands above them. */
import Papa from 'papaparse';
import { ConvertError } from './convert-error.ts';
import { checkValueCount } from './limits.ts';

export interface CsvRow {
  readonly cells: readonly string[];
  /** In the text with line feeds only. */
  readonly offset: number;
  readonly fault: string | undefined;
  readonly keepsQuotes?: true;
}

/** Of two that fit equally well the earlier wins, since commas are the likeliest to stand inside a value. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 200;
export const MOST_TITLE_ROWS = 20;

/** Excel reads the delimiter from a first line like this. */
const SEP_LINE = /^"?sep=(.)"?\n/i;

/** Its second line is a rule. */
const MARKDOWN_TABLE = /^.*\n[ |:]*---[ |:-]*\n/;

const QUOTE_FAULTS: Partial<Record<string, string>> = {
  MissingQuotes: 'A quoted cell in this row is never closed.',
  InvalidQuotes: 'A quoted cell in this row goes on after its closing quote. A quote inside one is written `""`.',
};

export const isFilled = (cell: string): boolean => cell.trim() !== '';
/** A line that starts as a comment is one text, whatever is in it. */
const filledIn = ({ cells }: CsvRow) => (cells[0].startsWith('# ') ? 1 : cells.filter(isFilled).length);
export const isEmptyRow = ({ cells }: CsvRow): boolean => !cells.some(isFilled);

const asMarkdownRow = (row: CsvRow): CsvRow => ({
  ...row,
  cells: row.cells
    .join('|')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim().replaceAll('\\|', '|')),
});

/** The library merges rows where line ends are mixed, so `text` must have line feeds only. */
export function csvRowsOf(text: string, delimiter: string, most = 0, quoteChar = '"'): CsvRow[] {
  const rows: CsvRow[] = [];
  let [offset, cells] = [0, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    quoteChar,
    newline: '\n',
    preview: most,
    // The fast mode splits all of the text, also for a preview.
    fastMode: false,
    step({ data, errors, meta }) {
      checkValueCount((cells += data.length));
      rows.push({ cells: data, offset, fault: errors[0] && (QUOTE_FAULTS[errors[0].code] ?? errors[0].message) });
      offset = meta.cursor;
    },
  });
  // Many programs write tab-separated text with no quoting, so that a quote in it is a character like any other.
  if (delimiter === '\t' && quoteChar === '"' && rows.some(({ fault }) => fault === QUOTE_FAULTS.InvalidQuotes))
    return csvRowsOf(text, delimiter, most, '\0').map((row) => ({ ...row, keepsQuotes: true }));
  if (delimiter === '|' && MARKDOWN_TABLE.test(text)) return rows.toSpliced(1, 1).map(asMarkdownRow);
  return SEP_LINE.test(text) ? rows.slice(1) : rows;
}

export interface Fit {
  readonly delimiter: string;
  /** The first rows that are not empty, how many of them have the usual number of cells, and that number. */
  readonly rows: readonly CsvRow[];
  readonly agreeing: number;
  readonly width: number;
}

function fitOf(text: string, delimiter: string): Fit {
  const rows = csvRowsOf(text, delimiter, SAMPLE_ROWS).filter((row) => !isEmptyRow(row));
  const counts = new Map<number, number>();
  for (const { cells, fault } of rows)
    if (cells.length > 1 && !fault) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, agreeing] = [...counts].toSorted((a, b) => b[1] - a[1] || b[0] - a[0]).at(0) ?? [1, 0];
  return { delimiter, rows, agreeing, width };
}

/** The delimiter that gives the largest share of the rows one width. The library's own guess is misled by titles and decimal commas. */
export function bestFit(text: string): Fit {
  const named = SEP_LINE.exec(text)?.[1];
  if (named) return fitOf(text, named);
  const fits = DELIMITERS.map((delimiter) => {
    const [plain, spaced] = [fitOf(text, delimiter), fitOf(text, `${delimiter} `)];
    // Below a line without it, a comma and a space are likelier to be part of a value.
    const isSpaced =
      /[,;]/.test(delimiter) &&
      spaced.rows.at(0)?.cells.length === spaced.width &&
      (spaced.agreeing - plain.agreeing || spaced.width - plain.width) >= 0;
    return isSpaced ? spaced : plain;
  });
  const shareOf = ({ agreeing, rows }: Fit) => agreeing / (rows.length || 1);
  const [best] = fits.toSorted((a, b) => shareOf(b) - shareOf(a));
  return best.agreeing > 0 ? best : fitOf(text, ',');
}

/** A number or a date, but not a year, which is a usual heading. */
const isFigure = (cell: string) => /^(?!(19|20)\d\d$)[-+]?\d[\d.,/: -]*$/.test(cell.trim());

export const looksLikeData = ({ cells }: CsvRow): boolean => cells.some(isFigure);

/** Whether these rows are a table of their own: headings, and figures below them. */
function isTable([first, ...others]: readonly CsvRow[]): boolean {
  const endsInFigure = (row: CsvRow) => filledIn(row) === filledIn(first) && isFigure(row.cells.findLast(isFilled)!);
  return filledIn(first) > 1 && !looksLikeData(first) && others.length >= 2 && others.every(endsInFigure);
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

export function requireSound(rows: readonly CsvRow[]): void {
  const faulty = rows.find(({ fault }) => fault);
  if (faulty) throw new ConvertError(faulty.fault!, faulty.offset);
}
