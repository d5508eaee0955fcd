/** The datatypes of XML Schema 1.0, Part 2, §3. RELAX NG uses them too. */
import { isName, isNameToken, isQualifiedName } from '../../xml/text/characters.ts';
import { type ValueType, wordsOf } from '../grammar/value-type.ts';
import { isImpossibleDate } from './calendar.ts';

type Test = RegExp | ((text: string) => boolean);
type BuiltIn = readonly [test: Test, sample: (serial: number) => string];

const [YEAR, MONTH, DAY] = ['-?(\\d{4}|[1-9]\\d{4,})', '(0[1-9]|1[0-2])', '(0[1-9]|[12]\\d|3[01])'];
const TIME = '(([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?|24:00:00(\\.0+)?)';

function moment(form: string, sample: (day: string) => string): BuiltIn {
  const pattern = new RegExp(`^${form}(Z|[+-](0\\d|1[0-4]):[0-5]\\d)?$`);
  return [
    (text) => pattern.test(text) && !isImpossibleDate(text),
    (serial) => sample(String(((serial - 1) % 28) + 1).padStart(2, '0')),
  ];
}

const integer = (least: number, most: number): BuiltIn => [
  (text) => /^[+-]?\d+$/.test(text) && Number(text) >= least && Number(text) <= most,
  (serial) => String(most > 0 ? serial : -serial),
];

const numbered = (word: string) => (serial: number) => (serial === 1 ? word : `${word}${serial}`);
const isNcName = (text: string) => isName(text) && !text.includes(':');
const each = (test: (word: string) => boolean) => (text: string) => text.split(' ').every(test);
const text: BuiltIn = [/^/, numbered('text')];
const floating: BuiltIn = [/^([+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/, (serial) => `${serial}.0`];

const MOMENTS: Record<string, BuiltIn> = {
  dateTime: moment(`${YEAR}-${MONTH}-${DAY}T${TIME}`, (day) => `2000-01-${day}T12:00:00`),
  date: moment(`${YEAR}-${MONTH}-${DAY}`, (day) => `2000-01-${day}`),
  time: moment(TIME, (minute) => `12:${minute}:00`),
  gYearMonth: moment(`${YEAR}-${MONTH}`, (year) => `20${year}-01`),
  gYear: moment(YEAR, (year) => `20${year}`),
  gMonthDay: moment(`--${MONTH}-${DAY}`, (day) => `--01-${day}`),
  gDay: moment(`---${DAY}`, (day) => `---${day}`),
  gMonth: moment(`--${MONTH}`, () => '--01'),
  duration: [/^-?P(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?$/, (serial) => `P${serial}D`],
};

const NUMBERS: Record<string, BuiltIn> = {
  decimal: [/^[+-]?(\d+\.?\d*|\.\d+)$/, (serial) => `${serial}.0`],
  float: floating,
  double: floating,
  integer: integer(-Infinity, Infinity),
  nonNegativeInteger: integer(0, Infinity),
  positiveInteger: integer(1, Infinity),
  nonPositiveInteger: integer(-Infinity, 0),
  negativeInteger: integer(-Infinity, -1),
  ...Object.fromEntries(
    Object.entries({ Byte: 8, Short: 16, Int: 32, Long: 64 }).flatMap(([name, bits]) => [
      [name.toLowerCase(), integer(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)],
      [`unsigned${name}`, integer(0, 2 ** bits - 1)],
    ]),
  ),
};

const BUILT_IN = new Map(
  Object.entries<BuiltIn>({
    ...MOMENTS,
    ...NUMBERS,
    anySimpleType: text,
    string: text,
    normalizedString: text,
    token: text,
    boolean: [/^(true|false|1|0)$/, () => 'true'],
    language: [/^[a-zA-Z]{1,8}(-[a-zA-Z\d]{1,8})*$/, () => 'en'],
    anyURI: [/^/, (serial) => `urn:example:${serial}`],
    hexBinary: [/^([\da-fA-F]{2})*$/, () => '00'],
    base64Binary: [
      (value) => /^[A-Za-z\d+/ ]*(= ?){0,2}$/.test(value) && value.replaceAll(' ', '').length % 4 === 0,
      () => 'AA==',
    ],
    Name: [isName, numbered('name')],
    NCName: [isNcName, numbered('name')],
    QName: [isQualifiedName, numbered('name')],
    NOTATION: [isQualifiedName, numbered('name')],
    NMTOKEN: [isNameToken, numbered('token')],
    NMTOKENS: [each(isNameToken), numbered('token')],
    ID: [isNcName, (serial) => `id${serial}`],
    IDREF: [isNcName, () => 'id1'],
    IDREFS: [each(isNcName), () => 'id1'],
    ENTITY: [isNcName, numbered('entity')],
    ENTITIES: [each(isNcName), numbered('entity')],
  }),
);

export const isNumeric = ({ builtIn = '' }: ValueType): boolean => Object.hasOwn(NUMBERS, builtIn);
export const isTemporal = ({ builtIn = '' }: ValueType): boolean => Object.hasOwn(MOMENTS, builtIn);

/** §4.3.6 */
export function normalised(value: string, builtIn: string | undefined): string {
  if (builtIn === 'string' || builtIn === 'anySimpleType') return value;
  return builtIn === 'normalizedString' ? value.replace(/[\t\r\n]/g, ' ') : wordsOf(value).join(' ');
}

/** A name that XSD does not have takes any text. */
export function builtInType(builtIn: string, name = `xs:${builtIn}`): ValueType {
  const [test, sample] = BUILT_IN.get(builtIn) ?? text;
  return {
    name,
    builtIn,
    choices: builtIn === 'boolean' ? [{ value: 'true' }, { value: 'false' }] : [],
    isEnumeration: false,
    patterns: [],
    limits: [],
    accepts: (value) =>
      test instanceof RegExp ? test.test(normalised(value, builtIn)) : test(normalised(value, builtIn)),
    candidates: (serial) => [sample(serial)],
  };
}
