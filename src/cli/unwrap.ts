import { parseArgs } from 'node:util';
import { InflationBudget } from '../xml/repair/layers.ts';
import { InflationError, wrappedPiecesOf } from '../xml/repair/unwrap.ts';
import { encode } from '../xml/text/encode.ts';
import { encodingNamed, isWide } from '../xml/text/encodings.ts';
import { inputOf } from '../xml/tree/input.ts';
import { displayName, oneFile, readWhole, TooLargeError } from './files.ts';
import { parseOptionsFor, READING_FLAGS } from './reading-flags.ts';
import { print, tell } from './terminal.ts';

/** In the encoding that it declares. A string of .NET declares UTF-16 without being stored so, and stays readable. */
function written(document: string, file: string): string | Uint8Array {
  const label = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)/.exec(document)?.[1];
  const encoding = (label && encodingNamed(label)) || 'utf-8';
  if (process.stdout.isTTY) return document;
  if (!isWide(encoding)) return encode(document, encoding);
  tell(`${displayName(file)}: the XML declares ${label}, but is written in UTF-8.`);
  return document;
}

function documentsIn(text: string, budget: InflationBudget): string[] {
  try {
    return wrappedPiecesOf(text, budget).flatMap((piece) => piece.documents);
  } catch (error) {
    throw error instanceof InflationError ? new TooLargeError(error.message) : error;
  }
}

export async function unwrap(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: READING_FLAGS });
  const file = oneFile('unwrap', positionals);
  const budget = new InflationBudget();
  const documents = documentsIn(inputOf(await readWhole(file), parseOptionsFor(file, values)).text, budget);
  for (const document of documents) await print(written(`${document}\n`, file));
  if (documents.length !== 1)
    tell(`${displayName(file)}: ${documents.length > 0 ? `${documents.length} documents were` : 'no XML was'} found.`);
  if (budget.left < 0)
    tell(`${displayName(file)}: what is compressed was passed over from where it inflates past 20 MB.`);
  return documents.length > 0 && budget.left >= 0 ? 0 : 1;
}
