import type { QueryResult } from '../../../addons/xpath31.ts';
import { suppliedBy, type Wanted, withSupply } from '../../../validation/supply.ts';
import { XPathError } from '../../../xml/xpath/syntax.ts';
import { Inputs } from '../../document/file-store.ts';
import { Helper } from '../../document/helper-worker.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import type { Querying } from './xpath31-worker.ts';

/** A search of all files has a worker of its own, so that it does not end the query of the chosen one. */
const [helper, sweeper] = [0, 1].map(
  () =>
    new Helper<Querying>(
      () => new Worker(new URL('./xpath31-worker.ts', import.meta.url), { type: 'module' }),
      () => new XPathError('The XPath 3.1 engine could not be loaded, or ran out of memory.'),
    ),
);
/** The revision and the file that each of the helper's lives has parsed. */
const loaded = new WeakMap<object, string>();

export function query31(
  snapshot: Snapshot,
  text: string,
  namespaces: ReadonlyMap<string, string>,
  timeLimit: number,
): Promise<QueryResult[]> {
  const { revision, path, isInPassing, workspace } = snapshot;
  const key = `${revision} ${path}`;
  const read = (wanted: Wanted) =>
    new Inputs(workspace.store).resolving(async (resolver) => suppliedBy(resolver, wanted));
  return (isInPassing ? sweeper : helper).run(async (remote, allow) => {
    if (loaded.get(remote) !== key) await remote.load(await snapshot.documentForHelper());
    loaded.set(remote, key);
    allow(timeLimit, () => new XPathError(`The query was stopped after ${timeLimit / 1000} seconds.`));
    const { found, error } = await withSupply(read, (supply) => remote.evaluate(text, namespaces, supply));
    if (error) throw new XPathError(error.message, error.start, error.end);
    return found;
  });
}
