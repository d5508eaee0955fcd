import { useEffect, useRef, useState } from 'react';
import type { Failure } from '../../protocol/failure.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import { request } from './engine.ts';
import { getState, useStore } from './store.ts';

export interface Answered<Value> {
  /** The latest answer. It stays until a newer one comes, so that nothing flickers. */
  readonly value: Value | undefined;
  readonly error: Failure | undefined;
  /** False while `value` is for an earlier question or revision. */
  readonly isCurrent: boolean;
}

/** A failure of the parse itself, in the words that every pane then shows. */
export function ofParse(failure: Failure): Failure {
  if (failure.code === 'stopped') return failure;
  const message = failure.code === 'cancelled' ? 'The parse was cancelled.' : `The parser failed: ${failure.message}`;
  return { ...failure, message };
}

/** Keeps asking the worker a question as the document and the arguments change. Without arguments it asks nothing. */
export function useAnswer<Name extends Question>(
  question: Name,
  args: Arguments<Name> | undefined,
): Answered<Answer<Name>> {
  const revision = useStore((state) => state.summary?.revision);
  const failure = useStore((state) => state.failure);
  const key = args && revision !== undefined ? JSON.stringify([revision, question, args]) : undefined;
  const [answer, setAnswer] = useState<{ key?: string; value?: Answer<Name>; error?: Failure }>({});
  const [retries, setRetries] = useState(0);
  const sent = useRef({ count: 0, shown: 0, key });

  useEffect(() => {
    const order = sent.current;
    order.key = key;
    if (!key) return;
    const turn = ++order.count;
    const [asked, , parsed] = JSON.parse(key) as [number, Name, unknown[]];
    void request(asked, question, ...(parsed.map((arg) => arg ?? undefined) as Arguments<Name>)).then((reply) => {
      // An answer that has been overtaken is still newer than what is shown, which keeps a fast scroll filled.
      if (turn < order.shown) return;
      if (reply.status !== 'stale') {
        order.shown = turn;
        setAnswer(reply.status === 'answered' ? { key, value: reply.value } : { key, error: reply.failure });
      } else if (order.key === key && asked === getState().revision) setRetries((count) => count + 1);
    });
  }, [key, question, retries]);

  return {
    value: args && answer.value,
    // After a parse that failed, what is known is of an older text.
    error: args && (failure ? ofParse(failure) : answer.error),
    isCurrent: key !== undefined && answer.key === key,
  };
}
