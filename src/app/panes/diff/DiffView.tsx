import { lazy, Suspense, useEffect, useMemo, useState } from 'react';
import { LONG_TEXT } from '../../../protocol/long-texts.ts';
import { inSlices, Stale } from '../../../protocol/slices.ts';
import type { Position } from '../../../xml/text/lines.ts';
import type { DiffPlace } from '../../editor/Diff.tsx';
import type { Pieces } from '../../session/pieces.ts';
import { Placeholder } from '../Pane.tsx';
import { around, differences, GAP, isUpTo, type Page, type DiffRow } from './excerpts.ts';

const Diff = lazy(() => import('../../editor/Diff.tsx'));

const WAITING = <div className="diff" aria-busy />;

interface Props {
  readonly before: Pieces;
  readonly after: Pieces;
  readonly places?: readonly DiffPlace[] | undefined;
}

function placeIn(rows: readonly DiffRow[], place: Position): Position {
  const index = Math.max(
    0,
    rows.findLastIndex((row) => isUpTo(row, place)),
  );
  const row = rows[index];
  return { line: index + 1, column: row.line === place.line ? place.column - row.column + 1 : row.text.length + 1 };
}

/** The editor would take seconds over two long texts, so it is given only what differs. */
function Excerpts({ before, after, places }: Props) {
  const [number, setNumber] = useState(0);
  const [found, setFound] = useState<Page & Pick<Props, 'places'> & { asked: number }>();
  useEffect(() => {
    let isWanted = true;
    inSlices(places ? around([before, after], places) : differences([before, after], number), () => isWanted).then(
      (page) => setFound({ ...page, places, asked: number }),
      (error: unknown) => error instanceof Stale || reportError(error),
    );
    return () => void (isWanted = false);
  }, [before, after, places, number]);
  const shown = useMemo(() => {
    if (!found) return undefined;
    const [left, right] = found.sides.map((rows) => rows.map(({ text }) => text).join('\n'));
    return {
      before: left,
      after: right,
      lineNumbers: found.sides.map((rows) =>
        rows.map((row) => (row === GAP || row.column > 1 ? '' : String(row.line))),
      ),
      places: found.places?.map((place, side) => ({
        ...placeIn(found.sides[side], place),
        last: placeIn(found.sides[side], place.last),
      })),
    };
  }, [found]);

  if (!found || !shown) return WAITING;
  if (found.sides.every((rows) => rows.length === 0)) return <Placeholder text="Every line is the same." />;
  const isTurning = found.asked !== number;
  return (
    <>
      <Suspense fallback={WAITING}>
        <Diff {...shown} />
      </Suspense>
      <div className="diff-pages faint" aria-busy={isTurning}>
        {found.places
          ? 'Only the lines around this change are shown.'
          : 'Only the lines around each difference are shown.'}
        {!found.places && (found.number > 0 || !found.isLast) && (
          <>
            <span className="spacer" />
            Page&nbsp;{found.number + 1}
            <button aria-disabled={found.number === 0} onClick={() => setNumber(Math.max(0, found.number - 1))}>
              Earlier
            </button>
            <button aria-disabled={found.isLast} onClick={() => found.isLast || setNumber(found.number + 1)}>
              Later
            </button>
          </>
        )}
      </div>
    </>
  );
}

export function DiffView({ before, after, places }: { [Name in keyof Props]: Props[Name] | undefined }) {
  if (!before)
    return <Placeholder text="A difference is drawn for documents of up to 20 MB, and this one is larger." />;
  if (!after) return WAITING;
  if (Math.max(before.length, after.length) > LONG_TEXT)
    return <Excerpts before={before} after={after} places={places} />;
  return (
    <Suspense fallback={WAITING}>
      <Diff before={before.text} after={after.text} places={places} />
    </Suspense>
  );
}
