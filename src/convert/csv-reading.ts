/** The rows of a CSV file, and the delimiter that fits them. */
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
export const SAMPLE_ROWS = 200;

/** Excel reads the delimiter from a first line like this. */
const SEP_LINE = /^"?sep=(.)"?\n/i;

/** Its second line is a rule. */
const MARKDOWN_TABLE = /^.*\n[ |:]*---[ |:-]*\n/;

const QUOTE_FAULTS: Partial<Record<string, string>> = {
  MissingQuotes: 'A quoted cell in this row is never closed.',
  InvalidQuotes: 'A quoted cell in this row goes on after its closing quote. A quote inside one is written `""`.',
};

export const isFilled = (cell: string): boolean => cell.trim() !== '';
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

export function requireSound(rows: readonly CsvRow[]): void {
  const faulty = rows.find(({ fault }) => fault);
  if (faulty) throw new ConvertError(faulty.fault!, faulty.offset);
}
