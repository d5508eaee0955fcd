/**
 * Exact arithmetic. Fontoxpath keeps decimals and integers in doubles, so within a calculation a number travels as a
 * string: a letter for its kind, and its digits. It goes back into a double only if that loses nothing.
 */
import BigNumber from 'big.js';
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';

export type Exact = string;

const [INTEGER, DECIMAL] = ['i', 'd'];
/** A decimal that comes of a quotient with no end, so that its last digits do not count. */
const ROUNDED = 'r';

/** A quotient has this many places, and more where it is small. */
const PLACES = 18;
const MOST_DIGITS = 10_000;

const Big = BigNumber();
const valueOf = (exact: Exact) => new Big(exact.slice(1));

function exactOf(kind: string, value: BigNumber): Exact {
  if (Math.abs(value.e) + value.c.length > MOST_DIGITS)
    throw new XPathError('FOAR0002: A number has grown to more than 10,000 digits.');
  return kind + (value.eq(0) ? '0' : value.toFixed());
}

export const digitsOf = (exact: Exact): string => exact.slice(1);
export const fitsDouble = (digits: string): boolean =>
  Number.isFinite(Number(digits)) && new Big(digits).eq(Number(digits));

const tooLong = (digits: string) =>
  new XPathError(
    `FOAR0002: ${quoted(digits)} has more digits than Xylem can keep here. It keeps any number within one calculation, and 15 digits elsewhere.`,
  );

export function widen(value: number, isInteger: boolean): Exact {
  const big = new Big(value);
  // A quotient that has been kept in a variable fills its double.
  const isQuotient = big.c.length >= 15 && big.c.length - big.e > (big.c.length > 15 ? 5 : 10);
  return exactOf(isInteger ? INTEGER : isQuotient ? ROUNDED : DECIMAL, big);
}

export function narrow(exact: Exact): number {
  if (exact[0] !== ROUNDED && !fitsDouble(digitsOf(exact))) throw tooLong(digitsOf(exact));
  if (exact[0] === ROUNDED && valueOf(exact).e > 10) throw tooLong(digitsOf(exact));
  return Number(digitsOf(exact));
}

/** For a text on its way to an integer type that fontoxpath reads itself. */
export function requireFit(text: string): void {
  const digits = /^\s*\+?(-?\d+)\s*$/.exec(text)?.[1];
  if (digits && !fitsDouble(digits)) throw tooLong(digits);
}

export function read(type: string, text: string): Exact {
  const lexical = type === 'integer' ? /^[+-]?\d+$/ : /^[+-]?(\d+\.?\d*|\.\d+)$/;
  const trimmed = text.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '');
  if (!lexical.test(trimmed))
    throw new XPathError(`FORG0001: ${trimmed ? quoted(trimmed) : 'An empty text'} is not an xs:${type}.`);
  return exactOf(type === 'integer' ? INTEGER : DECIMAL, new Big(trimmed.replace(/^\+/, '')));
}

const kindOf = (...numbers: readonly Exact[]) =>
  [ROUNDED, DECIMAL].find((kind) => numbers.some((each) => each[0] === kind)) ?? INTEGER;

export function calculate(operator: string, first: Exact, second: Exact): Exact {
  const [kind, a, b] = [kindOf(first, second), valueOf(first), valueOf(second)];
  if (operator === '+') return exactOf(kind, a.plus(b));
  if (operator === '-') return exactOf(kind, a.minus(b));
  if (operator === '*') return exactOf(kind, a.times(b));
  if (b.eq(0)) throw new XPathError('FOAR0001: A number is divided by zero.');
  if (operator === 'mod') return exactOf(kind, a.mod(b));
  if (operator === 'idiv') return exactOf(INTEGER, a.minus(a.mod(b)).div(b));
  Big.RM = Big.roundHalfEven;
  // A quotient that ends does so within this many places.
  const places = Math.max(0, a.c.length - a.e - 1) + 4 * (b.c.length + Math.max(0, b.e));
  Big.DP = places;
  const whole = a.div(b);
  if (whole.times(b).eq(a)) return exactOf(kind === ROUNDED ? ROUNDED : DECIMAL, whole);
  Big.DP = PLACES + Math.max(0, b.e - a.e - 1);
  return exactOf(ROUNDED, a.div(b));
}

export const compare = (first: Exact, second: Exact): number => valueOf(first).cmp(valueOf(second));

export const sum = (numbers: readonly Exact[]): Exact => numbers.reduce((total, each) => calculate('+', total, each));

const floor = (value: BigNumber, places: number) => value.round(places, value.lt(0) ? Big.roundUp : Big.roundDown);

/** The functions of one number, by their names in XPath. */
export function apply(name: string, exact: Exact, places: number): Exact {
  const value = valueOf(exact);
  const near = Math.max(-MOST_DIGITS, Math.min(MOST_DIGITS, places));
  const rounded = (kept: BigNumber) => exactOf(exact[0] === ROUNDED && near < 10 ? DECIMAL : exact[0], kept);
  switch (name) {
    case 'integer':
      return exactOf(INTEGER, value.round(0, Big.roundDown));
    case 'decimal':
      return exactOf(exact[0] === INTEGER ? DECIMAL : exact[0], value);
    case 'abs':
      return exactOf(exact[0], value.abs());
    case 'ceiling':
      return rounded(floor(value.neg(), 0).neg());
    case 'floor':
      return rounded(floor(value, 0));
    case 'round':
      return rounded(floor(value.plus(`5e${-near - 1}`), near));
    default:
      return rounded(value.round(near, Big.roundHalfEven));
  }
}
