import { activeSteps } from '../../../xml/recipes/catalogue.ts';
import { type Session, useSession } from '../../session/session.ts';
import { openDialog } from '../../session/view.ts';
import { Placeholder } from '../Pane.tsx';

export const allow = (session: Session) => session.setState({ hasForeignScripts: false });

/** Stands in the output's place until the user has agreed. */
export function Consent() {
  const session = useSession();
  const scripts = activeSteps(session.getState().recipe.steps).filter(({ step }) => step.step === 'script');
  return (
    <Placeholder text="This pipeline came with a script, which has not run. It would run in a sandbox, with no network and no storage.">
      <div className="inline">
        {scripts.map(({ id }) => (
          <button key={id} onClick={() => openDialog(session, { name: 'script', id })}>
            Read step {id}
          </button>
        ))}
        <button className="primary" onClick={() => allow(session)}>
          Allow scripts
        </button>
      </div>
    </Placeholder>
  );
}
