import { parseArgs } from 'node:util';
import { isBinary } from '../xml/diagnostics/diagnostic.ts';
import { parse, treeOf } from '../xml/document.ts';
import { byteChunksOf, outputOf } from '../xml/serialize.ts';
import { checkWriteOptions, type WriteOptions } from '../xml/write/options.ts';
import { needsWellFormed } from '../xml/write/render.ts';
import { joinChunks } from '../xml/write/rendering.ts';
import { checkEncodingFlag, oneFile, parseOptionsFor, READING_FLAGS, readWhole } from './files.ts';
import { describeAll, errorsOf } from './report.ts';
import { warnOfBrokenSignature } from './signatures.ts';
import { print, UsageError } from './terminal.ts';
import { assembled } from './xinclude.ts';

type Chunk = string | Uint8Array;

/** An output up to this size is made whole first, so that one which fails on the way prints nothing. */
const HELD = 64 * 2 ** 20;

/** Returns the last chunk. */
async function printAll(chunks: Iterable<Chunk>, mayFail: boolean): Promise<Chunk | undefined> {
  const held: Chunk[] = [];
  let size = 0;
  let last: Chunk | undefined;
  for (last of chunks) {
    held.push(last);
    if ((size += last.length) > (mayFail ? HELD : 0)) for (const chunk of held.splice(0)) await print(chunk);
  }
  for (const chunk of held) await print(chunk);
  return last;
}

export async function format(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...READING_FLAGS,
      mode: { type: 'string', default: 'pretty' },
      indent: { type: 'string' },
      'keep-blank-lines': { type: 'boolean' },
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
    keepBlankLines: values['keep-blank-lines'],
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
  if (isBinary(document.diagnostics) || (!document.wellFormed && needsWellFormed(options.mode))) return 1;
  const { isTTY } = process.stdout;
  const whole = assembled(document, options);
  const mayFail = needsWellFormed(options.mode) || encoding !== undefined || document.encoding !== 'utf-8';
  const last = await printAll(isTTY ? outputOf(whole, options).chunks : byteChunksOf(whole, options), mayFail);
  if (isTTY && last?.at(-1) !== '\n') await print('\n');
  if (options.mode !== 'json')
    await warnOfBrokenSignature(file, treeOf(document), () => joinChunks(outputOf(whole, options).chunks), values.root);
  return document.wellFormed ? 0 : 1;
}
