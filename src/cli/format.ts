import { parseArgs } from 'node:util';
import { parse, serialize, serializeToBytes } from '../xml/index.ts';
import { checkWriteOptions, type WriteOptions } from '../xml/write/options.ts';
import { needsWellFormed } from '../xml/write/render.ts';
import { checkEncodingFlag, oneFile, parseOptionsFor, READING_FLAGS, readWhole } from './files.ts';
import { describeAll, errorsOf } from './report.ts';
import { print, UsageError } from './terminal.ts';

export async function format(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...READING_FLAGS,
      mode: { type: 'string', default: 'pretty' },
      indent: { type: 'string' },
      comments: { type: 'boolean' },
      'no-comments': { type: 'boolean' },
      encoding: { type: 'string' },
    },
  });
  const file = oneFile('format', positionals);
  const { mode, indent, encoding } = values;
  const options = {
    mode,
    indent: indent === undefined ? undefined : indent === 'tab' ? '\t' : /^\d+$/.test(indent) ? Number(indent) : indent,
    comments: values['no-comments'] ? false : values.comments,
    encoding,
  } as WriteOptions;
  checkEncodingFlag(encoding);
  try {
    checkWriteOptions(options);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  const document = parse(await readWhole(file), parseOptionsFor(file, values));
  process.stderr.write(describeAll(file, errorsOf(document), document.source));
  if (!document.wellFormed && needsWellFormed(options.mode)) return 1;
  await print(
    process.stdout.isTTY ? serialize(document, options).replace(/\n?$/, '\n') : serializeToBytes(document, options),
  );
  return document.wellFormed ? 0 : 1;
}
