/** Types that are made of others: by facets, as a list or as a union. XML Schema 1.0, Part 2, §4. */
import { sampleOf, type ValueChoice, type ValueType, wordsOf } from '../grammar/value-type.ts';
import { isNumeric, isTemporal, normalised } from './built-in-types.ts';
import { textsMatching } from './regex-sample.ts';
import { facetRegex, RegexError } from './regex.ts';

export interface Facet extends ValueChoice {
  readonly facet: string;
}

const BOUNDS: Readonly<Partial<Record<string, [words: string, holds: (difference: number) => boolean]>>> = {
  minInclusive: ['at least', (difference) => difference >= 0],
  minExclusive: ['more than', (difference) => difference > 0],
  maxInclusive: ['at most', (difference) => difference <= 0],
  maxExclusive: ['less than', (difference) => difference < 0],
};

const SIZES: Readonly<Partial<Record<string, [words: string, holds: (size: number, limit: number) => boolean]>>> = {
  length: ['a length of', (size, limit) => size === limit],
  minLength: ['a length of at least', (size, limit) => size >= limit],
  maxLength: ['a length of at most', (size, limit) => size <= limit],
  totalDigits: ['a count of digits of at most', (size, limit) => size <= limit],
  fractionDigits: ['a count of decimals of at most', (size, limit) => size <= limit],
};

const isList = ({ builtIn }: ValueType) => builtIn === undefined || /^(NMTOKEN|IDREF|ENTITIE)S$/.test(builtIn);

function sizeOf(value: string, facet: string, type: ValueType): number {
  if (facet.endsWith('Digits')) {
    const [whole, fraction = ''] = value.replace(/^[+-]?0*/, '').split('.');
    return (facet === 'totalDigits' ? whole.length : 0) + fraction.replace(/0+$/, '').length;
  }
  if (type.builtIn === 'hexBinary') return value.length / 2;
  if (type.builtIn === 'base64Binary') return Math.floor((value.replace(/[ =]/g, '').length * 3) / 4);
  return isList(type) ? wordsOf(value).length : Array.from(value).length;
}

function ofSize(size: number, type: ValueType, sample: string): string {
  if (type.builtIn === 'hexBinary') return '00'.repeat(size);
  if (type.builtIn === 'base64Binary') return btoa('\0'.repeat(size));
  if (isList(type)) return Array.from({ length: size }, () => wordsOf(sample)[0]).join(' ');
  return sample.padEnd(size, 'x').slice(-size || sample.length);
}

/** NaN where the two cannot be compared here, as two durations. */
const difference = (value: string, other: string, type: ValueType) =>
  isNumeric(type) ? Number(value) - Number(other) : isTemporal(type) ? Date.parse(value) - Date.parse(other) : NaN;

/** Values just inside the bounds. */
function nearBounds(bounds: readonly string[], type: ValueType, serial: number): string[] {
  if (!isNumeric(type))
    return bounds.flatMap((bound) => [
      bound,
      ...[1, -1].map((by) => bound.replace(/^\d{4}/, (year) => String(Number(year) + by))),
    ]);
  const numbers = bounds.map(Number);
  const near = numbers.flatMap((each) => [each + serial - 1, each + serial, each - serial]);
  const written = [...near, (numbers[0] + numbers.at(-1)!) / 2].map((each) => String(Number(each.toPrecision(15))));
  return [...written, ...bounds, String(serial), '0'];
}

/** A pattern that cannot be read is a fault that the validator reports. */
function readable(pattern: string): RegExp | [] {
  try {
    return facetRegex(pattern);
  } catch (error) {
    if (error instanceof RegexError) return [];
    throw error;
  }
}

/** A value must match one of the patterns among these facets. */
export function restricted(base: ValueType, facets: readonly Facet[], name = base.name): ValueType {
  const named = (test: (facet: string) => unknown) => facets.filter(({ facet }) => test(facet));
  const [choices, sizes, bounds] = [
    named((each) => each === 'enumeration'),
    named((each) => SIZES[each]),
    named((each) => BOUNDS[each]),
  ];
  const patterns = named((each) => each === 'pattern').map(({ value }) => value);
  const collapses = facets.some(({ facet, value }) => facet === 'whiteSpace' && value === 'collapse');
  const builtIn = collapses && /string$/i.test(base.builtIn ?? '') ? 'token' : base.builtIn;
  const isChoice = (value: string) => (each: ValueChoice) =>
    each.name !== undefined || normalised(each.value, builtIn) === value || difference(value, each.value, base) === 0;
  let expressions: RegExp[] | undefined;
  const regexes = () => (expressions ??= patterns.flatMap(readable));
  return {
    name,
    builtIn,
    choices: choices.length > 0 ? choices : base.choices,
    isEnumeration: choices.length > 0 || base.isEnumeration,
    patterns: [...patterns, ...base.patterns],
    limits: [
      ...[...bounds, ...sizes].map(({ facet, value }) => `${(BOUNDS[facet] ?? SIZES[facet])![0]} ${value}`),
      ...base.limits,
    ],
    accepts(text) {
      const value = normalised(text, builtIn);
      return (
        base.accepts(value) &&
        (choices.length === 0 || choices.some(isChoice(value))) &&
        (regexes().length === 0 || regexes().some((each) => each.test(value))) &&
        sizes.every(({ facet, value: limit }) => SIZES[facet]![1](sizeOf(value, facet, base), Number(limit))) &&
        bounds.every(({ facet, value: bound }) => {
          const by = difference(value, bound, base);
          return Number.isNaN(by) || BOUNDS[facet]![1](by);
        })
      );
    },
    candidates(serial) {
      const values = choices.map(({ value }) => value);
      if (values.length > 0) return [values[(serial - 1) % values.length], ...values];
      const inherited = base.candidates(serial);
      const lengths = sizes
        .filter(({ facet }) => /length/i.test(facet))
        .map(({ value }) => Math.min(Number(value), 10_000));
      return [
        ...(bounds.length > 0 && base.builtIn === 'duration' ? bounds.map(({ value }) => value) : []),
        ...inherited,
        ...(regexes().length === patterns.length ? patterns : []).flatMap((each) =>
          textsMatching(each, serial, lengths[0] ?? 0),
        ),
        ...lengths.flatMap((size) => [
          ofSize(size, base, inherited[0] ?? ''),
          ...base.patterns.flatMap((each) =>
            readable(each) instanceof RegExp ? textsMatching(each, serial, size) : [],
          ),
        ]),
        ...nearBounds(
          bounds.map(({ value }) => value),
          base,
          serial,
        ),
      ];
    },
  };
}

export const listOf = (item: ValueType, name = `a list of ${item.name}`): ValueType => ({
  ...item,
  name,
  builtIn: undefined,
  isEnumeration: false,
  accepts: (text) => wordsOf(text).every((word) => item.accepts(word)),
  candidates: (serial) => [sampleOf(item, serial) ?? ''],
});

export const unionOf = (
  members: readonly ValueType[],
  name = members.map((each) => each.name).join(' or '),
): ValueType => ({
  name,
  choices: members.flatMap(({ choices }) => choices),
  isEnumeration: members.every(({ isEnumeration }) => isEnumeration),
  patterns: [],
  limits: [],
  accepts: (text) => members.some((each) => each.accepts(text)),
  candidates: (serial) => members.flatMap((each) => each.candidates(serial)),
});
