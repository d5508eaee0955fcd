import { lazy } from 'react';
import type { Answer } from '../../../protocol/questions/index.ts';
import { useStore } from '../../session/session.ts';
import { OnceEditing, PlainCode } from '../OnceEditing.tsx';
import { useTypedQuery } from './query.ts';
import './query-editor.css';

const CodeEditor = lazy(() => import('../../editor/CodeEditor.tsx'));

export const QueryTitle = () => (
  <span className="query-title">
    XQuery <span className="faint">It runs on the source as you type.</span>
  </span>
);

/** `answer` is that to the query as it is now, if it has come. */
export function QueryEditor({ answer }: { answer: Answer<'search'> | undefined }) {
  const text = useStore((state) => state.query.text);
  const workspaceId = useStore((state) => state.workspaceId);
  const [typed, setTyped] = useTypedQuery(true);
  const fault = answer?.error && answer.error.end > 0 ? answer.error : undefined;
  return (
    <div className="query-editor">
      <OnceEditing standIn={<PlainCode label="XQuery" text={text} />}>
        <CodeEditor
          key={workspaceId}
          label="XQuery"
          language="xquery"
          code={typed ?? text}
          placeholder="for $e in //* return name($e)"
          faultyLine={fault && text.slice(0, fault.start).split('\n').length}
          onChange={setTyped}
        />
      </OnceEditing>
    </div>
  );
}
