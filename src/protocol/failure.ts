/** Why something did not work. Code decides by `code`, and `message` is only for people. */
export interface Failure {
  /**
   * `unencodable`: the output's encoding lacks a character. `stopped`: the worker was ended. `archive` and `binary`: what
   * a file is in place of text. `too-large`: compressed XML is past its limit.
   */
  readonly code: 'cancelled' | 'unencodable' | 'stopped' | 'archive' | 'binary' | 'too-large' | 'failed';
  readonly message: string;
}

export const CANCELLED: Failure = { code: 'cancelled', message: 'Cancelled.' };

/** A failure on its way through promises. Between threads it travels as plain data, since an error loses its fields there. */
export class FailureError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof FailureError) return error.failure;
  return { code: 'failed', message: error instanceof Error ? error.message : String(error) };
}
