import { type CSSProperties, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { OutputRequest } from '../../protocol/questions/output.ts';
import { ask } from '../session/engine.ts';
import { errorToShow } from '../session/findings.ts';
import { usePreferences } from '../session/preferences.ts';
import { highlightOf, isLarge, isLit, isMatched, markOf, previewing, select } from '../session/selection.ts';
import { useSession, useStore } from '../session/session.ts';
import { useAnswer } from '../session/use-answer.ts';
import { FIRST_RANGE, Scroller, type ScrollerHandle } from '../ui/Scroller.tsx';
import { Drawn } from '../ui/Text.tsx';
import { classes } from '../ui/words.ts';
import { Failed } from './Pane.tsx';
import { useReveal } from './use-reveal.ts';

const CHARACTER_WIDTH = 7.8;
const SCROLL_BAR = 18;
/** Even with wrapping off a row ends here, since a minified line can be megabytes long. */
const WIDEST = 2000;

/** Room for the line numbers. It follows the text's length, since the count of lines follows the width. */
const gutterFor = (length: number) => 22 + Math.max(2, String(length).length - 1) * CHARACTER_WIDTH;

/** Any amount of coloured text, read-only, made a window at a time by the worker. */
export function TextView({ pane, request }: { pane: 'Source' | 'Output'; request: OutputRequest }) {
  const session = useSession();
  const [range, setRange] = useState(FIRST_RANGE);
  const [width, setWidth] = useState<number>();
  const gutter = useStore((state) => gutterFor(state.summary?.length ?? 0));
  const wraps = usePreferences((preferences) => preferences.wrapsLines);
  const columns =
    width && (wraps ? Math.max(18, Math.floor((width - gutter - SCROLL_BAR) / CHARACTER_WIDTH / 2) * 2) : WIDEST);
  const scroller = useRef<ScrollerHandle>(null);
  // What was made from another file has no places in the chosen one.
  const isLinked = request.pipeline?.input === undefined;
  const highlight = useStore((state) => (isLinked ? highlightOf(state) : undefined));
  const extent = highlight && isLarge(highlight) ? highlight : undefined;
  const hover = useStore((state) => (isLinked ? state.hover : undefined));
  const matches = useStore((state) => state.matches);
  const { value: rows, error, isCurrent } = useAnswer('textRows', columns ? [range, request, columns] : undefined);

  useReveal(pane, [request, columns], async ({ start }, isWanted) => {
    const row = !isLinked ? undefined : columns && (await ask(session, 'textRowOf', start, request, columns));
    if (row !== undefined && isWanted()) scroller.current?.reveal(row);
  });

  const errorSpan = useStore((state) => (pane === 'Source' ? errorToShow(state) : undefined));
  const errorStart = errorSpan?.start;
  const showError = useEffectEvent(async () => {
    const row =
      errorStart !== undefined && columns ? await ask(session, 'textRowOf', errorStart, request, columns) : undefined;
    if (row !== undefined) scroller.current?.reveal(row);
  });
  // A failure here shows where the rows are asked for.
  useEffect(() => void showError().catch(() => {}), [errorStart, columns]);

  if (error) return <Failed failure={error} />;
  return (
    <Scroller
      className={classes('text-view code', !wraps && 'unwrapped')}
      role="group"
      aria-label={`${pane} text`}
      aria-busy={!isCurrent}
      rowHeight={22}
      rows={rows}
      handle={scroller}
      onRange={setRange}
      onWidth={setWidth}
      style={{ '--gutter': `${gutter}px` } as CSSProperties}
    >
      {({ line, indent, segments }, index) => (
        <div
          key={index}
          className={classes('text-row', extent && segments.some((segment) => isLit(segment, extent)) && 'within')}
          style={{ textIndent: `${indent}ch` }}
          data-line={line}
        >
          {segments.map((segment, at) => (
            <span
              key={at}
              className={classes(
                `c-${segment.colour}`,
                markOf(segment, highlight) === 'lit' && 'lit',
                errorSpan && isLit(segment, errorSpan) && 'faulty',
                markOf(segment, hover) === 'lit' && 'previewed',
                isLinked && isMatched(segment, matches) && 'matched',
              )}
              onClick={() => isLinked && getSelection()?.isCollapsed && select(session, segment, pane)}
              {...(isLinked && previewing(session, segment))}
            >
              <Drawn text={segment.text} />
            </span>
          ))}
        </div>
      )}
    </Scroller>
  );
}
