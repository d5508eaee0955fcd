import { Fragment } from 'react';
import type { Answer } from '../../../protocol/questions/index.ts';
import { Drawn } from '../../ui/Text.tsx';

type Row = Answer<'comparison'>['rows'][number];

/** What a change was and is, drawn so that two different values never look alike. */
export function ChangedValues({ row: { path, movedTo, values, drawsBlanks, codePoints } }: { row: Row }) {
  if (movedTo) return movedTo === path ? 'among its siblings' : `→ ${movedTo}`;
  return (
    <>
      {values
        .filter((value) => value !== undefined)
        .map((value, index) => (
          <Fragment key={index}>
            {index > 0 && ' → '}
            {value === '' ? <i>empty</i> : <Drawn text={value} blanks={drawsBlanks} />}
          </Fragment>
        ))}
      {codePoints && ` (${codePoints.join(' → ')})`}
    </>
  );
}
