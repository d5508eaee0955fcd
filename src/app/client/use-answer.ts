import { useEffect, useRef, useState } from 'react';
import type { Answer, Arguments, Question } from '../../worker/protocol.ts';
import { getState, useStore } from '../state/store.ts';
import { request } from './engine.ts';

export interface Answered<Value> {
  /** The latest answer. It stays until a newer one comes, so that nothing flickers. */
  readonly value: Value | undefined;
  readonly error: string | undefined;
  /** False while `value` is for an earlier question or revision. */
  readonly isCurrent: boolean;
}

/** Keeps asking the worker a question as the document and the arguments change. Without arguments it asks nothing. */
export function useAnswer<Name extends Question>(
  question: Name,
  args: Arguments<Name> | undefined,
): Answered<Answer<Name>> {
  const revision = useStore((state) => state.summary?.revision);
  const failure = useStore((state) => state.failure);
  const key = args && revision !== undefined ? JSON.stringify([revision, question, args]) : undefined;
  const [answer, setAnswer] = useState<{ key?: string; value?: Answer<Name>; error?: string }>({});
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
        setAnswer(reply.status === 'answered' ? { key, value: reply.value } : { key, error: reply.message });
      } else if (order.key === key && asked === getState().revision) setRetries((count) => count + 1);
    });
  }, [key, question, retries]);

  return {
    value: args && answer.value,
    // After a parse that failed, what is known is of an older text.
    error: args && (failure ?? answer.error),
    isCurrent: key !== undefined && answer.key === key,
  };
}
