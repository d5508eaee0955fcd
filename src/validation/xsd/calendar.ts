/** Whether a text has the form of a date, with or without its year, and names a day that its month does not have. */
export function isImpossibleDate(text: string): boolean {
  const [, year, month, day] = /^\s*(-?\d{4,}|-)-(\d\d)-(\d\d)/.exec(text) ?? [];
  if (!year) return false;
  // The calendar repeats after 400 years, and a day without a year may be in a leap year.
  const sameYear = 2000 + (year === '-' ? 0 : Number(year.slice(-4)) % 400);
  return new Date(Date.UTC(sameYear, Number(month) - 1, Number(day))).getUTCMonth() !== Number(month) - 1;
}
