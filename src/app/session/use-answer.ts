import { useEffect, useState } from 'react';
import type { Failure } from '../../protocol/failure.ts';
import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import { FreshAnswer, keyOf } from './fresh-answer.ts';
import { useSession, useStore } from './session.ts';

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
  const session = useSession();
  const revision = useStore((state) => state.summary?.revision);
  const failure = useStore((state) => state.failure);
  const key = args && revision !== undefined ? keyOf(revision, question, args) : undefined;
  const [answer, setAnswer] = useState<{ key?: string; value?: Answer<Name>; error?: Failure }>({});
  const [fresh] = useState(
    () =>
      new FreshAnswer<Name>(session, (reply, asked) =>
        setAnswer(
          reply.status === 'answered' ? { key: asked, value: reply.value } : { key: asked, error: reply.failure },
        ),
      ),
  );
  useEffect(() => {
    fresh.want(key);
    return () => void fresh.want(undefined);
  }, [fresh, key]);

  return {
    value: args && answer.value,
    // After a parse that failed, what is known is of an older text.
    error: args && (failure ? ofParse(failure) : answer.error),
    isCurrent: key !== undefined && answer.key === key,
  };
}
