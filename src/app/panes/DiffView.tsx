import { lazy, Suspense } from 'react';
import { Placeholder } from './Pane.tsx';

const Diff = lazy(() => import('../editor/Diff.tsx'));

export const MOST_DIFFED = 5_000_000;

export function DiffView({ before, after }: { before: string | undefined; after: string | undefined }) {
  if (before === undefined || Math.max(before.length, after?.length ?? 0) > MOST_DIFFED) {
    return (
      <Placeholder text="A difference is drawn for documents of up to 5 million characters, and this one has more." />
    );
  }
  const waiting = <div className="diff" />;
  return after === undefined ? (
    waiting
  ) : (
    <Suspense fallback={waiting}>{<Diff before={before} after={after} />}</Suspense>
  );
}
