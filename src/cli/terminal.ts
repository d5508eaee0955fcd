import { once } from 'node:events';

/** The call itself is wrong, or a file cannot be read. The exit status is 2. */
export class UsageError extends Error {}

/** Text from a document or a file name, with nothing in it that a terminal would obey. */
export function harmless(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return character === '\t' ? ' ' : code < 0x20 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

/** Writes a result. A pipe or a file gets it exactly; a terminal gets control characters as pictures. */
export async function print(output: string | Uint8Array): Promise<void> {
  const shown =
    process.stdout.isTTY && typeof output === 'string' ? output.replace(/[^\t\n\r]+|\r(?!\n)/g, harmless) : output;
  if (!process.stdout.write(shown)) await once(process.stdout, 'drain');
}

export function tell(message: string): void {
  process.stderr.write(`${message}\n`);
}
