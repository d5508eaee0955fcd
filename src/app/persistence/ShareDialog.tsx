import { lazy, Suspense, useEffect, useState } from 'react';
import type { Answer } from '../../protocol/questions/index.ts';
import { BROWSER_LIMIT, CHAT_LIMIT, fragmentFor } from '../../workspace/link.ts';
import { workspaceFileFor } from '../../workspace/workspace-file.ts';
import { BLANK, type Workspace } from '../../workspace/workspace.ts';
import { mentionsStep, redactionsIn } from '../../xml/recipes/catalogue.ts';
import { counted } from '../../xml/text/wording.ts';
import { ask } from '../session/engine.ts';
import { attempt, reasonOf } from '../session/notices.ts';
import { pipelineRequest, pipelineStateOf } from '../session/pipeline.ts';
import { type Session, useSession } from '../session/session.ts';
import type { State } from '../session/state.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox } from '../ui/fields.tsx';
import { Message } from '../ui/Text.tsx';
import { copy } from './clipboard.ts';
import { download, withExtension } from './download.ts';
import { FileChoice } from './FileChoice.tsx';
import { RedactionSummary } from './Redaction.tsx';
import { filesToShare, workspaceWith } from './sharing.ts';
import './share.css';

const EmbedChoice = lazy(() => import('./EmbedChoice.tsx'));

/** A field takes a noticeable time to lay out more. */
const FIELD_LIMIT = 100_000;

const isOnThisComputer = () => /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

interface Shared {
  readonly workspace: Workspace;
  /** The run that made it, if it is the pipeline's result. */
  readonly run?: Answer<'pipelineReport'>;
}

/** A workspace with nothing in it but what the whole pipeline makes. */
async function resultOf(session: Session, state: State): Promise<Shared> {
  const pipeline = { ...pipelineRequest(pipelineStateOf(state))!, joint: undefined };
  const text = await ask(session, 'outputText', { pane: 'output', options: {}, pipeline });
  const run = await ask(session, 'pipelineReport', pipeline);
  if (text === undefined || !run) throw new Error('The document changed in the meantime.');
  return {
    workspace: { ...BLANK, text, settings: { ...state.settings, standIns: undefined }, output: state.output },
    run,
  };
}

function Preview({ text }: { text: string }) {
  return (
    <>
      <label className="field">
        What will be sent
        <textarea className="code share-preview" readOnly value={text.slice(0, FIELD_LIMIT)} />
      </label>
      {text.length > FIELD_LIMIT && (
        <p className="warning">
          {counted(text.length - FIELD_LIMIT, 'more character')} will be sent than are shown here. Output has them all.
        </p>
      )}
    </>
  );
}

