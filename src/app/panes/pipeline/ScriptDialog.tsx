import { lazy, Suspense } from 'react';
import { stepAt } from '../../../xml/recipes/step-ids.ts';
import { awaitsConsent } from '../../session/pipeline.ts';
import { changeStep } from '../../session/recipe-edits.ts';
import { useSession, useStore } from '../../session/session.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { StepStatus } from './Chip.tsx';
import { allow } from './Consent.tsx';
import { ConsoleLines } from './Console.tsx';

const ScriptEditor = lazy(() => import('../../editor/ScriptEditor.tsx'));

export function ScriptDialog({ id }: { id: string }) {
  const session = useSession();
  const step = useStore(({ recipe }) => stepAt(recipe, id));
  const isHeld = useStore(awaitsConsent);
  const preview = useStore(({ run }) => (run?.failure ? undefined : run?.preview));
  const faultyLine = useStore(({ run }) => (run?.failure?.step === id ? run.failure.scriptLine : undefined));
  if (step?.step !== 'script') return null;
  return (
    <Dialog
      className="wide"
      title={`Step ${id}: Script`}
      description={
        <>
          It runs as you type. It has <code>rules.onStart</code>, <code>onEnd</code>, <code>onText</code>,{' '}
          <code>onAttribute</code> and <code>onElement</code>, and <code>filter</code>, <code>emit</code>,{' '}
          <code>make</code> and <code>console</code>. An element has <code>name</code>, <code>text</code>,{' '}
          <code>attribute</code>, <code>elements</code>, <code>first</code>, <code>all</code>, <code>setText</code>,{' '}
          <code>setAttribute</code>, <code>rename</code>, <code>append</code>, <code>replace</code> and{' '}
          <code>detach</code>.
        </>
      }
    >
      <div className="script">
        <Suspense fallback={<div className="script-editor" />}>
          <ScriptEditor
            code={step.code}
            faultyLine={faultyLine}
            onChange={(code) => changeStep(session, id, { code })}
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
        {isHeld && <button onClick={() => allow(session)}>Allow scripts</button>}
        <button className="primary" onClick={() => closeDialog(session)}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
