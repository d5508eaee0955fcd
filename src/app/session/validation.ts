import { withExtension } from '../persistence/export.ts';
import { putFile, unusedName } from './editing.ts';
import { ask } from './engine.ts';
import { follow } from './following.ts';
import { attempt } from './notices.ts';
import { getState, setState, setView, type State } from './store.ts';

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

export function followValidation(): void {
  follow(
    'validation',
    ['view'],
    (state) => (mayValidate(state) ? [state.view.schema] : undefined),
    (reply) => {
      if (reply?.status !== 'failed') return setState({ validation: reply?.value });
      const { validation, view, summary } = getState();
      const verdict = `${summary!.verdict}. Not validated: ${reply.failure.message}`;
      const candidates = validation?.candidates ?? [];
      setState({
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
export function draftSchema(kind: 'dtd' | 'xsd'): void {
  attempt('Nothing was drafted.', async () => {
    const text = await ask('draft', kind);
    if (text === undefined) return;
    const name = unusedName(withExtension(getState().name, `.${kind}`));
    putFile({ name, text });
    setView({ schema: name });
    setState({ activeFile: { name } });
  });
}
