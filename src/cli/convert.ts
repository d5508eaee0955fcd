import { parseArgs } from 'node:util';
import { convert as toXml, type DataFormat, dataFormatOf } from '../convert/convert.ts';
import { isPlainName } from '../convert/names.ts';
import { describeBinary } from '../xml/text/binary.ts';
import { inputOf } from '../xml/tree/input.ts';
import { displayName, oneFile, readWhole, TooLargeError } from './files.ts';
import { checkEncodingFlag, READING_FLAGS } from './reading-flags.ts';
import { harmless, print, tell, UsageError } from './terminal.ts';

/** The XML is several times as long, and is held twice over. */
const MOST_BYTES = 50 * 2 ** 20;

const OPTIONS = {
  'input-encoding': READING_FLAGS['input-encoding'],
  from: { type: 'string' },
  'root-name': { type: 'string' },
  'record-name': { type: 'string' },
  delimiter: { type: 'string' },
  'header-row': { type: 'string' },
  'no-header': { type: 'boolean' },
} as const;

function flagsIn(args: string[]) {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const { from, 'root-name': root, 'record-name': record, 'header-row': row, 'input-encoding': encoding } = values;
  const delimiter = values.delimiter?.replace(/^(tab|\\t)$/, '\t');
  if (from !== undefined && from !== 'json' && from !== 'csv')
    throw new UsageError(`--from takes json or csv, not "${from}".`);
  for (const name of [root, record])
    if (name !== undefined && !isPlainName(name))
      throw new UsageError(`"${name}" is not an XML name without a prefix.`);
  if (delimiter !== undefined && !/^[^"\r\n]$/.test(delimiter))
    throw new UsageError('--delimiter takes one character, or tab.');
  if (row !== undefined && !/^[1-9]\d*$/.test(row))
    throw new UsageError(`--header-row takes a number from 1, not "${row}".`);
  checkEncodingFlag(encoding);
  const headerRow = values['no-header'] ? 0 : row === undefined ? undefined : Number(row);
  const format: DataFormat | undefined =
    from ?? (delimiter !== undefined || headerRow !== undefined ? 'csv' : undefined);
  return { file: oneFile('convert', positionals), encoding, format, choices: { root, record, delimiter, headerRow } };
}

function whyNot(text: string): string {
  if (text.trim() === '') return 'It is empty.';
  return text.trimStart().startsWith('<')
    ? 'It looks like XML already. xylem format --mode json or yaml goes the other way.'
    : 'It looks like neither JSON nor CSV. If it is one, say so with --from json or --from csv.';
}

export async function convert(args: string[]): Promise<number> {
  const { file, encoding, format: given, choices } = flagsIn(args);
  const name = displayName(file);
  const refuse = (reason: string, place = '') => (tell(`${name}${place}: error: ${harmless(reason)}`), 1);
  const bytes = await readWhole(file);
  if (bytes.length > MOST_BYTES) throw new TooLargeError(`${name} is larger than 50 MB, the most that is converted.`);
  if (describeBinary(bytes)) return refuse('This file is not text. Save a spreadsheet as CSV first.');
  const { text } = inputOf(bytes, { encoding });
  const format = given ?? dataFormatOf(file, text);
  if (!format) return refuse(whyNot(text));
  const result = toXml(text, format, choices);
  if ('fault' in result) {
    const { line, column, message, encoding: likely, isLayoutInDoubt } = result.fault;
    const hint = likely
      ? ` Name its own. It may be --input-encoding ${likely}.`
      : isLayoutInDoubt
        ? ' The flags are --delimiter and --header-row.'
        : '';
    return refuse(message + hint, `:${line}:${column}`);
  }
  await print(result.text);
  for (const note of result.notes) tell(`${name}: note: ${harmless(note)}`);
  return 0;
}
