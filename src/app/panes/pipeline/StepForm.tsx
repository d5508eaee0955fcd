import { ArrowLeft, ArrowRight, Trash2 } from 'lucide-react';
import { lazy } from 'react';
import { type Field, type Step, STEPS } from '../../../xml/recipes/catalogue.ts';
import { listAt, placeOf } from '../../../xml/recipes/step-ids.ts';
import { focusOnceShown } from '../../session/layout.ts';
import { changeStep, moveStep, removeStep, undoably } from '../../session/recipe-edits.ts';
import { useSession, useStore } from '../../session/session.ts';
import { Checkbox, TextField } from '../../ui/fields.tsx';
import { IconButton } from '../../ui/IconButton.tsx';
import { OnceEditing, PlainCode } from '../OnceEditing.tsx';
import { downloadTee } from '../output/request.ts';
import { ADD_STEP, StepStatus } from './Chip.tsx';
import { PathField } from './PathField.tsx';
import { StylesheetForm } from './StylesheetForm.tsx';

const CodeEditor = lazy(() => import('../../editor/CodeEditor.tsx'));

function ScriptForm({ id, code }: { id: string; code: string }) {
  const session = useSession();
  const faultyLine = useStore(({ run }) => (run?.failure?.step === id ? run.failure.scriptLine : undefined));
  return (
    <>
      <div className="step-editor">
        <OnceEditing standIn={<PlainCode label="Script" text={code} />}>
          <CodeEditor
            label="Script"
            language="javascript"
            code={code}
            faultyLine={faultyLine}
            onChange={(typed) => changeStep(session, id, { code: typed })}
          />
        </OnceEditing>
      </div>
      <StepStatus id={id} />
      <details className="script-names">
        <summary>What a script can use</summary>
        <p>
          It has <code>rules.onStart</code>, <code>onEnd</code>, <code>onText</code>, <code>onAttribute</code> and{' '}
          <code>onElement</code>, and <code>filter</code>, <code>emit</code>, <code>make</code> and <code>console</code>
          . An element has <code>name</code>, <code>text</code>, <code>attribute</code>, <code>elements</code>,{' '}
          <code>first</code>, <code>all</code>, <code>setText</code>, <code>setAttribute</code>, <code>rename</code>,{' '}
          <code>append</code>, <code>replace</code> and <code>detach</code>.
        </p>
      </details>
    </>
  );
}

function Branches({ id, branches }: { id: string; branches: readonly (readonly Step[])[] }) {
  const session = useSession();
  const remove = (index: number) =>
    undoably(session, 'The branch was removed.', () =>
      changeStep(session, id, { branches: branches.toSpliced(index, 1) }),
    );
  return (
    <div className="inline">
      <button onClick={() => changeStep(session, id, { branches: [...branches, []] })}>Add a branch</button>
      {branches.length > 1 &&
        branches.map((_, index) => (
          <button key={index} onClick={() => remove(index)}>
            Remove branch {index + 1}
          </button>
        ))}
    </div>
  );
}

function StepField({ id, step, field }: { id: string; step: Step; field: Field }) {
  const session = useSession();
  const { name, label, kind, example, isOptional } = field;
  const value = step[name as keyof Step] as unknown;
  const set = (given: string | boolean) =>
    changeStep(session, id, { [name]: isOptional && !given ? undefined : given });
  if (kind === 'flag') return <Checkbox label={label} checked={!!value} onChange={set} />;
  if (step.step === 'manifold') return <Branches id={id} branches={step.branches} />;
  if (kind === 'steps') return null;
  const Input = kind === 'path' ? PathField : TextField;
  return <Input label={label} placeholder={example} value={(value as string | undefined) ?? ''} onChange={set} />;
}

function StepHead({ id, step }: { id: string; step: Step }) {
  const session = useSession();
  const { title, about } = STEPS[step.step];
  const { prefix, index } = placeOf(id);
  const isLast = useStore(({ recipe }) => index + 1 === listAt(recipe, prefix)?.length);
  const move = (by: 1 | -1) => {
    moveStep(session, id, by);
    // The form is drawn anew at the step's new place, and the same key should move it on.
    focusOnceShown(`.step-form [aria-label="Move ${by > 0 ? 'later' : 'earlier'}"]`);
  };
  const remove = () => {
    removeStep(session, id);
    focusOnceShown(ADD_STEP);
  };
  return (
    <div className="step-head">
      <h3 title={about}>
        {title} <span className="faint">{about}</span>
      </h3>
      <Checkbox
        label="On"
        checked={!step.off}
        onChange={(isOn) => changeStep(session, id, { off: isOn ? undefined : true })}
      />
      <IconButton
        icon={ArrowLeft}
        className="quiet"
        label="Move earlier"
        title="Move earlier (Alt ← on the step)"
        aria-disabled={index === 0}
        onClick={() => move(-1)}
      />
      <IconButton
        icon={ArrowRight}
        className="quiet"
        label="Move later"
        title="Move later (Alt → on the step)"
        aria-disabled={isLast}
        onClick={() => move(1)}
      />
      <IconButton icon={Trash2} className="quiet" label="Remove" onClick={remove} />
    </div>
  );
}

export function StepForm({ id, step }: { id: string; step: Step }) {
  const session = useSession();
  const { title, fields } = STEPS[step.step];
  return (
    <div className="step-form" role="group" aria-label={`Step ${id}: ${title}`}>
      <StepHead id={id} step={step} />
      {step.step === 'script' ? (
        <ScriptForm id={id} code={step.code} />
      ) : step.step === 'xslt' ? (
        <StylesheetForm id={id} step={step} />
      ) : (
        <div className="step-fields">
          {fields.map((field) => (
            <StepField key={field.name} id={id} step={step} field={field} />
          ))}
          {step.step === 'tee' && !step.off && (
            <button onClick={() => downloadTee(session, step.name, `${id}.${step.steps?.length ?? 0}`)}>
              Download this output
            </button>
          )}
          <StepStatus id={id} onSuggestion={(match) => changeStep(session, id, { match })} />
        </div>
      )}
    </div>
  );
}
