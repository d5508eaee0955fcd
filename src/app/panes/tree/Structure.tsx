import { useRef, useState } from 'react';
import type { StructureRow } from '../../../protocol/questions/table.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { ask } from '../../session/engine.ts';
import { focusOnceShown } from '../../session/layout.ts';
import { previewing, select } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { draftSchema } from '../../session/validation.ts';
import { setView } from '../../session/view.ts';
import { FIRST_RANGE, Scroller, type ScrollerHandle } from '../../ui/Scroller.tsx';
import { Drawn } from '../../ui/Text.tsx';
import { Failed, Placeholder, Spacer } from '../Pane.tsx';
import { useRowSelection } from './use-row-selection.ts';

/** An attribute's row stands for its element. */
function openAsTable(session: Session, { name, path }: StructureRow): void {
  setView(session, { tree: 'table', table: { record: name.startsWith('@') ? path.slice(0, -name.length - 1) : path } });
  focusOnceShown('.grid.table .scroller');
}

export default function Structure() {
  const session = useSession();
  const selection = useStore((state) => state.selection);
  const [range, setRange] = useState(FIRST_RANGE);
  const scroller = useRef<ScrollerHandle>(null);
  const { value: rows, error, isCurrent } = useAnswer('structureRows', [range]);
  const current = useAnswer('structureStep', [selection, 0]).value?.index;
  const press = useRowSelection(
    scroller,
    current,
    (from, by) => ask(session, 'structureStep', from, by),
    async (from) => {
      const index = (await ask(session, 'structureStep', from, 0))?.index;
      const row =
        index === undefined
          ? undefined
          : (await ask(session, 'structureRows', { from: index, to: index + 1 }))?.rows[0];
      if (row) openAsTable(session, row);
    },
  );

  if (error) return <Failed failure={error} />;
  if (rows?.count === 0) return <Placeholder text="Each distinct path will be listed here once, with its count." />;
  return (
    <>
      <div className="tool-row ruled">
        <span className="faint">{rows && counted(rows.count, 'distinct path')}</span>
        <Spacer />
        <button onClick={() => draftSchema(session, 'dtd')}>Draft a DTD</button>
        <button onClick={() => draftSchema(session, 'xsd')}>Draft an XSD</button>
      </div>
      <div
        className="grid structure"
        role="grid"
        aria-label="Structure"
        aria-rowcount={(rows?.count ?? 0) + 1}
        aria-busy={!isCurrent}
      >
        <div className="row grid-head" role="row">
          {['Path and samples', 'Count', 'Per parent', 'Size'].map((name) => (
            <span key={name} role="columnheader">
              {name}
            </span>
          ))}
        </div>
        <Scroller role="rowgroup" rows={rows} handle={scroller} onRange={setRange} onKeyDown={press}>
          {({ name, path, depth, count, fewest, most, share, samples, pointer }, index) => (
            <div
              key={index}
              className="row"
              role="row"
              aria-rowindex={index + 2}
              aria-selected={index === current}
              title={[path, ...samples].join('\n')}
              onClick={() => select(session, pointer, 'Tree')}
              onDoubleClick={() => openAsTable(session, rows!.rows[index - rows!.from])}
              {...previewing(session, pointer)}
            >
              <span role="gridcell" className="code" style={{ paddingLeft: Math.min(depth, 12) * 10 }}>
                <span className={name.startsWith('@') ? 'c-name' : 'c-tag'}>{name}</span>{' '}
                <span className="faint">
                  <Drawn text={samples.join(' · ')} />
                </span>
              </span>
              <span role="gridcell">{grouped(count)}</span>
              <span role="gridcell">{fewest === most ? grouped(most) : `${grouped(fewest)}–${grouped(most)}`}</span>
              <span role="gridcell" className="share" style={{ backgroundSize: `${share * 100}% 3px` }}>
                {share > 0 && (share < 0.005 ? '<1%' : `${Math.round(share * 100)}%`)}
              </span>
            </div>
          )}
        </Scroller>
      </div>
    </>
  );
}
