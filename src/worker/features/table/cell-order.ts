/** How the cells of a column sort: numbers by value, then other text, and empty cells last in both directions. */

/** Each way to write a number, with what groups its digits. */
const NOTATIONS = [
  [/^[+-]?(?:(?:\d{1,3}(?:[,'’ \u00a0\u202f]\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i, /[,'’ \u00a0\u202f]/g],
  [/^[+-]?(?:\d{1,3}(?:[.'’ \u00a0\u202f]\d{3})+|\d+)(?:,\d+)?$/, /[.'’ \u00a0\u202f]/g],
] as const;

/** The value of each cell, or NaN. A column has one decimal mark: the one under which most of it is numbers. */
function numbersIn(cells: readonly string[]): number[] {
  const [withPoint, withComma] = NOTATIONS.map(([form, grouping]) =>
    cells.map((cell) => (form.test(cell) ? Number(cell.replace(grouping, '').replace(',', '.')) : NaN)),
  );
  const count = (numbers: number[]) => numbers.filter((each) => !Number.isNaN(each)).length;
  return count(withComma) > count(withPoint) ? withComma : withPoint;
}

/** The indexes of the cells in their order. Equal cells stay as they came. */
export function cellOrder(written: readonly string[], isDescending: boolean): number[] {
  const cells = written.map((cell) => cell.trim());
  const numbers = numbersIn(cells);
  const ranks = cells.map((cell, index) => (!cell ? 2 : Number.isNaN(numbers[index]) ? 1 : 0));
  const collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (a: number, b: number) => {
    if (ranks[a] > 0) return collator.compare(cells[a], cells[b]);
    // Long ids that differ only in their last digits are the same double.
    const isRounded = numbers[a] === numbers[b] && Math.abs(numbers[a]) > Number.MAX_SAFE_INTEGER;
    return isRounded ? Math.sign(numbers[a]) * collator.compare(cells[a], cells[b]) : numbers[a] - numbers[b] || 0;
  };
  return [...cells.keys()].sort((a, b) => ranks[a] - ranks[b] || (isDescending ? -1 : 1) * compare(a, b));
}
