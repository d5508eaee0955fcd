import type { Card, CardCell, Label } from '../../../protocol/questions/diagram.ts';
import { previewing } from '../../session/selection.ts';
import { useSession } from '../../session/session.ts';
import { classes } from '../../ui/words.ts';
import type { Spot } from './diagram-moves.ts';

export interface CardMarks {
  readonly selected: CardCell | undefined;
  /** The cell that has the keyboard. A note can have it, though it cannot be selected. */
  readonly active: string | undefined;
  readonly errors: ReadonlySet<string>;
  readonly matches: ReadonlySet<string>;
}

const RADIUS = 8;

function Words({ label: { text, colour, x, y, style, isRightAligned }, hint }: { label: Label; hint?: string }) {
  return (
    <text className={classes(`c-${colour}`, style)} x={x} y={y + 4} textAnchor={isRightAligned ? 'end' : undefined}>
      {hint && <title>{hint}</title>}
      {text}
    </text>
  );
}

function CellView({ card, cell, marks, onPress }: Spot & { marks: CardMarks; onPress: Press }) {
  const session = useSession();
  const { id, kind, boxes, labels, name, pointer, handle, isOpen } = cell;
  const isSelected = marks.selected === cell;
  const [hasError, isMatch] = [marks.errors.has(id), marks.matches.has(id)];
  const isWholeRow = boxes[0].width === card.width;
  const inset = isWholeRow ? 1 : 0;
  const shapes = (className: string) =>
    boxes.map(({ x, y, width, height }, index) => (
      <rect
        key={index}
        className={className}
        x={x + inset}
        y={y}
        width={width - 2 * inset}
        height={height}
        rx={isWholeRow ? 0 : 4}
      />
    ));
  return (
    <g
      id={id}
      className={classes(
        'diagram-cell',
        `as-${kind}`,
        hasError && 'has-error',
        isMatch && 'is-match',
        marks.active === id && 'is-active',
      )}
      role="treeitem"
      aria-label={`${name}${hasError ? ', has an error' : ''}${isMatch ? ', matches' : ''}`}
      aria-level={card.level + Number(kind !== 'heading')}
      aria-expanded={isOpen}
      aria-selected={isSelected}
      onClick={({ target }) => onPress({ card, cell }, (target as Element).classList.contains('grip'))}
      {...(pointer && previewing(session, pointer))}
    >
      <title>{name}</title>
      {kind === 'inline' && shapes(`inline-tint c-${labels[0].colour}`)}
      {(hasError || isMatch) && shapes('mark')}
      {shapes('halo cover')}
      {labels.map((label, index) => (
        <Words key={index} label={label} />
      ))}
      {hasError && (
        <circle
          className="error-mark"
          cx={Math.max(5.5, boxes[0].x)}
          cy={kind === 'inline' ? boxes[0].y : (labels.at(0) ?? handle!).y}
          r={2.75}
        />
      )}
      {handle && (
        <g transform={`translate(${handle.x} ${handle.y})`}>
          <path className="chevron" d={isOpen ? 'M-3.5 0H3.5' : 'M-1.5 -3.5L2 0L-1.5 3.5'} />
          <rect className="halo grip" x={-22} y={-11} width={36} height={Math.min(36, boxes[0].height)} />
        </g>
      )}
    </g>
  );
}

/** `isOnHandle` tells a click on a row's chevron from one on its words. */
type Press = (spot: Spot, isOnHandle: boolean) => void;

export function DiagramCard({ card, marks, onPress }: { card: Card; marks: CardMarks; onPress: Press }) {
  const { x, y, width, height, top, headingBottom, colour, cells, labels, rules } = card;
  const frame = { y: top, width, height: height - top, rx: RADIUS };
  const corner = `a${RADIUS} ${RADIUS} 0 0 1`;
  const holdsSelection = !!marks.selected && cells.includes(marks.selected) && marks.selected.boxes[0].y >= top;
  return (
    <g transform={`translate(${x} ${y})`}>
      {holdsSelection && <rect className="halo glow" {...frame} />}
      <rect className="card-shadow" {...frame} y={top + 1.5} />
      <rect className="card-paper" {...frame} />
      {headingBottom < height ? (
        <path
          className={`card-tint c-${colour}`}
          d={`M0 ${headingBottom}V${top + RADIUS}${corner} ${RADIUS} ${-RADIUS}H${width - RADIUS}${corner} ${RADIUS} ${RADIUS}V${headingBottom}Z`}
        />
      ) : (
        <rect className={`card-tint c-${colour}`} {...frame} />
      )}
      {rules.map((at, index) => (
        <path key={index} className="card-rule" d={`M0 ${at}H${width}`} />
      ))}
      <g aria-hidden>
        {labels.map((label, index) => (
          <Words key={index} label={label} hint={label.name} />
        ))}
      </g>
      {cells.map((cell) => (
        <CellView key={cell.id} card={card} cell={cell} marks={marks} onPress={onPress} />
      ))}
      <rect className="card-frame" {...frame} />
      {holdsSelection && <rect className="halo card-frame holds-selection" {...frame} />}
    </g>
  );
}
