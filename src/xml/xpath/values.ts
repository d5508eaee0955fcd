import type { Item, Model } from './model.ts';

/** A node-set is in document order. */
export type Value = readonly Item[] | string | number | boolean;

export const isNodeSet = (value: Value): value is readonly Item[] => typeof value === 'object';

/** §4.2: no exponent, however large or small. */
export function numberText(value: number): string {
  const [, sign, digits, fraction = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(String(value)) ?? [];
  if (!exponent) return String(value);
  const power = Number(exponent);
  return (
    sign + (power < 0 ? `0.${'0'.repeat(-power - 1)}${digits}${fraction}` : (digits + fraction).padEnd(power + 1, '0'))
  );
}

export function toText(model: Model, value: Value): string {
  if (isNodeSet(value)) return value.length > 0 ? model.value(value[0]) : '';
  return typeof value === 'number' ? numberText(value) : String(value);
}

export function toNumber(model: Model, value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = toText(model, value);
  return /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/.test(text) ? Number(text) : NaN;
}

export const toBoolean = (value: Value): boolean => (isNodeSet(value) ? value.length > 0 : !!value);

const ORDERS: Record<string, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

// A join compares each node with the same large set, whose values are then gathered only once.
const textSets = new WeakMap<readonly Item[], Set<string>>();

function textsOf(model: Model, items: readonly Item[]): Set<string> {
  let texts = textSets.get(items);
  texts ??= new Set(items.map((item) => model.value(item)));
  if (items.length > 8) textSets.set(items, texts);
  return texts;
}

/** §3.4 */
export function compare(model: Model, operator: string, left: Value, right: Value): boolean {
  const hasBoolean = typeof left === 'boolean' || typeof right === 'boolean';
  const order = ORDERS[operator];
  if (order) {
    // Some pair is in order exactly when the most favourable pair is.
    const extreme = (value: Value, wantsLeast: boolean) => {
      if (!isNodeSet(value) || hasBoolean) return toNumber(model, isNodeSet(value) ? toBoolean(value) : value);
      const numbers = value.map((item) => toNumber(model, model.value(item)));
      return numbers.reduce(
        (best, each) => (Number.isNaN(best) || (wantsLeast ? each < best : each > best) ? each : best),
        NaN,
      );
    };
    return order(extreme(left, operator[0] === '<'), extreme(right, operator[0] === '>'));
  }
  const wantsEqual = operator === '=';
  if (hasBoolean) return (toBoolean(left) === toBoolean(right)) === wantsEqual;
  if (isNodeSet(left) && isNodeSet(right)) {
    const [few, many] = left.length < right.length ? [left, right] : [right, left];
    const texts = textsOf(model, many);
    return few.some((item) =>
      wantsEqual ? texts.has(model.value(item)) : texts.size > 1 || !texts.has(model.value(item)),
    );
  }
  const isNumeric = typeof left === 'number' || typeof right === 'number';
  const [first, second] = isNodeSet(right) ? [right, left] : [left, right];
  const holds = (value: Value) =>
    (isNumeric ? toNumber(model, value) === toNumber(model, second) : value === second) === wantsEqual;
  return isNodeSet(first) ? first.some((item) => holds(model.value(item))) : holds(first);
}