export function ShareDialog() {
  const session = useSession();
  const [state] = useState(session.getState);
  const pipeline = pipelineRequest(pipelineStateOf(state));
  // One that is switched off counts too, since the user may take it to be working.
  const redacts = mentionsStep(state.recipe.steps, 'redact');
  const redactsResult = redactionsIn(state.recipe.steps).length > 0;
  // Whoever redacts a document does not mean to send what it was.
  const [sharesResult, setSharesResult] = useState(redactsResult && !!pipeline);
  const [made, setMade] = useState<Shared & { link: string | null }>();
  const [failure, setFailure] = useState<string>();
  const [related, setRelated] = useState<Awaited<ReturnType<typeof filesToShare>>>();
  const [ticked, setTicked] = useState<readonly string[]>();
  const [embeds, setEmbeds] = useState(false);
  const paths = ticked ?? related?.needed;
  const { workspace = BLANK, link, run } = made ?? {};

  useEffect(() => {
    filesToShare(session).then(setRelated, (error: unknown) =>
      setFailure(`The link could not be made. ${reasonOf(error)}`),
    );
  }, [session]);

  useEffect(() => {
    if (!paths) return undefined;
    let isWanted = true;
    const make = async () => {
      if (state.file.refusal) throw new Error('Only text can be shared. Choose another file.');
      const shared = sharesResult ? await resultOf(session, state) : { workspace: await workspaceWith(session, paths) };
      const fragment = await fragmentFor(shared.workspace);
      const address = fragment && location.href.replace(/#.*/s, '') + fragment;
      const fits = !!address && address.length <= BROWSER_LIMIT;
      if (!isWanted) return;
      setMade({ ...shared, link: fits ? address : null });
      // A reload opens the link in the address bar, so that must be all of the workspace.
      const isWhole = !sharesResult && paths.length + 1 === state.files.size && state.archives.length === 0;
      history.replaceState(null, '', fits && isWhole ? address : location.pathname + location.search);
    };
    make().catch((error: unknown) => isWanted && setFailure(`The link could not be made. ${reasonOf(error)}`));
    return () => void (isWanted = false);
  }, [session, state, sharesResult, paths]);

  const remake = (change: () => void) => {
    setMade(undefined);
    setFailure(undefined);
    change();
  };
  const saveFile = () =>
    attempt(session, 'The workspace file could not be made.', async () =>
      download(withExtension(workspace.name, '.xylem.json'), await workspaceFileFor(workspace)),
    );
  const markdown = () =>
    `[${workspace.name.replace(/[^\p{L}\p{N} .-]/gu, (mark) => `&#${mark.codePointAt(0)};`)} in Xylem](${link!.replaceAll('(', '%28').replaceAll(')', '%29')})`;

  return (
    <Dialog
      title="Share"
      description={`The link itself holds ${sharesResult ? 'the result' : state.files.size > 1 ? 'the document and the files that are ticked' : `the document, ${state.file.path}`}. Nothing is uploaded, and anyone who gets the link can read all of it.`}
    >
      {pipeline && (
        <Checkbox
          label="Share only the pipeline’s result"
          hint={
            sharesResult
              ? 'The source, its name, its files and the steps are left out.'
              : 'Otherwise the link holds the source and the steps.'
          }
          checked={sharesResult}
          onChange={(isResult) => remake(() => setSharesResult(isResult))}
        />
      )}
      {!sharesResult && related && paths && state.files.size > 1 && (
        <FileChoice
          legend={`${counted(paths.length + 1, 'file')} in the link`}
          always={state.file.path}
          needed={[...related.input, ...related.needed]}
          chosen={paths}
          onChange={(chosen) => remake(() => setTicked(chosen))}
        />
      )}
      {!sharesResult && related?.input[0] && !paths!.includes(related.input[0]) && (
        <p className="warning">
          {state.dependent ? 'This file is used by' : 'The pipeline runs on'} {related.input[0]}, which is left out.{' '}
          <button className="link" onClick={() => remake(() => setTicked([...new Set([...related.input, ...paths!])]))}>
            Include it
          </button>
        </p>
      )}
      {redacts && !(sharesResult && redactsResult) && (
        <p className="warning">
          This link holds {sharesResult ? 'the result' : 'the source'} as it is, with nothing redacted.
        </p>
      )}
      {run && redactsResult && <RedactionSummary recipe={state.recipe} run={run} />}
      {run && redactsResult && state.summary?.wellFormed === false && (
        <p className="warning">
          The source has errors, so the steps ran on its repair. Text that the repair took for a tag is not masked.
        </p>
      )}
      {run && <Preview text={workspace.text!} />}
      {failure && (
        <p className="c-error" role="alert">
          <Message text={failure} />
        </p>
      )}
      {link === undefined && !failure && <p className="faint">Making the link…</p>}
      {link && (
        <>
          {link.length <= FIELD_LIMIT && (
            <label className="field">
              Link
              <input
                className="code"
                readOnly
                autoFocus={!ticked}
                value={link}
                onFocus={(event) => event.target.select()}
              />
            </label>
          )}
          <p className={link.length > CHAT_LIMIT ? 'warning' : 'faint'}>
            {counted(link.length, 'character')}.
            {link.length > CHAT_LIMIT &&
              ' Some chat and mail programs cut links that are longer than 2,000 characters. A workspace file is safer.'}
          </p>
          {isOnThisComputer() && (
            <p className="warning">
              It leads to {location.host}, so it opens only where Xylem runs at that address. For anyone else, make it
              on a hosted copy: see Hosting in Help.
            </p>
          )}
        </>
      )}
      {link === null && (
        <p className="warning">
          {workspace.text === undefined
            ? 'This document is too large for a link or a workspace file. Download it, and send the file itself.'
            : 'This document is too long for a link that browsers will open. Send a workspace file instead: Open file reads it.'}
        </p>
      )}
      {link &&
        (link.length > FIELD_LIMIT ? (
          <p className="faint">Only a link of up to {counted(FIELD_LIMIT, 'character')} can be embedded in a page.</p>
        ) : (
          <>
            <button className="link embed-toggle" aria-expanded={embeds} onClick={() => setEmbeds(!embeds)}>
              Embed it in a page
            </button>
            <Suspense>{embeds && <EmbedChoice workspace={workspace} />}</Suspense>
          </>
        ))}
      <div className="dialog-actions">
        {made && workspace.text !== undefined && (
          <button className={link === null ? 'primary' : undefined} onClick={saveFile}>
            Download workspace file
          </button>
        )}
        {link && <button onClick={() => copy(session, 'Markdown', markdown)}>Copy as Markdown</button>}
        {link && (
          <button
            className="primary"
            autoFocus={link.length > FIELD_LIMIT}
            onClick={() => copy(session, 'Link', () => link)}
          >
            Copy link
          </button>
        )}
      </div>
    </Dialog>
  );
}
