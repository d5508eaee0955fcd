export const MODES = ['preserve', 'pretty', 'minify', 'c14n', 'exc-c14n', 'json', 'yaml'] as const;
export type Mode = (typeof MODES)[number];
export const isCanonical = (mode: Mode | undefined): boolean => mode === 'c14n' || mode === 'exc-c14n';
/** Whether a mode writes the JSON form, and so no XML. */
export const isDataMode = (mode: Mode | undefined): mode is 'json' | 'yaml' => mode === 'json' || mode === 'yaml';

export type Quote = '"' | "'";

/** Whatever is left out stays as it is written in the source. */
export interface WriteOptions {
  readonly mode?: Mode | undefined;
  /** A number of spaces, or the blanks themselves. Default 2. */
  readonly indent?: number | string | undefined;
  readonly lineEnd?: 'lf' | 'crlf' | undefined;
  readonly finalNewline?: boolean | undefined;
  /** In pretty mode, siblings that empty lines set apart keep one between them. */
  readonly keepBlankLines?: boolean | undefined;
  /** In pretty mode, a start tag that would pass this column gets a line for each attribute. */
  readonly wrapAttributes?: number | undefined;
  /** Namespace declarations first, then by name. */
  readonly sortAttributes?: boolean | undefined;
  readonly quote?: Quote | undefined;
  readonly declarationQuote?: Quote | undefined;
  readonly dtdQuote?: Quote | undefined;
  /** `<a/>`, `<a />` or `<a></a>`. */
  readonly emptyElements?: 'compact' | 'spaced' | 'paired' | undefined;
  /** Default true, but false in the canonical modes. */
  readonly comments?: boolean | undefined;
  readonly cdata?: 'keep' | 'escape' | undefined;
  readonly entities?: 'keep' | 'expand' | undefined;
  /** True writes out the attributes that the DTD supplies. */
  readonly defaultAttributes?: boolean | undefined;
  /** True adds an XML declaration where there is none, and false removes it. */
  readonly declaration?: boolean | undefined;
  /** True gives each declaration of the internal subset an indented line. */
  readonly indentDtd?: boolean | undefined;
  /** One ATTLIST for each element, with a line for each attribute and, if `aligned`, in columns. */
  readonly attlists?: 'merged' | 'aligned' | undefined;
  /** The encoding to declare and to write for. Characters that it lacks become references. */
  readonly encoding?: string | undefined;
  /** How those references are written. Default `'hex'`. */
  readonly characterReferences?: 'hex' | 'decimal' | undefined;
  /** For `exc-c14n`: prefixes to treat as inclusive canonicalisation does. `#default` is the default namespace. */
  readonly inclusivePrefixes?: readonly string[] | undefined;
  /** For `json` and `yaml`: names that are arrays even where they occur once. */
  readonly arrays?: readonly string[] | undefined;
  /** For `json` and `yaml`: true writes `12.5` and `true` without quotes. `007` and numbers of over 15 digits stay strings. */
  readonly typedValues?: boolean | undefined;
  /** For `json` and `yaml`: false leaves out the prefixes of names, and the namespace declarations. */
  readonly prefixes?: boolean | undefined;
  /** Write what is inside the element, without its own tags. */
  readonly contentOnly?: boolean | undefined;
}

/** The document cannot be written in the way that was asked. */
export class WriteError extends Error {
  override readonly name = 'WriteError';
}

type Check = readonly [accepts: (value: unknown) => boolean, expected: string];

const oneOf = (...values: readonly unknown[]): Check => [
  (value) => values.includes(value),
  values.map((value) => JSON.stringify(value)).join(', '),
];
const isCount = (value: unknown, most: number) =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
const FLAG = oneOf(true, false);
const QUOTE = oneOf('"', "'");
const NAMES: Check = [
  (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
  'an array of strings',
];

const CHECKS: Record<keyof WriteOptions, Check> = {
  mode: oneOf(...MODES),
  indent: [
    (value) => isCount(value, 16) || (typeof value === 'string' && /^[ \t]{0,16}$/.test(value)),
    'a number from 0 to 16, or a string of spaces and tabs',
  ],
  lineEnd: oneOf('lf', 'crlf'),
  finalNewline: FLAG,
  keepBlankLines: FLAG,
  wrapAttributes: [(value) => isCount(value, Infinity), 'a whole number'],
  sortAttributes: FLAG,
  quote: QUOTE,
  declarationQuote: QUOTE,
  dtdQuote: QUOTE,
  emptyElements: oneOf('compact', 'spaced', 'paired'),
  comments: FLAG,
  cdata: oneOf('keep', 'escape'),
  entities: oneOf('keep', 'expand'),
  defaultAttributes: FLAG,
  declaration: FLAG,
  indentDtd: FLAG,
  attlists: oneOf('merged', 'aligned'),
  encoding: [(value) => typeof value === 'string', 'the name of an encoding'],
  characterReferences: oneOf('hex', 'decimal'),
  inclusivePrefixes: NAMES,
  arrays: NAMES,
  typedValues: FLAG,
  prefixes: FLAG,
  contentOnly: FLAG,
};

/** @internal */
export const OPTION_NAMES = Object.keys(CHECKS);

export function checkWriteOptions(options: WriteOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHECKS, name)) throw new WriteError(`There is no output option "${name}".`);
    const [accepts, expected] = CHECKS[name as keyof WriteOptions];
    if (value !== undefined && !accepts(value))
      throw new WriteError(`The output option "${name}" is ${JSON.stringify(value)}, but must be one of: ${expected}.`);
  }
}

export const indentOf = ({ indent = 2 }: WriteOptions): string =>
  typeof indent === 'number' ? ' '.repeat(indent) : indent;
