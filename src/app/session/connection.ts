import { type Remote, wrap } from 'comlink';
import type { Engine } from '../../protocol/engine.ts';
import { type Failure, FailureError } from '../../protocol/failure.ts';
import { inParts } from '../../protocol/long-texts.ts';
import { type EngineThread, type Session, sideStore } from './session.ts';

const BEAT_MS = 100;
/** Work that has taken this long is shown. */
const NOTICED_MS = 300;
/** The worker is taken for stuck when it has not answered a ping for this many beats. */
const PATIENCE = 200;

/** How long the worker has to take notice of Cancel. */
const HEED_MS = 500;

/** The oldest call that the worker is slow with, and how much is done, if that is known. */
export const useSlowWork = sideStore<{ readonly call: string; readonly done: number | undefined } | undefined>(
  undefined,
);

/** One worker. When it is stopped, every call that waits on it fails. */
export class Connection {
  private readonly worker: EngineThread;
  readonly remote: Remote<Engine>;
  private readonly waiting = new Map<(reason: Error) => void, { call: string; since: number }>();
  private watchdog: ReturnType<typeof setInterval> | undefined;
  private unanswered = 0;
  private done: number | undefined;

  constructor(
    private readonly session: Session,
    private readonly onTrouble: () => void,
  ) {
    this.worker = session.startEngine();
    this.remote = wrap<Engine>(inParts(this.worker));
    this.worker.addEventListener('error', onTrouble);
  }

  private async beat(): Promise<void> {
    this.publish();
    if (this.unanswered > PATIENCE) return this.onTrouble();
    if (this.unanswered++ > 0) return;
    this.done = await this.remote.ping();
    this.unanswered = 0;
  }

  private publish(): void {
    const [oldest] = this.waiting.values();
    const isSlow = oldest && performance.now() - oldest.since >= NOTICED_MS;
    useSlowWork.of(this.session).setState(isSlow ? { call: oldest.call, done: this.done } : undefined, true);
    if (oldest) return;
    clearInterval(this.watchdog);
    this.watchdog = this.done = undefined;
  }

  watch<Value>(call: string, answer: Promise<Value>): Promise<Value> {
    this.watchdog ??= setInterval(() => void this.beat(), BEAT_MS);
    return new Promise((resolve, reject) => {
      this.waiting.set(reject, { call, since: performance.now() });
      answer.then(resolve, reject).finally(() => this.waiting.delete(reject) && this.publish());
    });
  }

  /** False if the worker is deep in work that lets no message in, such as an XPath query. */
  cancel(): Promise<boolean> {
    return new Promise((resolve) => {
      setTimeout(() => resolve(false), HEED_MS);
      void this.remote.cancel().then(() => resolve(true));
    });
  }

  stop(failure: Failure = { code: 'stopped', message: 'The parser was restarted.' }): void {
    this.worker.terminate();
    for (const reject of this.waiting.keys()) reject(new FailureError(failure));
    this.waiting.clear();
    this.publish();
  }
}
