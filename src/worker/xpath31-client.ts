import { type Remote, wrap } from 'comlink';
import type { Found } from '../addons/xpath31.ts';
import { XPathError } from '../xml/xpath/syntax.ts';
import { Stale } from './slices.ts';
import type { Snapshot } from './snapshot.ts';
import type { Querying } from './xpath31-worker.ts';

let helper:
  | { worker: Worker; remote: Remote<Querying>; revision?: number; abandon?: ((reason: Error) => void) | undefined }
  | undefined;

function stop(reason: Error): void {
  helper?.worker.terminate();
  helper?.abandon?.(reason);
  helper = undefined;
}

/** Fontoxpath quotes the query above its message, and gives a line and a column below it. */
function inOurTerms(error: Error, text: string): XPathError {
  const [, line, column] = /at <>:(\d+):(\d+)/.exec(error.message) ?? [];
  const start = line
    ? text
        .split('\n')
        .slice(0, Number(line) - 1)
        .join('\n').length +
      Number(column) -
      1
    : 0;
  const message = /[A-Z]{4}\d{4}.*/.exec(error.message)?.[0] ?? error.message;
  return new XPathError(
    message.replace(/(Failed to parse script)\. Expected .*/, '$1.').slice(0, 300),
    start,
    line ? start + 1 : 0,
  );
}

/** A newer query ends the one that is still running. */
export async function query31(
  { tree, setup, revision }: Snapshot,
  text: string,
  namespaces: ReadonlyMap<string, string>,
  timeLimit: number,
): Promise<Found[]> {
  if (helper?.abandon) stop(new Stale());
  if (!helper) {
    const worker = new Worker(new URL('./xpath31-worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('error', () =>
      stop(new XPathError('The XPath 3.1 engine could not be loaded, or ran out of memory.')),
    );
    helper = { worker, remote: wrap<Querying>(worker) };
  }
  const own = helper;
  const abandoned = new Promise<never>((_, reject) => (own.abandon = reject));
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    if (own.revision !== revision) await Promise.race([own.remote.load(tree.source.text, setup), abandoned]);
    own.revision = revision;
    timer = setTimeout(
      () => stop(new XPathError(`The query was stopped after ${timeLimit / 1000} seconds.`)),
      timeLimit,
    );
    return await Promise.race([
      own.remote.evaluate(text, namespaces).catch((error: Error) => Promise.reject(inOurTerms(error, text))),
      abandoned,
    ]);
  } finally {
    clearTimeout(timer);
    own.abandon = undefined;
  }
}
