/** Whether a spreadsheet would run this cell as a formula. A plain signed number is none. */
const isFormula = (cell: string) =>
  /^(?:[\t\r]|\s*[=+@\uff1d\uff0b\uff0d\uff20-])/.test(cell) && !/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(cell);

/** One line of RFC 4180. With `guardsFormulas`, an apostrophe keeps a formula from running. */
export function csvLine(cells: readonly string[], guardsFormulas: boolean): string {
  const written = cells.map((cell) => {
    const safe = guardsFormulas && isFormula(cell) ? `'${cell}` : cell;
    // Some spreadsheets split at semicolons or tabs, which would start a new cell inside this one.
    return /[",;\t\r\n]/.test(safe) || (cells.length === 1 && !safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  });
  return `${written.join(',')}\r\n`;
}
