/** `format-number`, with the default decimal format. XPath Functions and Operators 3.1, §4.7. */
import Big from 'big.js';
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';

const PICTURE = /^([^\d#.,]*)([#,]*[\d,]*)(?:(\.)([\d,]*[#,]*))?(?:e(\d+))?([^\d#.,]*)$/u;

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** How many digits stand before each separator. */
const separatorsIn = (part: string) =>
  Array.from(part.matchAll(/,/g), ({ index }) => count(part.slice(0, index), /[^,]/g));

const reversed = (text: string) => text.split('').toReversed().join('');

const separated = (digits: string, isBreak: (at: number) => boolean) =>
  digits.replace(/./g, (digit, at: number) => (at > 0 && isBreak(at) ? `,${digit}` : digit));

/** Separators that stand at even distances go on to the left. */
function groupDigits(digits: string, picture: string): string {
  const places = separatorsIn(reversed(picture));
  const isRegular =
    places.every((place, index) => place === places[0] * (index + 1)) &&
    count(picture, /[^,]/g) <= places[0] * (places.length + 1);
  return reversed(separated(reversed(digits), (at) => (isRegular ? at % places[0] === 0 : places.includes(at))));
}

function read(picture: string, whole: string) {
  const [found, prefix, integer, , fraction = '', exponent, suffix] = PICTURE.exec(picture) ?? [];
  const isWrong =
    found === undefined ||
    !/[\d#]/.test(integer + fraction) ||
    /,,|,\.|\.,|,$/.test(`${integer}.${fraction}`) ||
    count(picture, /[%‰]/g) + (exponent ? 1 : 0) > 1;
  if (isWrong) throw new XPathError(`FODF1310: ${quoted(whole)} is no picture of a number, such as \`#,##0.00\`.`);
  return { prefix, integer, fraction, exponent, suffix };
}

/** `number` is written as JavaScript or as an exact decimal writes it. */
export function formatNumber(number: string, picture: string): string {
  const pictures = picture.split(';');
  const [positive, negative] = (pictures.length > 2 ? [''] : pictures).map((each) => read(each, picture));
  if (number === 'NaN') return number;
  const isNegative = number.startsWith('-');
  const { prefix, integer, fraction, exponent, suffix } = (isNegative && negative) || positive;
  const lead = (isNegative && !negative ? '-' : '') + prefix;
  if (number.endsWith('Infinity')) return `${lead}Infinity${suffix}`;

  const marks = prefix + suffix;
  let value = new Big(number).abs().times(marks.includes('%') ? 100 : marks.includes('‰') ? 1000 : 1);
  let [leastWhole, leastPlaces, mostPlaces] = [count(integer, /\d/g), count(fraction, /\d/g), count(fraction, /[^,]/g)];
  const power = exponent && !value.eq(0) ? value.e + 1 - leastWhole : 0;
  value = value.times(`1e${-power}`);
  if (leastWhole + mostPlaces === 0) {
    if (exponent) leastPlaces = mostPlaces = 1;
    else leastWhole = 1;
  }
  if (exponent && integer) leastWhole ||= 1;
  if (leastWhole + leastPlaces === 0) leastPlaces = 1;

  const [before, after = ''] = value.toFixed(mostPlaces, Big.roundHalfEven).split('.');
  const whole = groupDigits(before.replace(/^0+/, '').padStart(leastWhole, '0'), integer);
  const breaks = separatorsIn(fraction);
  const places = separated(after.replace(/0+$/, '').padEnd(leastPlaces, '0'), (at) => breaks.includes(at));
  const scale = exponent ? `e${power < 0 ? '-' : ''}${String(Math.abs(power)).padStart(exponent.length, '0')}` : '';
  return lead + whole + (places && `.${places}`) + scale + suffix;
}
