import { clearProgress } from './progress.ts';

/** The call itself is wrong, or a file cannot be read. The exit status is 2. */
export class UsageError extends Error {}

/** Text from a document or a file name, with nothing in it that a terminal would obey. */
export function harmless(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return character === '\t' ? ' ' : code < 0x20 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

let hasReaderLeft = false;

/** Whether a reader such as `head` has taken all that it wants. */
export const isOutputClosed = (): boolean => hasReaderLeft;

/** A reader may leave early. That is no failure, and no success either: the command goes on to its own exit status. */
export function watchOutputs(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return void (hasReaderLeft = true);
    tell(`xylem: Cannot write the output: ${error.message}`);
    process.exit(2);
  });
  // There is nowhere left to report that standard error cannot be written.
  process.stderr.on('error', () => {});
}

/** Writes a result. A pipe or a file gets it exactly; a terminal gets control characters as pictures. */
export async function print(output: string | Uint8Array): Promise<void> {
  if (hasReaderLeft) return;
  if (process.stdout.isTTY && output.length > 0) clearProgress(output.at(-1) !== '\n');
  const shown =
    process.stdout.isTTY && typeof output === 'string' ? output.replace(/[^\t\n\r]+|\r(?!\n)/g, harmless) : output;
  await new Promise((done) => process.stdout.write(shown, done));
}

/** Writes whole lines to standard error. */
export function tellLines(lines: string): void {
  if (!lines) return;
  clearProgress();
  process.stderr.write(lines);
}

export const tell = (message: string): void => tellLines(`${message}\n`);
