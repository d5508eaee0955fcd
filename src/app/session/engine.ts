import type { Reply, Result } from '../../protocol/engine.ts';
import { CANCELLED, FailureError, failureOf } from '../../protocol/failure.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import type { Decoded, FileOrigin, Setup } from '../../protocol/setup.ts';
import type { Edit } from '../../xml/text/edits.ts';
import { Connection } from './connection.ts';
import { notify } from './notices.ts';
import { Pieces } from './pieces.ts';
import { perSession, type Session } from './session.ts';
import type { State } from './state.ts';

/** The connection is undefined after a worker has been stopped, until there is work for another. */
const linkOf = perSession((): { connection?: Connection | undefined; failedRevision: number } => ({
  failedRevision: -1,
}));

/** The page holds the text, so a new worker loses nothing. It gets one more try at the same revision, and no more. */
function restart(session: Session): void {
  const link = linkOf(session);
  link.connection?.stop();
  link.connection = undefined;
  const { revision } = session.getState();
  if (link.failedRevision === revision)
    return session.setState({
      failure: {
        code: 'stopped',
        message: 'The parser stopped responding. Your text is safe: edit it, or open another, to try again.',
      },
    });
  notify(session, { text: 'The parser stopped responding and was restarted. Your text is safe.' });
  session.setState({ revision: (link.failedRevision = revision + 1) });
  sendDocument(session);
}

/** Starts the worker, if none is running. */
export function connected(session: Session): Connection {
  const link = linkOf(session);
  return (link.connection ??= new Connection(session, () => restart(session)));
}

function setupNow(session: Session): Setup {
  const { origin, files, settings } = session.getState();
  return { origin, files, settings };
}

async function summarise(session: Session): Promise<void> {
  const reply = await request(session, session.getState().revision, 'summary');
  if (reply.revision !== session.getState().revision || reply.status === 'stale') return;
  session.setState(
    reply.status === 'answered' ? { summary: reply.value, failure: undefined } : { failure: reply.failure },
  );
}

function handOver(session: Session): void {
  const { revision, pieces } = session.getState();
  void connected(session).remote.open(revision, pieces?.parts, setupNow(session));
}

export function sendDocument(session: Session): void {
  handOver(session);
  void summarise(session);
}

/** Call after the store has the change. */
export function sendChange(session: Session, edits: readonly (readonly Edit[])[], changesSetup: boolean): void {
  const link = linkOf(session);
  if (!link.connection) return sendDocument(session);
  void link.connection.remote.change(session.getState().revision, edits, changesSetup ? setupNow(session) : undefined);
  void summarise(session);
}

export async function request<Name extends Question>(
  session: Session,
  revision: number,
  question: Name,
  ...args: Arguments<Name>
): Promise<Reply<Answer<Name>>> {
  const link = linkOf(session);
  try {
    if (!link.connection) throw new FailureError({ code: 'stopped', message: 'The parser has stopped.' });
    return (await link.connection.watch<unknown>(
      question,
      link.connection.remote.ask(revision, question, args),
    )) as Reply<Answer<Name>>;
  } catch (error) {
    return error instanceof FailureError && revision !== session.getState().revision
      ? { revision, status: 'stale' }
      : { revision, status: 'failed', failure: failureOf(error) };
  }
}

/** Asks about the document as it is now. Gives undefined if it has changed by the time of the answer. */
export async function ask<Name extends Question>(
  session: Session,
  question: Name,
  ...args: Arguments<Name>
): Promise<Answer<Name> | undefined> {
  const reply = await request(session, session.getState().revision, question, ...args);
  if (reply.status === 'failed') throw new FailureError(reply.failure);
  return reply.status === 'answered' && reply.revision === session.getState().revision ? reply.value : undefined;
}

/** The pieces are undefined for a file that is too large to edit. */
export async function decodeFile(
  session: Session,
  file: Blob,
  encoding?: string,
): Promise<Pick<State, 'pieces'> & { origin: FileOrigin }> {
  const result = await connected(session).watch<Result<Decoded>>(
    'decode',
    connected(session).remote.decode(file, encoding),
  );
  if (result.status === 'failed') throw new FailureError(result.failure);
  const { parts, origin } = result.value;
  return { origin, pieces: parts && new Pieces(parts) };
}

/** A worker that does not stop is replaced. The new one parses the document when it is first asked about it. */
export async function cancelWork(session: Session): Promise<void> {
  const link = linkOf(session);
  const asked = link.connection;
  if (!asked || (await asked.cancel()) || link.connection !== asked) return;
  asked.stop(CANCELLED);
  link.connection = undefined;
  handOver(session);
}

export async function storeInWorker(
  session: Session,
  draft: { readonly id: string; readonly source: string },
): Promise<boolean> {
  const link = linkOf(session);
  const rest = { ...draft, source: '' };
  return (
    link.connection
      ?.watch('storeDraft', link.connection.remote.storeDraft(session.getState().revision, rest))
      .catch(() => false) ?? false
  );
}
