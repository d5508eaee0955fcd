const DIGITS = String.raw`(?:\d{1,3}(?:[.,'’ \u00a0\u202f]\d{2,3})*[.,'’ \u00a0\u202f]\d{3}|\d+)`;
/** A number as any country writes it, or a dash in the place of one. A spreadsheet has nothing to run in these. */
const NUMBER = new RegExp(
  String.raw`^(?:-|[+-](?:${DIGITS}(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?(?:[ \u00a0\u202f]?[%\p{Sc}])?)$`,
  'iu',
);

/** Whether a spreadsheet would run this cell as a formula. */
const isFormula = (cell: string) => /^(?:[\t\r]|\s*[=+@\uff1d\uff0b\uff0d\uff20-])/.test(cell) && !NUMBER.test(cell);

/** Whatever may need quotes or an apostrophe. Most cells have none of it. */
const NEEDS_CARE = /[",;\t\r\n]|^[^\w]/;

export interface CsvDialect {
  /** Default `,`. Where the comma is the decimal mark, spreadsheets expect `;`. */
  readonly delimiter?: ',' | ';' | undefined;
  /** True starts the file with a byte order mark, without which Excel does not read it as UTF-8. */
  readonly byteOrderMark?: boolean | undefined;
  /** False writes a value that starts like a formula as it is. Otherwise an apostrophe keeps it from running. */
  readonly guardFormulas?: boolean | undefined;
}

function written(cell: string, guardFormulas: boolean): string {
  if (!NEEDS_CARE.test(cell)) return cell;
  const safe = guardFormulas && isFormula(cell) ? `'${cell}` : cell;
  // Some spreadsheets split at semicolons or tabs, which would start a new cell inside this one.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line of RFC 4180. */
export function csvLine(cells: readonly string[], { delimiter = ',', guardFormulas = true }: CsvDialect): string {
  let line = '';
  for (let index = 0; index < cells.length; index++)
    line += (index > 0 ? delimiter : '') + written(cells[index], guardFormulas);
  // A reader would skip an empty line.
  return `${line || (cells.length === 1 ? '""' : '')}\r\n`;
}

export const csvHeader = (headings: readonly string[], dialect: CsvDialect): string =>
  (dialect.byteOrderMark ? '\ufeff' : '') + csvLine(headings, dialect);
