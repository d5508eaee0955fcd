/** Prints how well planted mistakes are blamed and repaired. Usage: npm run mistakes -- [SEED] [SLICES] [KIND to list misses of] */
import { plantedMistakes } from '../../src/testing/planted-mistakes.ts';

const [seed = '1', slices = '25', listed] = process.argv.slice(2);
const results = [...plantedMistakes(Number(seed), Number(slices))];
const share = (group, field) => `${((100 * group.filter((each) => each[field]).length) / group.length).toFixed(1)}%`;
const row = (group) => ({
  cases: group.length,
  'one error, at the cause': share(group, 'blamed'),
  'repaired as meant': share(group, 'repaired'),
});
const groups = [...new Set(results.flatMap((each) => [each.kind, each.mode]))].toSorted((a, b) => a.localeCompare(b));

console.table(
  Object.fromEntries([
    ...groups.map((name) => [name, row(results.filter((each) => each.kind === name || each.mode === name))]),
    ['all', row(results)],
  ]),
);
for (const { file, mode, kind, blamed, repaired, excerpt, errors } of results) {
  if (!listed || !new RegExp(listed).test(kind) || (blamed && repaired)) continue;
  console.log(
    kind,
    file,
    mode,
    JSON.stringify(excerpt),
    errors
      .slice(0, 3)
      .map((each) => `${each.message} → ${each.fixes[0]?.title}`)
      .join(' | '),
  );
}
