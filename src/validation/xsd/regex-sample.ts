/** Texts that a pattern of XSD may match. */
import { type Branches, branchesOf } from './regex.ts';

const LIKELY = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz1234567890');
const LONGEST = 10_000;

/** The `skip`th of the characters that an atom matches, going round if there are fewer. */
function characterFor(atom: string, skip: number): string {
  const pattern = new RegExp(`^${atom}$`, 'u');
  const likely = LIKELY.filter((each) => pattern.test(each));
  if (likely.length > 0) return likely[skip % likely.length];
  for (let code = 0x21; code < 0x30000; code = code === 0xd7ff ? 0xe000 : code + 1)
    if (pattern.test(String.fromCodePoint(code))) return String.fromCodePoint(code);
  return ' ';
}

/** `spare` is how many repeats to make beyond the fewest. */
function textFor(branches: Branches, branch: number, skip: number, spare: { count: number }): string {
  return branches[branch % branches.length]
    .map(({ atom, least, most }) => {
      const extra = Math.min(spare.count, most - least);
      spare.count -= extra;
      if (least + extra === 0) return '';
      const once = typeof atom === 'string' ? characterFor(atom, skip) : textFor(atom, branch, skip, spare);
      return once.repeat(Math.min(least + extra, Math.floor(LONGEST / (once.length || 1))));
    })
    .join('');
}

/** Short ones first, and some of about `length` characters. The empty text comes last. */
export function textsMatching(pattern: string, serial: number, length: number): string[] {
  const branches = branchesOf(pattern);
  const texts = [0, 1, 2].flatMap((branch) => {
    const shortest = textFor(branches, branch, serial - 1, { count: 0 });
    const spares = [1, length - shortest.length, 2, 3, length].filter((count) => count > 0);
    return [shortest, ...spares.map((count) => textFor(branches, branch, serial - 1, { count }))];
  });
  return [...new Set(texts)].toSorted((a, b) => Number(!a) - Number(!b));
}
