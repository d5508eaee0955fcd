import type { Task } from '../xml/tree/tree.ts';

/** Work was dropped because no one wants its result any more. */
export class Stale extends Error {}

const SLICE_MS = 10;

/** Lets waiting messages in. A timer would do, but is held back 4 ms each time. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}

export async function inSlices<Result>(task: Task<Result>, isWanted: () => boolean): Promise<Result> {
  while (isWanted()) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = task.next();
      if (step.done) return step.value;
    }
    await breathe();
  }
  throw new Stale();
}
