import { ShieldCheck } from 'lucide-react';
import { useRef, useState } from 'react';
import type { OutlineRow } from '../../../protocol/questions/outline.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { ask } from '../../session/engine.ts';
import { isMatched, isWithin, previewing, select } from '../../session/selection.ts';
import { useSession, useStore } from '../../session/session.ts';
import { signedSpansOf } from '../../session/validation.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { FIRST_RANGE, Scroller, type ScrollerHandle } from '../../ui/Scroller.tsx';
import { classes } from '../../ui/words.ts';
import { Failed, Placeholder } from '../Pane.tsx';
import { TWISTY } from '../twisty.tsx';
import { useReveal } from '../use-reveal.ts';
import { moveInOutline, pressInTree } from './keys.ts';
import { outlineChanged, setOpen, useOutlineVersion } from './opening.ts';
import { RowText } from './RowText.tsx';
import { useErrorOffsets, useMatchedNodes, useOutlineView, useSelectedNode } from './shown.ts';

export function Outline() {
  const session = useSession();
  const view = useOutlineView();
  const selected = useSelectedNode();
  const matched = useMatchedNodes();
  const matches = useStore((state) => state.matches);
  const errors = useErrorOffsets();
  const hover = useStore((state) => state.hover);
  const text = useStore(({ focus }) => (focus?.node === selected ? focus?.text : undefined));
  const signed = useStore(signedSpansOf);
  const version = useOutlineVersion();
  const [range, setRange] = useState(FIRST_RANGE);
  const scroller = useRef<ScrollerHandle>(null);
  const { value: rows, error, isCurrent } = useAnswer('outlineRows', [range, view, version, errors]);

  useReveal('Tree', view, async (pointer, isWanted) => {
    const index = await ask(session, 'outlineReveal', pointer, view);
    outlineChanged(session);
    if (index !== undefined && isWanted()) scroller.current?.reveal(index);
  });

  if (error) return <Failed failure={error} />;
  if (rows?.count === 0)
    return <Placeholder text={view.only ? 'Nothing matches.' : 'The elements will be shown here as a tree.'} />;
  const previewed = hover && rows?.rows.findLast(({ start, end }) => start <= hover.start && end >= hover.end);
  // Far down a deep document, the rows in view are indented from their own shallowest.
  const margin = Math.max(0, Math.min(...(rows?.rows.map(({ depth }) => depth) ?? [0])) - 12);
  const holdsSelection = ({ node, sentence }: OutlineRow) => node === selected || isWithin(selected ?? -1, sentence);
  const current = rows?.rows.find(holdsSelection);
  return (
    <Scroller
      className="outline code"
      role="tree"
      aria-label="Outline"
      aria-busy={!isCurrent}
      aria-activedescendant={current && `node-${current.node}`}
      rows={rows}
      handle={scroller}
      onRange={setRange}
      onKeyDown={(event) =>
        pressInTree(session, event, scroller.current!.page(), (move) =>
          moveInOutline(session, move, view, (index) => scroller.current?.reveal(index)),
        )
      }
    >
      {(row) => (
        <div
          key={row.node}
          id={`node-${row.node}`}
          role="treeitem"
          aria-level={row.depth + 1}
          aria-expanded={row.isOpen}
          aria-selected={row === current}
          className={classes(
            'row',
            row === previewed && 'previewed',
            (matched.has(row.node) || (!!row.sentence && isMatched(row, matches))) && 'matched',
            isWithin(row.node, text) && 'lit',
          )}
          onClick={() => select(session, row, 'Tree')}
          onDoubleClick={() => row.isOpen !== undefined && setOpen(session, row.node, !row.isOpen)}
          {...previewing(session, row)}
        >
          <span
            className={classes('twisty', row.isOpen && 'open')}
            style={{ marginLeft: Math.min(row.depth - margin, 24) * 14 }}
            onClick={(event) => {
              if (row.isOpen === undefined) return;
              event.stopPropagation();
              setOpen(session, row.node, !row.isOpen);
            }}
            onDoubleClick={(event) => event.stopPropagation()}
          >
            {row.isOpen !== undefined && TWISTY}
          </span>
          <RowText row={row} selected={row === current ? selected : undefined} matched={matched} />
          {signed.some(({ start, end }) => start <= row.start && row.start < end) && (
            <ShieldCheck className="signed-mark" role="img" aria-label="Signed" />
          )}
          {row.hasError && <span className="dot" role="img" aria-label="Has an error" title="Has an error" />}
          {row.children > 0 && <span className="position">{grouped(row.children)}</span>}
        </div>
      )}
    </Scroller>
  );
}
