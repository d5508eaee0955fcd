/** JSON or CSV to XML, for the page and the command line. */
import { normaliseLineEnds } from '../xml/text/characters.ts';
import { LineIndex, type Position } from '../xml/text/lines.ts';
import { ConvertError } from './convert-error.ts';
import { bestFit } from './csv-reading.ts';
import { type CsvChoices, csvToXml } from './csv-to-xml.ts';
import { jsonToXml } from './json-to-xml.ts';
import type { Converted } from './xml-draft.ts';

export type DataFormat = 'json' | 'csv';

const SAMPLE = 100_000;

/** Line numbers are the same in this as in the text itself. */
const prepared = (text: string) => normaliseLineEnds(text.replace(/^\ufeff/, ''), '1.0');

/** What a text is, by its file's name or else by its start. Undefined for XML, a log or prose. */
export function dataFormatOf(name: string, text: string): DataFormat | undefined {
  const start = prepared(text.slice(0, SAMPLE));
  if (/^\s*(<[?!a-z_]|$)/i.test(start)) return undefined;
  if (/\.[ct]sv(\.gz)?$/i.test(name)) return 'csv';
  // A log's line may start with `[2026-01-01` or `[INFO]`.
  if (/^\s*(\{\s*["'}\w/]|\[\s*([[\]{"]|(-?[\d.e+-]+|true|false|null)\s*(,|\]\s*$)))/.test(start)) return 'json';
  if (/\.(jsonl?|ndjson)(\.gz)?$/i.test(name)) return 'json';
  const { rows, agreeing, width } = bestFit(start);
  const first = rows.find(({ cells }) => cells.length === width);
  const holdsMarkup = first?.cells.some((cell) => /<[\w/?!]/.test(cell));
  return agreeing >= 2 && agreeing >= rows.length / 2 && !holdsMarkup ? 'csv' : undefined;
}

export type Conversion = Converted | { readonly fault: Position & { readonly message: string } };

export function convert(text: string, format: DataFormat, choices: CsvChoices = {}): Conversion {
  const source = prepared(text);
  try {
    const undecoded = source.search(/\p{Cs}/u);
    if (undecoded >= 0) throw new ConvertError('The text is not in the encoding that it was read in.', undecoded);
    return format === 'json' ? jsonToXml(source, choices.root, choices.record) : csvToXml(source, choices);
  } catch (error) {
    if (!(error instanceof ConvertError)) throw error;
    return { fault: { message: error.message, ...new LineIndex(source).positionAt(error.offset) } };
  }
}
