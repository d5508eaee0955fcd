import { CircleX, TriangleAlert } from 'lucide-react';
import { type KeyboardEvent, useEffect, useRef } from 'react';
import { counted } from '../../../xml/text/wording.ts';
import { chooseStep, moveStep, removeStep, useShownStep } from '../../session/recipe-edits.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { scrollIntoPane } from '../../ui/scroll-into-pane.ts';
import { Message } from '../../ui/Text.tsx';
import { classes } from '../../ui/words.ts';

/** Where the keyboard goes when a step is removed. */
export const ADD_STEP = '.pane-header .add-step';

const HOLDING = {
  nothing: 'It streams.',
  element: 'It streams, holding one element at a time.',
  record: 'It streams, holding one record at a time.',
  document: 'It needs the whole document, so a run buffers it.',
};

/** What the last run says of a step. */
export function StepStatus({ id, onSuggestion }: { id: string; onSuggestion?: (path: string) => void }) {
  const run = useStore((state) => state.run);
  const [report, hint] = [run?.reports[id], run?.hints[id]];
  if (run?.failure?.step === id) {
    return (
      <p className="step-status c-error" role="alert">
        <Message text={run.failure.reason} />
      </p>
    );
  }
  if (!report || run?.failure) return null;
  return (
    <p className={classes('step-status', report.matches === 0 ? 'warning' : 'faint')}>
      {report.matches !== undefined &&
        `${report.matches === 0 ? 'Nothing matches' : counted(report.matches, 'match', 'matches')}. `}
      {hint ? <Message text={hint.message} /> : report.matches !== 0 && HOLDING[report.holds]}{' '}
      {hint?.suggestion && onSuggestion && (
        <button className="link" onClick={() => onSuggestion(hint.suggestion!)}>
          Use <code>{hint.suggestion}</code>
        </button>
      )}
    </p>
  );
}

function press(session: Session, event: KeyboardEvent, id: string): void {
  const by = event.altKey ? ({ ArrowLeft: -1, ArrowRight: 1 } as const)[event.key as 'ArrowLeft'] : undefined;
  if (!by && event.key !== 'Delete') return;
  event.preventDefault();
  const pane = event.currentTarget.closest('.pane')!;
  const next = by && moveStep(session, id, by);
  if (!by) removeStep(session, id);
  setTimeout(() => pane.querySelector<HTMLElement>(next ? `[data-step="${next}"]` : ADD_STEP)?.focus());
}

interface ChipProps {
  id: string;
  title: string;
  detail: string;
  state?: 'off' | 'unfinished' | undefined;
}

export function Chip({ id, title, detail, state }: ChipProps) {
  const session = useSession();
  const shown = useShownStep();
  const isChosen = useStore(({ view }) => !view.joint) && shown === id;
  const hasFailed = useStore(({ run }) => run?.failure?.step === id);
  const isIdle = useStore(({ run }) => !run?.failure && run?.reports[id]?.matches === 0);
  const buffers = useStore(({ run }) => run?.reports[id]?.holds === 'document');
  const name = id === 'output' ? title : `Step ${id}: ${title}`;
  const note = state ?? (hasFailed ? 'failed' : isIdle ? 'matches nothing' : buffers ? 'buffers' : undefined);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isChosen) scrollIntoPane(button.current!);
  }, [isChosen]);
  return (
    <button
      ref={button}
      aria-pressed={isChosen}
      onClick={() => chooseStep(session, id)}
      className={classes('chip', state, hasFailed && 'failed')}
      aria-label={[`${name} ${detail}`.trim(), note].filter(Boolean).join(', ')}
      title={detail}
      data-step={id}
      onKeyDown={(event) => id !== 'output' && press(session, event, id)}
    >
      {hasFailed ? (
        <CircleX aria-hidden className="c-error" />
      ) : (
        isIdle && <TriangleAlert aria-hidden className="warning" />
      )}
      {title}
      {detail && <code>{detail}</code>}
      {(note === 'off' || note === 'buffers') && <span className="badge">{note}</span>}
    </button>
  );
}
