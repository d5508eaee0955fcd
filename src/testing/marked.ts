import { expect } from 'vitest';
import { parse, repair } from '../xml/index.ts';

/** Takes the «marks» out of a text, and gives the span between them. */
export function unmark(marked: string) {
  const start = marked.indexOf('«');
  return { text: marked.replace(/[«»]/g, ''), start, end: marked.indexOf('»') - 1 };
}

/** The text has exactly one error, at the marked place, and repairing it gives `mended`. */
export function checkRepair(marked: string, code: string, mended: string) {
  const { text, start, end } = unmark(marked);
  const errors = parse(text).diagnostics.filter((each) => each.severity === 'error');
  expect(errors).toMatchObject([{ code, start, end }]);
  expect(repair(text)).toMatchObject({ text: mended, remaining: [] });
}
