import { parseArgs } from 'node:util';
import { holdsSignature } from '../validation/signature/presence.ts';
import { isBinary } from '../xml/diagnostics/diagnostic.ts';
import { mend } from '../xml/repair/repair.ts';
import { encodeLike } from '../xml/text/splice.ts';
import { fixTitle } from '../xml/text/wording.ts';
import { inputOf } from '../xml/tree/input.ts';
import { buildTree, complete } from '../xml/tree/tree.ts';
import { displayName, oneFile, readWhole } from './files.ts';
import { parseOptionsFor, READING_FLAGS } from './reading-flags.ts';
import { describeAll } from './report.ts';
import { harmless, print, tell, tellLines } from './terminal.ts';

export async function fix(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...READING_FLAGS, literal: { type: 'string', multiple: true }, safe: { type: 'boolean' } },
  });
  const file = oneFile('fix', positionals);
  const options = parseOptionsFor(file, values);
  const bytes = await readWhole(file);
  const input = inputOf(bytes, options);
  const literalElements = values.literal?.flatMap((names) => names.split(','));
  const { text, fixes, remaining } = complete(mend(input, { ...options, literalElements, safe: values.safe }));
  if (!isBinary(remaining)) await print(process.stdout.isTTY ? text : encodeLike(text, input.encoding!, bytes));
  for (const { line, column, message, ...applied } of fixes)
    tell(`${displayName(file)}:${line}:${column}: fixed: ${harmless(`${message} → ${fixTitle(applied)}`)}`);
  const guesses = fixes.filter(({ guess }) => guess).length;
  if (guesses > 0)
    tell(`xylem: ${guesses > 1 ? `${guesses} fixes are guesses` : 'one fix is a guess'}. --safe leaves guesses out.`);
  if (fixes.length > 0 && text.includes('Signature') && holdsSignature(complete(buildTree({ text }, options))))
    tell(
      `${displayName(file)}: warning: The document is signed, and a fix may break its signature. xylem verify tells.`,
    );
  tellLines(describeAll(file, remaining, text));
  return remaining.length > 0 ? 1 : 0;
}
