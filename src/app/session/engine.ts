import type { Reply, Result } from '../../protocol/engine.ts';
import { CANCELLED, FailureError, failureOf } from '../../protocol/failure.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import type { Decoded, FileOrigin, Setup } from '../../protocol/setup.ts';
import type { Edit } from '../../xml/text/edits.ts';
import { Connection } from './connection.ts';
import { notify } from './notices.ts';
import { Pieces } from './pieces.ts';
import { getState, setState, type State } from './store.ts';

let connection: Connection | undefined = new Connection(restart);
let failedRevision = -1;

/** The page holds the text, so a new worker loses nothing. It gets one more try at the same revision, and no more. */
function restart(): void {
  connection?.stop();
  connection = undefined;
  const { revision } = getState();
  if (failedRevision === revision)
    return setState({
      failure: {
        code: 'stopped',
        message: 'The parser stopped responding. Your text is safe: edit it, or open another, to try again.',
      },
    });
  notify({ text: 'The parser stopped responding and was restarted. Your text is safe.' });
  setState({ revision: (failedRevision = revision + 1) });
  sendDocument();
}

const connected = () => (connection ??= new Connection(restart));

function setupNow(): Setup {
  const { origin, files, settings } = getState();
  return { origin, files, settings };
}

async function summarise(): Promise<void> {
  const reply = await request(getState().revision, 'summary');
  if (reply.revision !== getState().revision || reply.status === 'stale') return;
  setState(reply.status === 'answered' ? { summary: reply.value, failure: undefined } : { failure: reply.failure });
}

function handOver(): void {
  const { revision, pieces } = getState();
  void connected().remote.open(revision, pieces?.parts, setupNow());
}

export function sendDocument(): void {
  handOver();
  void summarise();
}

/** Call after the store has the change. */
export function sendChange(edits: readonly (readonly Edit[])[], changesSetup: boolean): void {
  if (!connection) return sendDocument();
  void connection.remote.change(getState().revision, edits, changesSetup ? setupNow() : undefined);
  void summarise();
}

export async function request<Name extends Question>(
  revision: number,
  question: Name,
  ...args: Arguments<Name>
): Promise<Reply<Answer<Name>>> {
  try {
    if (!connection) throw new FailureError({ code: 'stopped', message: 'The parser has stopped.' });
    return (await connection.watch<unknown>(question, connection.remote.ask(revision, question, args))) as Reply<
      Answer<Name>
    >;
  } catch (error) {
    return error instanceof FailureError && revision !== getState().revision
      ? { revision, status: 'stale' }
      : { revision, status: 'failed', failure: failureOf(error) };
  }
}

/** Asks about the document as it is now. Gives undefined if it has changed by the time of the answer. */
export async function ask<Name extends Question>(
  question: Name,
  ...args: Arguments<Name>
): Promise<Answer<Name> | undefined> {
  const reply = await request(getState().revision, question, ...args);
  if (reply.status === 'failed') throw new FailureError(reply.failure);
  return reply.status === 'answered' && reply.revision === getState().revision ? reply.value : undefined;
}

/** The pieces are undefined for a file that is too large to edit. */
export async function decodeFile(
  file: Blob,
  encoding?: string,
): Promise<Pick<State, 'pieces'> & { origin: FileOrigin }> {
  const result = await connected().watch<Result<Decoded>>('decode', connected().remote.decode(file, encoding));
  if (result.status === 'failed') throw new FailureError(result.failure);
  const { parts, origin } = result.value;
  return { origin, pieces: parts && new Pieces(parts) };
}

/** A worker that does not stop is replaced. The new one parses the document when it is first asked about it. */
export async function cancelWork(): Promise<void> {
  const asked = connection;
  if (!asked || (await asked.cancel()) || connection !== asked) return;
  asked.stop(CANCELLED);
  connection = undefined;
  handOver();
}

export async function storeInWorker(draft: { readonly id: string; readonly source: string }): Promise<boolean> {
  const rest = { ...draft, source: '' };
  return (
    connection?.watch('storeDraft', connection.remote.storeDraft(getState().revision, rest)).catch(() => false) ?? false
  );
}
