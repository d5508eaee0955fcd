/** Whether an engine ran out of stack or memory. Firefox has an error of its own for a full stack. */
export const isExhaustion = (error: unknown): boolean =>
  error instanceof RangeError ||
  error instanceof WebAssembly.RuntimeError ||
  (error instanceof Error && error.name === 'InternalError');
