import { MoveRight, Plus } from 'lucide-react';
import { Fragment } from 'react';
import { baseName } from '../../../workspace/paths.ts';
import { listsIn, type Step, STEPS } from '../../../xml/recipes/catalogue.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { isUnfinished, otherInputOf } from '../../session/pipeline.ts';
import { useSession, useStore } from '../../session/session.ts';
import { setView } from '../../session/view.ts';
import { Heading, Item, Menu } from '../../ui/Menu.tsx';
import { Chip } from './Chip.tsx';
import { beginCsv, beginStep, CSV_ABOUT, detailOf, GROUPS, jointName } from './steps.ts';

function Joint({ id }: { id: string }) {
  const session = useSession();
  const count = useStore(({ run }) => run?.counts[id]);
  const isChosen = useStore(({ view }) => view.joint === id);
  const arrow = <MoveRight aria-hidden />;
  if (count === undefined && !isChosen) return <span className="joint faint">{arrow}</span>;
  const label = `${jointName(id)}: ${grouped(count ?? 0)} events`;
  return (
    <button
      className="joint quiet"
      aria-label={label}
      title={`${label}. Click to see them.`}
      aria-pressed={isChosen}
      onClick={() => setView(session, { joint: isChosen ? undefined : id })}
    >
      {grouped(count ?? 0)}
      {arrow}
    </button>
  );
}

export function AddStep({ prefix, offersCsv }: { prefix: string; offersCsv?: boolean }) {
  const session = useSession();
  const plus = <Plus aria-hidden />;
  return (
    <Menu
      className={prefix ? 'icon add-step' : 'add-step'}
      menuClassName="step-menu"
      title={prefix ? `Add a step to ${prefix.slice(0, -1)}` : undefined}
      label={prefix ? plus : <>{plus} Add step</>}
    >
      {GROUPS.map(([heading, names], index) => (
        <div key={heading} role="group" aria-label={heading}>
          <Heading>{heading}</Heading>
          {names.map((name) => (
            <Item key={name} hint={STEPS[name].about} onSelect={() => beginStep(session, prefix, name)}>
              {STEPS[name].title}
            </Item>
          ))}
          {offersCsv && index === GROUPS.length - 1 && (
            <Item hint={CSV_ABOUT} onSelect={() => beginCsv(session)}>
              CSV
            </Item>
          )}
        </div>
      ))}
    </Menu>
  );
}

const LANE_NAMES: Partial<Record<Step['step'], string>> = { 'by-record': 'each record', tee: 'copy' };

function StepBox({ id, step }: { id: string; step: Step }) {
  const chip = (
    <Chip
      id={id}
      title={STEPS[step.step].title}
      detail={detailOf(step)}
      state={step.off ? 'off' : isUnfinished(step) ? 'unfinished' : undefined}
    />
  );
  const lists = listsIn(step, id);
  if (lists.length === 0) return chip;
  return (
    <div className={`machine ${step.step}`}>
      {chip}
      <div className="lanes">
        {lists.map(({ prefix, steps }, index) => (
          <div
            key={prefix}
            className="lane"
            role="group"
            aria-label={`${LANE_NAMES[step.step] ?? `branch ${index + 1}`} of step ${id}`}
          >
            <span className="faint">{LANE_NAMES[step.step] ?? `branch ${index + 1}`}</span>
            <Lane prefix={prefix} steps={steps} />
            <AddStep prefix={prefix} />
          </div>
        ))}
      </div>
    </div>
  );
}

function Lane({ prefix, steps }: { prefix: string; steps: readonly Step[] }) {
  return (
    <>
      <Joint id={`${prefix}0`} />
      {steps.map((step, index) => (
        <Fragment key={index}>
          <StepBox id={prefix + (index + 1)} step={step} />
          <Joint id={prefix + (index + 1)} />
        </Fragment>
      ))}
    </>
  );
}

export function PipelineStrip() {
  const { steps, output } = useStore((state) => state.recipe);
  const input = useStore(otherInputOf);
  return (
    <div className="pipeline lane" role="group" aria-label="Pipeline">
      <span className="chip source">{input === undefined ? 'Source' : baseName(input)}</span>
      <Lane prefix="" steps={steps} />
      {output?.mode === 'csv' && <Chip id="output" title="CSV" detail={output.record} />}
    </div>
  );
}
