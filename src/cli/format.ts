import { existsSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { isBinary } from '../xml/diagnostics/diagnostic.ts';
import { parse, treeOf } from '../xml/document.ts';
import { byteChunksOf, outputOf } from '../xml/serialize.ts';
import { isDataMode } from '../xml/write/options.ts';
import { needsWellFormed } from '../xml/write/render.ts';
import { joinChunks } from '../xml/write/rendering.ts';
import { readWhole } from './files.ts';
import { OUTPUT_FLAG_TYPES, writeOptionsFrom } from './output-flags.ts';
import { parseOptionsFor, PATH_FLAGS } from './reading-flags.ts';
import { describeAll, errorsOf } from './report.ts';
import { warnOfBrokenSignature } from './signatures.ts';
import { print, tellLines, UsageError } from './terminal.ts';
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
    options: { ...OUTPUT_FLAG_TYPES, ...PATH_FLAGS, check: { type: 'boolean' }, write: { type: 'boolean' } },
  });
  const options = writeOptionsFrom(values);
  if (values.check || values.write)
    return (await import('./format-in-place.ts')).formatInPlace(positionals, options, values);
  const [file] = positionals;
  if (positionals.length !== 1 || (existsSync(file) && statSync(file).isDirectory()))
    throw new UsageError('xylem format takes one file, or - for standard input. For more, pass --check or --write.');
  const document = parse(await readWhole(file), parseOptionsFor(file, values));
  tellLines(describeAll(file, errorsOf(document), document.source));
  if (isBinary(document.diagnostics) || (!document.wellFormed && needsWellFormed(options.mode))) return 1;
  const { isTTY } = process.stdout;
  const whole = assembled(document, options);
  const mayFail = needsWellFormed(options.mode) || options.encoding !== undefined || document.encoding !== 'utf-8';
  const last = await printAll(isTTY ? outputOf(whole, options).chunks : byteChunksOf(whole, options), mayFail);
  if (isTTY && last?.at(-1) !== '\n') await print('\n');
  if (!isDataMode(options.mode))
    await warnOfBrokenSignature(file, treeOf(document), () => joinChunks(outputOf(whole, options).chunks), values.root);
  return document.wellFormed ? 0 : 1;
}
