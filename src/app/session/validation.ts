import { withExtension } from '../persistence/export.ts';
import { putFile, unusedName } from './editing.ts';
import { ask } from './engine.ts';
import { follow } from './fresh-answer.ts';
import { attempt } from './notices.ts';
import type { Session } from './session.ts';
import type { State } from './state.ts';
import { setView } from './view.ts';

const mayValidate = ({ files, summary }: State) => files.length > 0 || !!summary?.namesSchema;

/** Whether the verdict is yet to hear from a schema. */
export function isValidating(state: State): boolean {
  const { summary, validation, view } = state;
  return (
    !!summary?.length &&
    mayValidate(state) &&
    (validation?.revision !== summary.revision || validation.choice !== view.schema)
  );
}

export function followValidation(session: Session): void {
  follow(
    session,
    'validation',
    ['view'],
    (state) => (state.summary?.length && mayValidate(state) ? [state.view.schema] : undefined),
    (reply) => {
      if (reply?.status !== 'failed') return session.setState({ validation: reply?.value });
      const { validation, view, summary } = session.getState();
      const verdict = `${summary!.verdict}. Not validated: ${reply.failure.message}`;
      const candidates = validation?.candidates ?? [];
      session.setState({
        validation: {
          revision: reply.revision,
          choice: view.schema,
          candidates,
          against: '',
          valid: undefined,
          verdict,
          complaints: [],
        },
      });
    },
  );
}

/** Adds a draft as a tab, and validates against it from then on. */
export function draftSchema(session: Session, kind: 'dtd' | 'xsd'): void {
  attempt(session, 'Nothing was drafted.', async () => {
    const text = await ask(session, 'draft', kind);
    if (text === undefined) return;
    const name = unusedName(session, withExtension(session.getState().name, `.${kind}`));
    putFile(session, { name, text });
    setView(session, { schema: name });
    session.setState({ activeFile: { name } });
  });
}
