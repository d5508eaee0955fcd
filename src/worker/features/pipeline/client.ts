import { proxy } from 'comlink';
import type { PipelineRequest } from '../../../protocol/questions/pipeline.ts';
import { noteProgress, Stale, Work } from '../../../protocol/slices.ts';
import type { Recipe } from '../../../xml/recipes/catalogue.ts';
import { runawayMessage } from '../../../xml/recipes/runaway.ts';
import type { WriteOptions } from '../../../xml/write/options.ts';
import { isVerbatim } from '../../../xml/write/render.ts';
import { chunksOfBlob, gathered } from '../../document/blobs.ts';
import { type Allow, Helper } from '../../document/helper-worker.ts';
import { repairedOf } from '../../document/repaired.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { namespacesOf } from '../search/find.ts';
import type { Heartbeat, Outcome } from './job.ts';
import type { Running } from './worker.ts';

const [helper, downloader] = [0, 1].map(
  () =>
    new Helper<Running>(
      () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
      () => new Error('The pipeline could not be started, or ran out of memory.'),
    ),
);

function heartbeatFor(recipe: Recipe, allow: Allow): Heartbeat {
  return proxy<Heartbeat>((milliseconds, done) => {
    noteProgress(done);
    allow(milliseconds, () => new Error(runawayMessage(recipe, milliseconds)));
  });
}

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
    failure: { message, reason: message, step: undefined },
  };
}

export function outcomeOf(snapshot: Snapshot, request: PipelineRequest): Promise<Outcome> {
  return snapshot.once('pipeline', request, async (isWanted) => {
    const { tree } = await repairedOf(snapshot);
    const recipe = await withNamespaces(snapshot, request);
    if (!isWanted()) throw new Stale();
    const job = { text: tree.source.text, setup: snapshot.setup, recipe, joint: request.joint };
    return helper
      .run((remote, allow) => remote.runJob(job, heartbeatFor(recipe, allow)))
      .catch((error: Error) => (error instanceof Stale ? Promise.reject(error) : failed(error.message)));
  });
}

/** The whole of a streamed file through the pipeline. It has a worker of its own, so that a preview does not end it. */
export async function streamedFile(
  snapshot: Snapshot,
  options: WriteOptions,
  request: PipelineRequest | undefined,
): Promise<Blob> {
  const { setup } = snapshot;
  const recipe: Recipe = request ? await withNamespaces(snapshot, request) : { version: 1, steps: [] };
  if (!isVerbatim(options) && !recipe.output)
    throw new Error(
      'A file above 250 MB is streamed, so its output is As written or CSV. The other modes need all of it at once.',
    );
  if (!request) return gathered(chunksOfBlob(setup.origin!.bytes!, new Work()));
  return downloader.run((remote, allow) =>
    remote.streamJob({ setup, recipe, joint: request.joint }, heartbeatFor(recipe, allow)),
  );
}
