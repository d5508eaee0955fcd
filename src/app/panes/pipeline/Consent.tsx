import { activeSteps } from '../../../xml/recipes/catalogue.ts';
import { getState, openDialog, setState } from '../../session/store.ts';
import { Placeholder } from '../Pane.tsx';

export const allow = () => setState({ hasForeignScripts: false });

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
