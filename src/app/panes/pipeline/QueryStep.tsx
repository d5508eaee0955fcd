/** XQuery in the Transform layout: the query under Steps, and its results in Output. */
import { baseName } from '../../../workspace/paths.ts';
import { copy } from '../../persistence/clipboard.ts';
import { download, withExtension } from '../../persistence/download.ts';
import { ask } from '../../session/engine.ts';
import { attempt } from '../../session/notices.ts';
import { useSession } from '../../session/session.ts';
import { Failed, PaneHeader, Placeholder, Spacer } from '../Pane.tsx';
import { useQueryAnswer } from '../tree/query.ts';
import { QueryEditor, QueryTitle } from '../tree/QueryEditor.tsx';
import { Results } from '../tree/Results.tsx';

export function QueryStep() {
  const { value: answer, isCurrent } = useQueryAnswer();
  return (
    <div className="search fills">
      <div className="tool-row">
        <QueryTitle />
      </div>
      <QueryEditor answer={isCurrent ? answer : undefined} />
    </div>
  );
}

export function QueryOutput() {
  const session = useSession();
  const { query, value: answer, error, isCurrent } = useQueryAnswer();
  const resultsText = () => ask(session, 'resultsText', query);
  const save = () =>
    attempt(session, 'Nothing was downloaded.', async () => {
      const [name, text] = [baseName(session.getState().file.path), await resultsText()];
      if (text !== undefined) download(withExtension(name, '-results.txt'), new Blob([text]));
    });
  return (
    <>
      <PaneHeader name="Output">
        <span className="faint">of the query</span>
        <Spacer />
        <button disabled={!answer?.count} onClick={() => copy(session, 'Results', resultsText)}>
          Copy
        </button>
        <button disabled={!answer?.count} onClick={save}>
          Download
        </button>
      </PaneHeader>
      {error ? (
        <Failed failure={error} />
      ) : answer ? (
        <div className="search fills">
          <Results query={query} answer={answer} isCurrent={isCurrent} />
        </div>
      ) : (
        <Placeholder text="The results of the query will be listed here." />
      )}
    </>
  );
}
