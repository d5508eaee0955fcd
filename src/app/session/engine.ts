import type { Reply, Result } from '../../protocol/engine.ts';
import { CANCELLED, FailureError, failureOf } from '../../protocol/failure.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import type { PipelineRequest } from '../../protocol/questions/pipeline.ts';
import type { Original } from '../../protocol/setup.ts';
import { Connection } from './connection.ts';
import { changeSince, type FileEdits, type Sent, supplyInTurn } from './files/handing-over.ts';
import type { HeldText } from './files/open-file.ts';
import { notify } from './notices.ts';
import { Pieces } from './pieces.ts';
import { perSession, type Session } from './session.ts';
import type { State } from './state.ts';

interface Link {
  /** Undefined after a worker has been stopped, until there is work for another. */
  connection?: Connection | undefined;
  /** What that worker has been told. */
  sent?: Sent | undefined;
  failedRevision: number;
}

const linkOf = perSession((): Link => ({ failedRevision: -1 }));

/** The page holds the text, so a new worker loses nothing. It gets one more try at the same revision, and no more. */
function restart(session: Session): void {
  const link = linkOf(session);
  link.connection?.stop();
  link.connection = link.sent = undefined;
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
  sendChange(session);
}

/** Starts the worker, if none is running. */
export function connected(session: Session): Connection {
  const link = linkOf(session);
  return (link.connection ??= new Connection(session, () => restart(session)));
}

async function summarise(session: Session): Promise<void> {
  const reply = await request(session, session.getState().revision, 'summary');
  if (reply.revision !== session.getState().revision || reply.status === 'stale') return;
  session.setState(
    reply.status === 'answered' ? { summary: reply.value, failure: undefined } : { failure: reply.failure },
  );
}

/** Tells the worker what differs from what it has been told. */
function handOver(session: Session, edits?: FileEdits): void {
  const link = linkOf(session);
  const state = session.getState();
  const { files, settings, workspaceId } = state;
  const { change, later } = changeSince(link.sent, state, edits);
  const connection = connected(session);
  link.sent = { files, settings, workspaceId };
  void connection.remote.change(state.revision, change);
  const isWanted = () => link.connection === connection && link.sent?.workspaceId === workspaceId;
  void supplyInTurn(later, isWanted, (blobs) => void connection.remote.supply(blobs));
}

/** Call after the store has the change. */
export function sendChange(session: Session, edits?: FileEdits): void {
  handOver(session, edits);
  void summarise(session);
}

interface MayHoldPipeline extends Partial<PipelineRequest> {
  readonly pipeline?: PipelineRequest;
}

/** A question is about the chosen file, unless it is about a pipeline that runs on another. */
function subjectOf({ file }: State, args: readonly unknown[]): string {
  const inputs = (args as (MayHoldPipeline | undefined)[]).map((arg) => (arg?.pipeline ?? arg)?.input);
  return inputs.find((input) => input !== undefined) ?? file.path;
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
      link.connection.remote.ask(revision, subjectOf(session.getState(), args), question, args),
    )) as Reply<Answer<Name>>;
  } catch (error) {
    return error instanceof FailureError && revision !== session.getState().revision
      ? { revision, status: 'stale' }
      : { revision, status: 'failed', failure: failureOf(error) };
  }
}

/** Asks about the workspace as it is now. Gives undefined if it has changed by the time of the answer. */
export async function ask<Name extends Question>(
  session: Session,
  question: Name,
  ...args: Arguments<Name>
): Promise<Answer<Name> | undefined> {
  const reply = await request(session, session.getState().revision, question, ...args);
  if (reply.status === 'failed') throw new FailureError(reply.failure);
  return reply.status === 'answered' && reply.revision === session.getState().revision ? reply.value : undefined;
}

async function valueOf<Value>(session: Session, call: string, answer: Promise<Result<Value>>): Promise<Value> {
  const result = await connected(session).watch(call, answer);
  if (result.status === 'failed') throw new FailureError(result.failure);
  return result.value;
}

/** The pieces are undefined for a file that is too large to edit. */
export async function decodeFile(session: Session, file: Original, encoding?: string): Promise<HeldText> {
  const { parts, origin } = await valueOf(session, 'decode', connected(session).remote.decode(file, encoding));
  return { origin, pieces: parts && new Pieces(parts) };
}

/** The names of its files, in their order. */
export const listArchive = (session: Session, archive: Blob, id: string): Promise<string[]> =>
  valueOf(session, 'decode', connected(session).remote.listArchive(archive, id));

/** A worker that does not stop is replaced. The new one parses the document when it is first asked about it. */
export async function cancelWork(session: Session): Promise<void> {
  const link = linkOf(session);
  const asked = link.connection;
  if (!asked || (await asked.cancel()) || link.connection !== asked) return;
  asked.stop(CANCELLED);
  link.connection = link.sent = undefined;
  handOver(session);
}

export async function storeInWorker(
  session: Session,
  draft: { readonly id: string; readonly name: string; readonly source: string },
): Promise<boolean> {
  const link = linkOf(session);
  const rest = { ...draft, source: '' };
  return (
    link.connection
      ?.watch('storeDraft', link.connection.remote.storeDraft(session.getState().revision, draft.name, rest))
      .catch(() => false) ?? false
  );
}
