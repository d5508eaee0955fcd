import { lazy, Suspense } from 'react';
import { activeSteps } from '../../../xml/recipes/catalogue.ts';
import { awaitsConsent } from '../../state/pipeline.ts';
import { changeStep, stepAt } from '../../state/recipe-edits.ts';
import { getState, openDialog, setState, useStore } from '../../state/store.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { Placeholder } from '../Pane.tsx';
import { StepStatus } from './Chip.tsx';
import { ConsoleLines } from './Console.tsx';

const ScriptEditor = lazy(() => import('../../editor/ScriptEditor.tsx'));

const allow = () => setState({ hasForeignScripts: false });

/** Stands in the output's place until the user has agreed. */
export function Consent() {
  const scripts = activeSteps(getState().recipe.steps).filter(({ step }) => step.step === 'script');
  return (
    <Placeholder text="This pipeline came with a script, which has not run. It would run in a sandbox, with no network and no storage.">
      <div className="inline">
        {scripts.map(({ id }) => (
          <button key={id} onClick={() => openDialog({ name: 'script', id })}>
            Read step {id}
          </button>
        ))}
        <button className="primary" onClick={allow}>
          Allow scripts
        </button>
      </div>
    </Placeholder>
  );
}

export function ScriptDialog({ id }: { id: string }) {
  const step = useStore(({ recipe }) => stepAt(recipe, id));
  const isHeld = useStore(awaitsConsent);
  const preview = useStore(({ run }) => (run?.failure ? undefined : run?.preview));
  const faultyLine = useStore(({ run }) =>
    run?.failure?.step === id ? /on line (\d+) of the script/.exec(run.failure.message)?.[1] : undefined,
  );
  if (step?.step !== 'script') return null;
  return (
    <Dialog
      className="wide"
      title={`Step ${id}: Script`}
      description={
        <>
          It runs as you type. It has <code>rules.onStart</code>, <code>onEnd</code>, <code>onText</code>,{' '}
          <code>onAttribute</code> and <code>onElement</code>, and <code>filter</code>, <code>emit</code>,{' '}
          <code>make</code> and <code>console</code>.
        </>
      }
    >
      <div className="script">
        <Suspense fallback={<div className="script-editor" />}>
          <ScriptEditor
            code={step.code}
            faultyLine={faultyLine ? Number(faultyLine) : undefined}
            onChange={(code) => changeStep(id, { code })}
          />
        </Suspense>
        <div>
          <h3>Output</h3>
          <pre className="console-lines code" tabIndex={0} role="group" aria-label="Output preview">
            {preview}
          </pre>
          <h3>Console</h3>
          <ConsoleLines step={id} />
        </div>
      </div>
      <div className="dialog-actions">
        <StepStatus id={id} />
        {isHeld && <button onClick={allow}>Allow scripts</button>}
        <button className="primary" onClick={closeDialog}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
