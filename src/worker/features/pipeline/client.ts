import { proxy } from 'comlink';
import type { PipelineRequest } from '../../../protocol/questions/pipeline.ts';
import { noteProgress, Stale, Work } from '../../../protocol/slices.ts';
import { activeSteps, type Recipe } from '../../../xml/recipes/catalogue.ts';
import { runawayMessage } from '../../../xml/recipes/runaway.ts';
import type { WriteOptions } from '../../../xml/write/options.ts';
import { isVerbatim } from '../../../xml/write/render.ts';
import { chunksOfBlob, gathered } from '../../document/blobs.ts';
import type { HelperSetup } from '../../document/helper-setup.ts';
import { type Allow, Helper } from '../../document/helper-worker.ts';
import { repairedOf } from '../../document/repaired.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { namespacesOf } from '../search/find.ts';
import type { Heartbeat, JobOutcome } from './job.ts';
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

function failed(message: string): JobOutcome {
  const written = {
    text: '',
    encoding: 'utf-8',
    format: 'text',
    isFragment: false,
    sourceMap: new Int32Array(),
  } as const;
  return {
    written,
    counts: {},
    reports: {},
    log: [],
    remarks: [],
    rows: [],
    areRowsCut: false,
    pathsRead: [],
    failure: { message, reason: message, step: undefined },
  };
}

/** What the last run read, which the next is likely to read too. */
let lastRead: readonly string[] = [];

/** Does a job again for as long as it reads files that it was not given. */
async function withItsFiles<Result extends Pick<JobOutcome, 'pathsRead'>>(
  snapshot: Snapshot,
  { steps }: Recipe,
  run: (setup: HelperSetup) => Promise<Result>,
): Promise<Result> {
  const stylesheets = activeSteps(steps).flatMap(({ step }) => (step.step === 'xslt' ? step.stylesheet : []));
  const wanted = new Set([...stylesheets, ...lastRead]);
  for (;;) {
    const setup = await snapshot.setupForHelper(wanted);
    const result = await run(setup);
    lastRead = result.pathsRead;
    if (lastRead.every((path) => setup.opened.has(path))) return result;
    for (const path of lastRead) wanted.add(path);
  }
}

export function outcomeOf(snapshot: Snapshot, request: PipelineRequest): Promise<JobOutcome> {
  return snapshot.once('pipeline', request, async (isWanted) => {
    const { text } = (await repairedOf(snapshot)).tree.source;
    const recipe = await withNamespaces(snapshot, request);
    return withItsFiles(snapshot, recipe, (setup) => {
      if (!isWanted()) throw new Stale();
      return helper
        .run((remote, allow) =>
          remote.runJob({ text, setup, recipe, joint: request.joint }, heartbeatFor(recipe, allow)),
        )
        .catch((error: Error) => (error instanceof Stale ? Promise.reject(error) : failed(error.message)));
    });
  });
}

/** The whole of a streamed file through the pipeline. It has a worker of its own, so that a preview does not end it. */
export async function streamedFile(
  snapshot: Snapshot,
  options: WriteOptions,
  request: PipelineRequest | undefined,
): Promise<Blob> {
  const recipe: Recipe = request ? await withNamespaces(snapshot, request) : { version: 1, steps: [] };
  if (!isVerbatim(options) && !recipe.output)
    throw new Error(
      'A file above 250 MB is streamed, so its output is As written or CSV. The other modes need all of it at once.',
    );
  if (!request) return gathered(chunksOfBlob(snapshot.parsed.origin!.bytes!, new Work()));
  const { result } = await withItsFiles(snapshot, recipe, (setup) =>
    downloader.run((remote, allow) =>
      remote.streamJob({ setup, recipe, joint: request.joint }, heartbeatFor(recipe, allow)),
    ),
  );
  if (typeof result === 'string') throw new Error(result);
  return result;
}
