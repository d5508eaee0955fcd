import { proxy } from 'comlink';
import type { Recipe } from '../../xml/recipes/catalogue.ts';
import { runawayMessage } from '../../xml/recipes/runaway.ts';
import { namespacesOf } from '../finding.ts';
import { Helper } from '../helper.ts';
import type { PipelineRequest } from '../protocol.ts';
import { repairedOf } from '../repaired.ts';
import { Stale } from '../slices.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Outcome } from './job.ts';
import type { Running } from './worker.ts';

const helper = new Helper<Running>(
  () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
  () => new Error('The pipeline could not be started, or ran out of memory.'),
);

/** In the page, the document's prefixes are bound as they are for a query. */
export async function withNamespaces(snapshot: Snapshot, { recipe, bindings }: PipelineRequest): Promise<Recipe> {
  const own = namespacesOf((await repairedOf(snapshot)).tree, { text: '', bindings });
  const written = JSON.stringify([recipe.steps, recipe.output]);
  const used = [...own].filter(([prefix]) => prefix !== 'xml' && written.includes(`${prefix}:`));
  return { ...recipe, namespaces: { ...Object.fromEntries(used), ...recipe.namespaces } };
}

function failed(message: string): Outcome {
  const written = { text: '', encoding: 'utf-8', format: 'text', isFragment: false, trail: new Int32Array() } as const;
  return {
    written,
    counts: {},
    reports: {},
    log: [],
    remarks: [],
    rows: [],
    areRowsCut: false,
    failure: { message, step: undefined },
  };
}

export function outcomeOf(snapshot: Snapshot, request: PipelineRequest): Promise<Outcome> {
  return snapshot.once('pipeline', request, async (isWanted) => {
    const { tree } = await repairedOf(snapshot);
    const recipe = await withNamespaces(snapshot, request);
    if (!isWanted()) throw new Stale();
    const job = { text: tree.source.text, setup: snapshot.setup, recipe, joint: request.joint };
    return helper
      .run((remote, allow) =>
        remote.runJob(
          job,
          proxy((milliseconds) => allow(milliseconds, () => new Error(runawayMessage(recipe, milliseconds)))),
        ),
      )
      .catch((error: Error) => (error instanceof Stale ? Promise.reject(error) : failed(error.message)));
  });
}
