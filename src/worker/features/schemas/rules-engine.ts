import { Cancelled, Work } from '../../../protocol/slices.ts';
import type { RulesJob, RulesResult } from '../../../validation/schematron/rule-set.ts';
import { Helper } from '../../document/helper-worker.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import type { Checking } from './rules-worker.ts';

/** The rules wait for a pause in typing. */
const PAUSE_MS = 150;
/** A run that is no longer wanted may go on about this long, since ending its thread loses the compiled rules. */
const GRACE_MS = 5000;

const helper = new Helper<Checking>(
  () => new Worker(new URL('./rules-worker.ts', import.meta.url), { type: 'module' }),
  () => new Error('The engine for the rules could not be loaded, or ran out of memory.'),
  true,
);

let queue: Promise<unknown> = Promise.resolve();

async function runInHelper(snapshot: Snapshot, job: RulesJob): Promise<RulesResult> {
  const document = await snapshot.documentForHelper();
  const seconds = 20 * (1 + Math.round(document.text.length / 2 ** 20));
  const watch = setInterval(() => snapshot.isCurrent() || helper.cancel(), GRACE_MS);
  return helper
    .run((remote, allow) => {
      allow(seconds * 1000, () => new Error(`The rules were stopped after ${seconds} seconds.`));
      return remote.runRules(document, job);
    })
    .finally(() => clearInterval(watch));
}

/** Jobs take turns. */
export async function runInRulesEngine(snapshot: Snapshot, job: RulesJob): Promise<RulesResult> {
  const work = new Work(snapshot.isCurrent);
  if (!snapshot.isInPassing)
    await snapshot.once('pause', 0, () => new Promise((resolve) => setTimeout(resolve, PAUSE_MS)));
  const turn = queue.then(() => {
    work.check();
    return runInHelper(snapshot, job);
  });
  queue = turn.catch(() => {});
  // As a failure it is kept for this text, so that the check of all files does not start the same rules again.
  const result = await turn.catch((error: unknown) =>
    Promise.reject(error instanceof Cancelled ? new Error('The rules were cancelled.') : error),
  );
  work.check();
  return result;
}
