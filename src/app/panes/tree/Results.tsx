import { ChevronDown, ChevronUp, Ellipsis } from 'lucide-react';
import { type CSSProperties, useEffect, useRef, useState } from 'react';
import type { Answer } from '../../../protocol/questions/index.ts';
import type { Query, QueryReading } from '../../../protocol/questions/search.ts';
import { counted } from '../../../xml/text/wording.ts';
import { copy } from '../../persistence/clipboard.ts';
import { ask } from '../../session/engine.ts';
import { previewing, select } from '../../session/selection.ts';
import { useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Heading, Item, Menu } from '../../ui/Menu.tsx';
import { FIRST_RANGE, Scroller, type ScrollerHandle } from '../../ui/Scroller.tsx';
import { Drawn, Message } from '../../ui/Text.tsx';
import { Bindings } from './Bindings.tsx';
import { CopyAsCode } from './CopyAsCode.tsx';
import { deleteMatches } from './edits.ts';
import { goToMatch, setQuery } from './query.ts';
import { useRowSelection } from './use-row-selection.ts';
import './query-editor.css';

const READINGS: Record<QueryReading, string> = {
  text: 'Text',
  xpath: 'XPath 1.0',
  xquery: 'XPath 3.1, XQuery',
  bookmark: 'Bookmark',
};

/** What is wrong with the query, or why it finds nothing, with the place marked. */
function Trouble({
  query: { text },
  answer: { error, explanation, needsXPath31 },
}: {
  query: Query;
  answer: Answer<'search'>;
}) {
  const session = useSession();
  const trouble = error ?? explanation;
  if (!trouble) return null;
  const { start, end, message } = trouble;
  return (
    <div className="trouble">
      {(start > 0 || end > 0) && (
        <code>
          {text.slice(Math.max(0, start - 40), start)}
          <mark>{text.slice(start, end) || ' '}</mark>
          {text.slice(end, end + 40)}
        </code>
      )}
      <p className={error ? 'c-error' : undefined}>
        <Message text={message} />
      </p>
      {explanation?.suggestion && (
        <button className="fix" onClick={() => setQuery(session, { text: explanation.suggestion! })}>
          <span>Use {explanation.suggestion}</span>
        </button>
      )}
      {needsXPath31 && (
        <button className="fix" onClick={() => setQuery(session, { reading: 'xquery' })}>
          Try it as XPath 3.1
        </button>
      )}
    </div>
  );
}

/** The matches are lit in the other panes for as long as this is shown. */
export function Results({ query, answer, isCurrent }: { query: Query; answer: Answer<'search'>; isCurrent: boolean }) {
  const session = useSession();
  const [range, setRange] = useState(FIRST_RANGE);
  const selection = useStore((state) => state.selection);
  const { value: rows } = useAnswer('resultRows', [range, query]);
  const scroller = useRef<ScrollerHandle>(null);
  const { count, nodes, reading, error } = answer;
  const current = useAnswer('resultIndex', [query, selection]).value;
  const press = useRowSelection(scroller, current, (from, by) => ask(session, 'resultStep', query, from, by, false));
  useEffect(() => {
    session.setState({ matches: answer.lit });
    return () => session.setState({ matches: [] });
  }, [session, answer]);
  return (
    <>
      <div className="tool-row">
        <span role="status" aria-label="Results" aria-busy={!isCurrent}>
          {error ? 'No result' : count === nodes ? counted(count, 'match', 'matches') : counted(count, 'result')}
        </span>
        <Menu className="quiet" label={`as ${READINGS[reading]}`}>
          <Heading>Read the box as</Heading>
          <Item onSelect={() => setQuery(session, { reading: undefined })}>Whatever it looks like</Item>
          {Object.entries(READINGS).map(([each, label]) => (
            <Item key={each} onSelect={() => setQuery(session, { reading: each as QueryReading })}>
              {label}
            </Item>
          ))}
        </Menu>
        {(reading === 'xpath' || reading === 'xquery') && (
          <Bindings query={query} onChange={(bindings) => setQuery(session, { bindings })} />
        )}
        {(reading === 'xpath' || reading === 'xquery') && !error && <CopyAsCode query={query} reading={reading} />}
        <span className="result-moves">
          <IconButton
            icon={ChevronUp}
            className="quiet"
            label="Previous match"
            title="Previous match (Shift Enter)"
            disabled={nodes === 0}
            onClick={() => goToMatch(session, -1)}
          />
          <IconButton
            icon={ChevronDown}
            className="quiet"
            label="Next match"
            title="Next match (Enter)"
            disabled={nodes === 0}
            onClick={() => goToMatch(session, 1)}
          />
          <Menu title="More for the results" label={<Ellipsis aria-hidden />}>
            <Item
              disabled={count === 0}
              onSelect={() => copy(session, 'Results', () => ask(session, 'resultsText', query))}
            >
              Copy all
            </Item>
            <Item disabled={nodes === 0 || !isCurrent} onSelect={() => deleteMatches(session)}>
              Delete all matches
            </Item>
          </Menu>
        </span>
      </div>
      {isCurrent && <Trouble query={query} answer={answer} />}
      {count > 0 && (
        <Scroller
          className="results code"
          role="listbox"
          aria-label="Result list"
          aria-busy={!isCurrent}
          style={{ '--rows': count } as CSSProperties}
          rows={rows}
          handle={scroller}
          onRange={setRange}
          aria-activedescendant={rows?.rows[(current ?? -1) - rows.from] && `result-${current}`}
          onKeyDown={nodes > 0 ? press : undefined}
        >
          {({ path, value, pointer }, index) => (
            <div
              key={index}
              id={`result-${index}`}
              className="row"
              role="option"
              aria-selected={index === current}
              onClick={() => pointer && select(session, pointer, 'elsewhere')}
              {...(pointer && previewing(session, pointer))}
            >
              <span className="row-text">
                {path && <span className="faint">{path} </span>}
                <Drawn text={value.replace(/[\r\n]\s*/g, ' ')} />
              </span>
            </div>
          )}
        </Scroller>
      )}
    </>
  );
}
