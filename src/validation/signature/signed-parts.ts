/** What the checks of a reference and of a signature's value have in common. */
import type { SignedPart } from '../../xml/diagnostics/signature-report.ts';
import type { CauseFinder, FailedPart, RunTask } from './causes.ts';
import type { PublicKey } from './certificates.ts';
import { type Bytes, Malformed, Uncheckable } from './elements.ts';
import type { FindFile } from './references.ts';

export interface Checking {
  /** Those that the user has given. With any, the document's own do not count. */
  readonly keys: readonly PublicKey[];
  readonly secret: Bytes | undefined;
  readonly find: FindFile;
  readonly run: RunTask;
  /** Without one, a failure is not explained. */
  readonly causes: CauseFinder | undefined;
}

export const MOST_REFERENCES = 1000;

export function refusal(error: unknown): Pick<SignedPart, 'status' | 'text' | 'missingFile'> {
  if (error instanceof Malformed) return { status: 'invalid', text: error.message };
  if (error instanceof Uncheckable) return { status: 'unchecked', text: error.message, missingFile: error.missingFile };
  throw error;
}

export async function explained(
  { causes }: Checking,
  failure: FailedPart,
  otherwise: string,
): Promise<Pick<SignedPart, 'text' | 'cause'>> {
  const cause = await causes?.find(failure);
  return {
    cause,
    text: cause?.text ?? (causes?.isSpent ? 'The document is too large to try all the usual causes.' : otherwise),
  };
}
