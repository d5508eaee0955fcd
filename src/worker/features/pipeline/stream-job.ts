import { parserFor } from '../../../xml/machines/run.ts';
import { writer } from '../../../xml/machines/writer.ts';
import { encodingSink } from '../../../xml/recipes/encoding-sink.ts';
import { patienceFor } from '../../../xml/recipes/runaway.ts';
import { RecipeRun } from '../../../xml/run-recipe.ts';
import { BlobMaker, chunksOfBlob } from '../../document/blobs.ts';
import { resolverIn } from '../../document/helper-setup.ts';
import { type Heartbeat, type Job, quietHost, runFailureOf } from './job.ts';

interface Streamed {
  /** The file, or why there is none. */
  readonly result: Blob | string;
  readonly pathsRead: readonly string[];
}

/** A streamed file through the recipe, into a file. Neither is ever whole in the tab's memory. */
export async function streamJob({ setup, recipe, joint }: Omit<Job, 'text'>, heartbeat: Heartbeat): Promise<Streamed> {
  const resolver = resolverIn(setup);
  const { bytes, encoding } = setup.origin!;
  const made = new BlobMaker();
  const sink = encodingSink((chunk) => made.add(chunk));
  const atJoint = writer(sink);
  const host = {
    ...(await quietHost(setup, resolver, recipe)),
    ...(joint !== undefined && { watcher: (id: string) => (id === joint ? atJoint.receive.bind(atJoint) : undefined) }),
  };
  try {
    const running = new RecipeRun(recipe, host, joint === undefined ? sink : undefined);
    const holder = Object.values(running.reports).find(({ holds }) => holds === 'document');
    if (holder)
      throw new Error(
        `${holder.label} needs the whole document, and this one is too large to hold. Put it inside By record.`,
      );
    const parser = parserFor(running.machine, { ...host.options, encoding, interest: running.interest });
    const patience = patienceFor(2 ** 22);
    heartbeat(patience, 0);
    for await (const chunk of chunksOfBlob(bytes!, { pause: async (done = 0) => heartbeat(patience, done) }))
      parser.write(chunk);
    parser.end();
  } catch (error) {
    return { result: runFailureOf(error).message, pathsRead: resolver.pathsRead };
  }
  return { result: made.finish(), pathsRead: resolver.pathsRead };
}
