/** `xylem format --check` and `--write`. They agree: the first names the files that the second would change. */
import { holdsSignature } from '../validation/signature/presence.ts';
import { parse, treeOf } from '../xml/document.ts';
import { outputOf, serializeToBytes } from '../xml/serialize.ts';
import { UnencodableError } from '../xml/text/encode.ts';
import { isCanonical, isDataMode, WriteError, type WriteOptions } from '../xml/write/options.ts';
import { reasonFor } from './disk.ts';
import { readNamedFile, displayName, readWhole, reportUnreadable } from './files.ts';
import type { WalkFlags } from './folders.ts';
import { type InputFile, inputsFor, summaryLine } from './inputs.ts';
import { withFileCount } from './progress.ts';
import { type ReadingFlags } from './reading-flags.ts';
import { replaceFile } from './replace-file.ts';
import { describeAll, errorsOf } from './report.ts';
import { harmless, print, tell, tellLines, UsageError } from './terminal.ts';

interface InPlaceFlags extends ReadingFlags, WalkFlags {
  readonly check?: boolean | undefined;
  readonly write?: boolean | undefined;
}

/** The words are those of the summary. */
const STATUS = {
  unchanged: 0,
  formatted: 0,
  'would change': 1,
  'left alone': 0,
  'not well-formed': 1,
  undetermined: 1,
  'not formatted': 1,
  'not written': 2,
};

type Outcome = keyof typeof STATUS;

const isSame = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

async function formatOne(input: InputFile, options: WriteOptions, writes: boolean): Promise<Outcome> {
  const { name, isEntry } = input;
  const leave = (outcome: Outcome, why: string) => (tell(`${displayName(name)}: ${harmless(why)}`), outcome);
  const { bytes, document, reading } = await input.read(async (chunks, parseOptions) => {
    const whole = await readWhole(name, chunks);
    return { bytes: whole, document: parse(whole, parseOptions), reading: parseOptions };
  });
  if (!document.wellFormed) {
    tellLines(describeAll(name, errorsOf(document), document.source));
    return document.wellFormed === false
      ? leave('not well-formed', 'It is not well-formed, and is left alone.')
      : leave('undetermined', 'It has passed a limit, and is left alone.');
  }
  // A signature is known by its namespace, so it must be looked for with namespaces on.
  if (holdsSignature(treeOf(reading.namespaces ? document : parse(bytes, { ...reading, namespaces: true }))))
    return leave('left alone', 'note: It is signed, and is left alone, since formatting would break the signature.');
  let formatted: Uint8Array;
  try {
    formatted = serializeToBytes(document, options);
  } catch (error) {
    if (error instanceof WriteError || error instanceof UnencodableError) return leave('not formatted', error.message);
    throw error;
  }
  if (isSame(formatted, bytes)) return 'unchanged';
  if (name === '-' || (isEntry && !writes)) return 'would change';
  if (isEntry) return leave('not written', 'It is in an archive, which --write does not change.');
  // What was read is not the file's own bytes if gzip was taken off, or if another program has written since.
  if (!isSame(readNamedFile(name), bytes))
    return /\.(gz|svgz)$/i.test(name)
      ? leave('left alone', 'note: It is compressed, and is left alone.')
      : leave('not written', 'It is compressed, or has changed since it was read, and is left alone.');
  // An encoding that the call has forced holds for the result only if that is still in it.
  const isRecoded = reading.encoding === undefined || outputOf(document, options).encoding !== document.encoding;
  if (!parse(formatted, { ...reading, encoding: isRecoded ? undefined : reading.encoding }).wellFormed)
    return leave('not formatted', 'The result would not be well-formed, so the file is left alone.');
  if (!writes) return 'would change';
  return replaceFile(name, formatted).then(
    () => 'formatted',
    (error: unknown) => leave('not written', `Cannot write it: ${reasonFor(error)}.`),
  );
}

function checkCall(paths: readonly string[], options: WriteOptions, flags: InPlaceFlags): void {
  const flag = flags.write ? '--write' : '--check';
  if (flags.check && flags.write) throw new UsageError('Choose one of --check and --write.');
  if (paths.length === 0) throw new UsageError(`xylem format ${flag} needs a file, a folder or a pattern.`);
  if (flags.write && paths.includes('-')) throw new UsageError('--write cannot replace standard input.');
  if (isDataMode(options.mode))
    throw new UsageError(`${flag} keeps a file XML, so --mode ${options.mode} does not go with it.`);
  if (isCanonical(options.mode) && flags.write)
    tell('xylem: note: The canonical form has no declaration and no DOCTYPE, and comments only with --comments.');
  if (flags.xinclude) throw new UsageError(`${flag} takes each file by itself, so --xinclude does not go with it.`);
}

export async function formatInPlace(
  paths: readonly string[],
  options: WriteOptions,
  flags: InPlaceFlags,
): Promise<number> {
  checkCall(paths, options, flags);
  const inputs = await inputsFor(paths, { ...flags, skipsPackages: true });
  const outcomes: string[] = [];
  let status = 0;
  for (const input of withFileCount(inputs.documents)) {
    try {
      const outcome = await formatOne(input, options, !!flags.write);
      if (outcome === 'formatted' || outcome === 'would change') await print(`${displayName(input.name)}\n`);
      status = Math.max(status, STATUS[outcome]);
      outcomes.push(outcome);
    } catch (error) {
      status = Math.max(status, reportUnreadable(error));
      outcomes.push('not read');
    }
  }
  tell(summaryLine(outcomes, inputs));
  return status;
}
