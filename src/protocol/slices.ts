import type { Task } from '../xml/tree/tree.ts';

/** Work was dropped because no one wants its result any more. */
export class Stale extends Error {}

/** The user has given it up. It is stale too, so that nothing keeps it as a result. */
export class Cancelled extends Stale {}

const SLICE_MS = 10;

let cancellations = 0;
let latest = { done: 0, at: -Infinity };

const waiting = new Set<(reason: Cancelled) => void>();

export function cancelAll(): void {
  cancellations++;
  for (const reject of waiting) reject(new Cancelled());
}

/** Fails at a Cancel, even one that comes while no `Work` is there to notice, as when a file or a module is loading. */
export function unlessCancelled<Result>(work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    waiting.add(reject);
    work.then(resolve, reject).finally(() => waiting.delete(reject));
  });
}

export function noteProgress(done: number): void {
  latest = { done, at: performance.now() };
}

/** Only what is still being reported is true. */
export const progress = (): number | undefined => (performance.now() - latest.at < 1000 ? latest.done : undefined);

/** Something long, which ends when it is cancelled or no longer wanted. */
export class Work {
  private readonly began = cancellations;

  constructor(private readonly isWanted: () => boolean = () => true) {}

  check(): void {
    if (this.began !== cancellations) throw new Cancelled();
    if (!this.isWanted()) throw new Stale();
  }

  async pause(done: number | undefined): Promise<void> {
    if (done !== undefined) noteProgress(done);
    await yieldToEventLoop();
    this.check();
  }
}

/** Lets waiting messages in. A timer would do, but is held back 4 ms each time. */
export function yieldToEventLoop(): Promise<void> {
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
  const work = new Work(isWanted);
  work.check();
  for (;;) {
    let done: number | undefined;
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = task.next();
      if (step.done) return step.value;
      done = step.value ?? undefined;
    }
    await work.pause(done);
  }
}
