/** The table in a CSV file as spreadsheets save it: its delimiter, its headings, and what stands above them. */
import Papa from 'papaparse';
import { ConvertError } from './convert-error.ts';

export interface CsvRow {
  readonly cells: readonly string[];
  /** In the text with line feeds only. */
  readonly offset: number;
  readonly fault: string | undefined;
}

/** Of two that fit equally well the earlier wins, since commas are the likeliest to stand inside a value. */
const DELIMITERS = ['\t', '; ', ';', ', ', ',', '|'];
const SAMPLE_ROWS = 200;
const MOST_TITLE_ROWS = 20;

/** Excel reads the delimiter from a first line like this. */
const SEP_LINE = /^"?sep=(.)"?\n/i;

const QUOTE_FAULTS: Partial<Record<string, string>> = {
  MissingQuotes: 'A quoted cell in this row is never closed.',
  InvalidQuotes: 'A quoted cell in this row goes on after its closing quote. A quote inside one is written `""`.',
};

export const isFilled = (cell: string): boolean => cell.trim() !== '';
const filledIn = ({ cells }: CsvRow) => cells.filter(isFilled).length;
export const isEmptyRow = ({ cells }: CsvRow): boolean => !cells.some(isFilled);

/** The library merges rows where line ends are mixed, so `text` must have line feeds only. */
export function csvRowsOf(text: string, delimiter: string, most = 0): CsvRow[] {
  const rows: CsvRow[] = [];
  let offset = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    preview: most,
    // The fast mode splits all of the text, also for a preview.
    fastMode: false,
    step({ data, errors, meta }) {
      rows.push({ cells: data, offset, fault: errors[0] && (QUOTE_FAULTS[errors[0].code] ?? errors[0].message) });
      offset = meta.cursor;
    },
  });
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

/** The delimiter that gives the most rows of one width. The library's own guess is misled by titles and decimal commas. */
export function bestFit(text: string): Fit {
  const named = SEP_LINE.exec(text)?.[1];
  if (named) return fitOf(text, named);
  const fits = DELIMITERS.map((delimiter) => fitOf(text, delimiter));
  const [best] = fits.toSorted((a, b) => b.agreeing - a.agreeing || b.width - a.width);
  return best.agreeing > 0 ? best : fits[DELIMITERS.indexOf(',')];
}

const isNumeric = (cell: string) => /^[-+]?\d[\d.,]*$/.test(cell.trim());

/** Where the table starts among rows, some of them empty. */
export function tableStart(rows: readonly CsvRow[]): number {
  const head = rows.slice(0, MOST_TITLE_ROWS + 1);
  let start = head.findIndex((row) => !isEmptyRow(row));
  if (start < 0) return rows.findIndex((row) => !isEmptyRow(row));
  let fullest = filledIn(head[start]);
  let isTitle = fullest === 1;
  for (let at = start + 1; at < head.length; at++) {
    const [row, filled] = [head[at], filledIn(head[at])];
    // Two columns, of which one has no heading, look like a title above a table.
    const isData = filled === 2 && row.cells.some(isNumeric) && head[start].cells.length >= row.cells.length;
    const isSetApart = isEmptyRow(head[at - 1]) && row.cells.every((cell) => !isNumeric(cell));
    if (filled > fullest && (isSetApart || (isTitle && !isData))) start = at;
    // A row as full as the headings is a record, so the table has begun.
    else if (filled >= Math.max(3, fullest) || (filled > 1 && at > start && fullest > 2)) break;
    fullest = Math.max(fullest, filled);
    isTitle &&= filled <= 1;
  }
  return start;
}

export function requireSound(rows: readonly CsvRow[]): void {
  const faulty = rows.find(({ fault }) => fault);
  if (faulty) throw new ConvertError(faulty.fault!, faulty.offset);
}
