/** The output options of the page, as flags of `xylem format`. */
import { listed } from '../xml/text/wording.ts';
import { MODES, type WriteOptions } from '../xml/write/options.ts';
import { checkEncodingFlag } from './reading-flags.ts';
import { UsageError } from './terminal.ts';

interface OutputFlag {
  /** As the help shows it. A switch has none. */
  readonly argument?: string;
  readonly help: string;
  /** Undefined for an argument that is not allowed. */
  readonly options: (argument: string) => WriteOptions | undefined;
}

const switchFor = (options: WriteOptions, help: string): OutputFlag => ({ help, options: () => options });

function choiceOf<Key extends keyof WriteOptions>(
  key: Key,
  choices: Readonly<Record<string, WriteOptions[Key]>>,
  help: string,
): OutputFlag {
  const options = (word: string) => (Object.hasOwn(choices, word) ? { [key]: choices[word] } : undefined);
  return { argument: Object.keys(choices).join('|'), help, options };
}

const asThemselves = <Word extends string>(...words: readonly Word[]) =>
  Object.fromEntries(words.map((word) => [word, word]));

const namesFor = (key: 'arrays' | 'inclusivePrefixes', help: string): OutputFlag => ({
  argument: 'NAME,...',
  help,
  options: (names) => ({ [key]: names.split(/[\s,]+/).filter(Boolean) }),
});

const QUOTES = { double: '"', single: "'" } as const;

function indentFrom(word: string): WriteOptions | undefined {
  if (/^\d+$/.test(word)) return Number(word) <= 16 ? { indent: Number(word) } : undefined;
  return /^(tab|[ \t]{0,16})$/.test(word) ? { indent: word === 'tab' ? '\t' : word } : undefined;
}

/** Of two that contradict each other, the later in this table wins. */
export const OUTPUT_FLAGS: Readonly<Record<string, OutputFlag>> = {
  mode: { ...choiceOf('mode', asThemselves(...MODES), `${listed(MODES)}. Default pretty`), argument: 'MODE' },
  indent: { argument: 'N|tab', help: 'Up to 16 spaces, or a tab. Default 2', options: indentFrom },
  'keep-blank-lines': switchFor(
    { keepBlankLines: true },
    "Keep one empty line between groups, as the page's Format does",
  ),
  'wrap-attributes': {
    argument: 'COLUMN',
    help: 'Past it, a start tag gets a line for each attribute',
    options: (word) => (/^\d+$/.test(word) ? { wrapAttributes: Number(word) } : undefined),
  },
  'line-end': choiceOf('lineEnd', asThemselves('lf', 'crlf'), 'Use this line end throughout'),
  'final-newline': switchFor({ finalNewline: true }, 'End with a line end'),
  'no-final-newline': switchFor({ finalNewline: false }, 'End without one'),
  'sort-attributes': switchFor({ sortAttributes: true }, 'Namespace declarations first, then by name'),
  quote: choiceOf('quote', QUOTES, 'Around attribute values'),
  'empty-elements': choiceOf('emptyElements', asThemselves('compact', 'spaced', 'paired'), '<a/>, <a /> or <a></a>'),
  comments: switchFor({ comments: true }, 'Keep comments in the canonical modes'),
  'no-comments': switchFor({ comments: false }, 'Drop comments'),
  cdata: choiceOf('cdata', asThemselves('keep', 'escape'), 'CDATA sections'),
  entities: choiceOf('entities', asThemselves('keep', 'expand'), "References to the DTD's entities"),
  'default-attributes': switchFor({ defaultAttributes: true }, "Write out the DTD's defaults"),
  declaration: switchFor({ declaration: true }, 'Add an XML declaration'),
  'no-declaration': switchFor({ declaration: false }, 'Remove it'),
  'declaration-quote': choiceOf('declarationQuote', QUOTES, 'In the XML declaration'),
  'indent-dtd': switchFor({ indentDtd: true }, 'Give each declaration of the internal subset a line'),
  attlists: choiceOf('attlists', asThemselves('merged', 'aligned'), 'One ATTLIST for each element'),
  'dtd-quote': choiceOf('dtdQuote', QUOTES, 'In the DTD'),
  encoding: { argument: 'NAME', help: 'Write in this encoding', options: (encoding) => ({ encoding }) },
  'character-references': choiceOf(
    'characterReferences',
    asThemselves('hex', 'decimal'),
    'For what the encoding lacks',
  ),
  'inclusive-prefixes': namesFor('inclusivePrefixes', 'For exc-c14n. #default is the default namespace'),
  arrays: namesFor('arrays', 'For json and yaml: names that are always arrays'),
  'typed-values': switchFor({ typedValues: true }, 'For json and yaml: numbers and booleans without quotes'),
  'no-prefixes': switchFor({ prefixes: false }, 'For json and yaml: names without prefixes'),
};

export const OUTPUT_FLAG_TYPES = Object.fromEntries(
  Object.entries(OUTPUT_FLAGS).map(([name, { argument }]) => [
    name,
    { type: argument ? 'string' : 'boolean' } as const,
  ]),
);

export function writeOptionsFrom(values: Readonly<Record<string, unknown>>): WriteOptions {
  const all: WriteOptions = { mode: 'pretty' };
  for (const [name, { argument, options }] of Object.entries(OUTPUT_FLAGS)) {
    const value = values[name] as string | undefined;
    if (value === undefined) continue;
    const given = options(value);
    const allowed = name === 'mode' ? MODES : argument?.split('|');
    if (!given) throw new UsageError(`--${name} takes ${listed(allowed!)}, not "${value}". See xylem format --help.`);
    Object.assign(all, given);
  }
  checkEncodingFlag(all.encoding);
  return all;
}
