const LONGEST = 64;
const WIDTH = LONGEST + 1;
/** The distances between all beginnings of the two texts. Its first row and column never change. */
const table = new Uint8Array(WIDTH * WIDTH);
for (let length = 0; length < WIDTH; length++) table[length] = table[length * WIDTH] = length;

/** Insertions, deletions, replacements and swaps of neighbours between two short texts. */
export function editDistance(a: string, b: string): number {
  if (a.length > LONGEST || b.length > LONGEST) return a === b ? 0 : Math.max(a.length, b.length);
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const at = i * WIDTH + j;
      const replaced = table[at - WIDTH - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[at] = Math.min(
        table[at - WIDTH] + 1,
        table[at - 1] + 1,
        replaced,
        isSwap ? table[at - 2 * WIDTH - 2] + 1 : replaced,
      );
    }
  }
  return table[a.length * WIDTH + b.length];
}
