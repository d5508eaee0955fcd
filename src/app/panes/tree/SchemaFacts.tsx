import { useShallow } from 'zustand/react/shallow';
import { baseName } from '../../../workspace/paths.ts';
import { goTo } from '../../session/selection.ts';
import { useSession, useStore } from '../../session/session.ts';
import type { Selection } from '../../session/state.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { mayHaveGrammar, schemaChoiceOf } from '../../session/validation.ts';

/** What a schema or a DTD says of the selected element or attribute. */
export function SchemaFacts({ selection }: { selection: Selection }) {
  const session = useSession();
  const choice = useStore(useShallow(schemaChoiceOf));
  const isAsked = useStore(mayHaveGrammar);
  const { value: description } = useAnswer('description', isAsked ? [selection, choice] : undefined);
  if (!description) return null;
  const { facts, documentation, declared } = description;
  return (
    <div className="schema-facts" role="group" aria-label="In the schema" tabIndex={0}>
      <p>
        {facts.map(([label, text]) => (
          <span key={label}>
            <span className="faint">{label}</span> {text}
          </span>
        ))}
        {declared && (
          <button className="link" onClick={() => goTo(session, declared, 'elsewhere')}>
            Declaration ({declared.file && `${baseName(declared.file)}, `}line {declared.line})
          </button>
        )}
      </p>
      {documentation && <p className="faint">{documentation}</p>}
    </div>
  );
}
