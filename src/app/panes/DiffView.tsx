import { lazy, Suspense } from 'react';
import { EDITABLE_SIZE } from '../../worker/protocol.ts';
import type { DiffPlace } from '../editor/Diff.tsx';
import { Placeholder } from './Pane.tsx';

const Diff = lazy(() => import('../editor/Diff.tsx'));

export const MOST_DIFFED = EDITABLE_SIZE;

export function DiffView({
  before,
  after,
  places,
}: {
  before: string | undefined;
  after: string | undefined;
  places?: readonly DiffPlace[] | undefined;
}) {
  if (before === undefined || Math.max(before.length, after?.length ?? 0) > MOST_DIFFED) {
    return <Placeholder text="A difference is drawn for documents of up to 20 MB, and this one is larger." />;
  }
  const waiting = <div className="diff" />;
  return after === undefined ? (
    waiting
  ) : (
    <Suspense fallback={waiting}>{<Diff before={before} after={after} places={places} />}</Suspense>
  );
}
