/** JSON or CSV to XML, for the page and the command line. */
import { normaliseLineEnds } from '../xml/text/characters.ts';
import { encode } from '../xml/text/encode.ts';
import { guessEncoding } from '../xml/text/guess-encoding.ts';
import { LineIndex, type Position } from '../xml/text/lines.ts';
import { ConvertError, CsvLayoutError } from './convert-error.ts';
import { bestFit } from './csv-reading.ts';
import { type CsvChoices, csvToXml } from './csv-to-xml.ts';
import { jsonToXml } from './json-to-xml.ts';
import type { Converted } from './xml-draft.ts';

export type DataFormat = 'json' | 'csv';

const SAMPLE = 100_000;

/** With line feeds only, and without the fence that a chat puts around it. Its lines keep their numbers. */
function prepared(text: string): string {
  const plain = normaliseLineEnds(text.replace(/^\ufeff/, ''), '1.0');
  const opened = plain.replace(/^(\s*)```\w*(?=\n)/, '$1');
  return opened === plain ? plain : opened.replace(/\n```\s*$/, '');
}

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

interface Fault extends Position {
  readonly message: string;
  /** For bytes that must be read in another encoding first: the likeliest. */
  readonly encoding?: string;
  /** Another delimiter or row of headings may cure it. */
  readonly isLayoutInDoubt?: boolean;
}

export type Conversion = Converted | { readonly fault: Fault };

export function convert(text: string, format: DataFormat, choices: CsvChoices = {}): Conversion {
  const source = prepared(text);
  const positionAt = (offset: number) => new LineIndex(source).positionAt(offset);
  const undecoded = source.search(/\p{Cs}/u);
  if (undecoded >= 0) {
    const message = 'A byte here does not fit the encoding that the file was read in.';
    const encoding = guessEncoding(encode(source.slice(Math.max(0, undecoded - 64), undecoded + 4096), 'utf-8'));
    return { fault: { message, encoding, ...positionAt(undecoded) } };
  }
  try {
    return format === 'json' ? jsonToXml(source, choices.root, choices.record) : csvToXml(source, choices);
  } catch (error) {
    if (!(error instanceof ConvertError)) throw error;
    return {
      fault: {
        message: error.message,
        ...(error instanceof CsvLayoutError && { isLayoutInDoubt: true }),
        ...positionAt(error.offset),
      },
    };
  }
}
