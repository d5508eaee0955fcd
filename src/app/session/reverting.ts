/** Takes back one change to plain data, and keeps what was changed after it. */

/** The change and a later one touch the same thing, so that one of them would be lost. */
export const CONFLICT = Symbol('conflict');

type Fields = Readonly<Record<string, unknown>>;

const hasFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isSame = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Puts items that were removed together back beside the neighbours that they had. */
function withRemoved(before: readonly unknown[], after: readonly unknown[], now: readonly unknown[]) {
  const start = before.findIndex((item, index) => item !== after[index]);
  const removed = before.slice(start, start + before.length - after.length);
  const isRemoval = isSame(before.toSpliced(start, removed.length), after);
  if (!isRemoval || removed.some((item) => now.includes(item))) return CONFLICT;
  const [previous, next] = [now.indexOf(after[start - 1]), now.indexOf(after[start])];
  return now.toSpliced(previous >= 0 ? previous + 1 : next >= 0 ? next : start, 0, ...removed);
}

function revertedList(before: readonly unknown[], after: readonly unknown[], now: readonly unknown[]) {
  if (before.length > after.length) return withRemoved(before, after, now);
  const changed = [...after.keys()].filter((index) => before[index] !== after[index]);
  if (before.length < after.length || changed.length !== 1) return CONFLICT;
  const [index] = changed;
  // An item that has been edited since is another object. It is known by its place, if the others have kept theirs.
  const isInPlace = now.length >= after.length && after.every((item, at) => at === index || now[at] === item);
  const place = now.includes(after[index]) ? now.indexOf(after[index]) : isInPlace ? index : -1;
  const item = place < 0 ? CONFLICT : reverted(before[index], after[index], now[place]);
  return item === CONFLICT ? CONFLICT : now.with(place, item);
}

/** `now`, without the change that led from `before` to `after`. Unchanged parts are expected to keep their identity. */
export function reverted<Data>(before: Data, after: Data, now: Data): Data | typeof CONFLICT {
  if (isSame(before, after)) return now;
  if (isSame(after, now)) return before;
  if (Array.isArray(before) && Array.isArray(after) && Array.isArray(now))
    return revertedList(before, after, now) as Data;
  if (!hasFields(before) || !hasFields(after) || !hasFields(now)) return CONFLICT;
  const fields = Object.keys({ ...before, ...after, ...now }).map((key) => [
    key,
    reverted(before[key], after[key], now[key]),
  ]);
  if (fields.some(([, value]) => value === CONFLICT)) return CONFLICT;
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as Data;
}
