import { type Remote, wrap } from 'comlink';
import { Stale } from '../../protocol/slices.ts';

/** Gives the work this many more milliseconds, after which it is stopped with this error. */
export type Allow = (milliseconds: number, reason: () => Error) => void;

const all: Helper<unknown>[] = [];

/** Without a reason, it is for a change of the workspace. */
export const cancelHelpers = (reason?: Error): void =>
  all.filter(({ outlastsChanges }) => reason || !outlastsChanges).forEach((helper) => helper.cancel(reason));

/** A worker for what may run away, since the only way to stop that is to end its thread. It starts on first use. */
export class Helper<Api> {
  private running: { worker: Worker; remote: Remote<Api> } | undefined;
  private abandon: ((reason: Error) => void) | undefined;

  constructor(
    private readonly start: () => Worker,
    private readonly trouble: () => Error,
    /** Its thread holds what is costly to make again, so its owner decides when to end it. */
    readonly outlastsChanges = false,
  ) {
    all.push(this);
  }

  private stop(reason: Error): void {
    this.running?.worker.terminate();
    this.abandon?.(reason);
    this.running = this.abandon = undefined;
  }

  /** Ends the work that is under way, if there is any. */
  cancel(reason: Error = new Stale()): void {
    if (this.abandon) this.stop(reason);
  }

  /** Newer work ends what is still running. `spoils` tells from the result, or from its lack, that the worker cannot be used again. */
  async run<Result>(
    work: (remote: Remote<Api>, allow: Allow) => Promise<Result>,
    spoils?: (result: Result | undefined) => boolean,
  ): Promise<Result> {
    this.cancel();
    if (!this.running) {
      const worker = this.start();
      worker.addEventListener('error', () => this.stop(this.trouble()));
      this.running = { worker, remote: wrap<Api>(worker) };
    }
    let own: Helper<Api>['abandon'];
    let timer: ReturnType<typeof setTimeout> | undefined;
    const abandoned = new Promise<never>((_, reject) => (this.abandon = own = reject));
    const allow: Allow = (milliseconds, reason) => {
      clearTimeout(timer);
      if (this.abandon === own) timer = setTimeout(() => this.stop(reason()), milliseconds);
    };
    let result: Result | undefined;
    try {
      return (result = await Promise.race([work(this.running.remote, allow), abandoned]));
    } finally {
      clearTimeout(timer);
      if (this.abandon === own) {
        this.abandon = undefined;
        if (spoils?.(result)) this.stop(new Stale());
      }
    }
  }
}
