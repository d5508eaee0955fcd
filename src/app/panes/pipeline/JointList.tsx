import { X } from 'lucide-react';
import { type KeyboardEvent, useRef, useState } from 'react';
import type { PipelineRequest } from '../../../protocol/questions/pipeline.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { ask } from '../../session/engine.ts';
import { previewing, select } from '../../session/selection.ts';
import { useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { setView } from '../../session/view.ts';
import { Checkbox } from '../../ui/fields.tsx';
import { IconButton } from '../../ui/IconButton.tsx';
import { FIRST_RANGE, Scroller, type ScrollerHandle } from '../../ui/Scroller.tsx';
import { Drawn } from '../../ui/Text.tsx';
import { classes } from '../../ui/words.ts';
import { Failed, Placeholder, Spacer } from '../Pane.tsx';
import { rowsFor } from '../use-reveal.ts';
import { jointName } from './steps.ts';

const MARKS = { added: '+', changed: '~', dropped: '−' };

/** What Steps and Tokens show while a joint is chosen. */
export default function JointList({ request, pane }: { request: PipelineRequest; pane: 'Steps' | 'Tokens' }) {
  const session = useSession();
  const [range, setRange] = useState(FIRST_RANGE);
  const [onlyChanges, setOnlyChanges] = useState(false);
  const [current, setCurrent] = useState(-1);
  const scroller = useRef<ScrollerHandle>(null);
  const skipsBlank = useStore(({ view }) => view.hiddenTokens.includes('whitespace'));
  const { value: rows, error, isCurrent } = useAnswer('jointRows', [range, request, onlyChanges, skipsBlank]);

  const choose = async (index: number) => {
    setCurrent(index);
    scroller.current?.reveal(index);
    const row = (
      await ask(session, 'jointRows', { from: index, to: index + 1 }, request, onlyChanges, skipsBlank)
    )?.rows.at(0);
    if (row && row.end > 0 && !request.input) select(session, { start: row.start, end: row.end }, pane);
  };
  const press = (event: KeyboardEvent) => {
    const by = rowsFor(event.key, scroller.current!.page());
    if (by === undefined || !rows) return;
    event.preventDefault();
    void choose(Math.max(0, Math.min(rows.count - 1, current + by)));
  };

  return (
    <>
      <div className="tool-row ruled">
        <span className="joint-name">{jointName(request.joint!)}</span>
        <Spacer />
        <Checkbox label="Only changes" checked={onlyChanges} onChange={setOnlyChanges} />
        <IconButton
          icon={X}
          className="quiet"
          label="Back to the whole pipeline"
          onClick={() => setView(session, { joint: undefined })}
        />
      </div>
      {rows && (
        <p className="joint-totals">
          {Object.entries(rows.totals).map(([change, count]) => (
            <span key={change} className={count > 0 ? `mark ${change}` : 'faint'}>
              {MARKS[change as keyof typeof MARKS]} {grouped(count)} {change}
            </span>
          ))}
          {rows.isCut && <span className="faint">in the first 50,000 events</span>}
        </p>
      )}
      {error ? (
        <Failed failure={error} />
      ) : rows?.count === 0 ? (
        <Placeholder text={onlyChanges ? 'Nothing has changed here.' : 'No event comes this way.'} />
      ) : (
        <Scroller
          className="stream code events"
          role="listbox"
          aria-label="Events at the joint"
          aria-busy={!isCurrent}
          aria-activedescendant={
            rows && current >= rows.from && current < rows.from + rows.rows.length ? `joint-${current}` : undefined
          }
          rows={rows}
          handle={scroller}
          onRange={setRange}
          onKeyDown={press}
        >
          {(row, index) => (
            <div
              key={index}
              id={`joint-${index}`}
              role="option"
              aria-selected={index === current}
              className={classes('row', row.change)}
              onClick={() => void choose(index)}
              {...(!request.input && previewing(session, row))}
            >
              <span className={classes('mark', row.change)} role={row.change && 'img'} aria-label={row.change}>
                {row.change && MARKS[row.change]}
              </span>
              <span className={`pill c-${row.colour}`}>{row.label}</span>
              <span
                className="row-text"
                style={{ marginLeft: 8 + Math.min(row.depth, 10) * 8 }}
                title={row.was && `${row.text}\nwas ${row.was}`}
              >
                <Drawn text={row.text} blanks={row.label === 'text'} />
                {row.was !== undefined && (
                  <span className="faint">
                    {' was '}
                    <Drawn text={row.was} blanks={row.label === 'text'} />
                  </span>
                )}
              </span>
            </div>
          )}
        </Scroller>
      )}
    </>
  );
}
