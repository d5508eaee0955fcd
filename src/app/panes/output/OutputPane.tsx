import { useShallow } from 'zustand/react/shallow';
import type { Answer } from '../../../protocol/questions/index.ts';
import { DIGEST_NAMES, type DigestName, type OutputRequest } from '../../../protocol/questions/output.ts';
import { baseName } from '../../../workspace/paths.ts';
import { counted } from '../../../xml/text/wording.ts';
import { isCanonical } from '../../../xml/write/options.ts';
import { copy } from '../../persistence/clipboard.ts';
import { takeAsSource } from '../../session/changes.ts';
import { layoutOf } from '../../session/layout.ts';
import { awaitsConsent } from '../../session/pipeline.ts';
import { useShownStep } from '../../session/recipe-edits.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { setView, openDialog } from '../../session/view.ts';
import { Segmented } from '../../ui/fields.tsx';
import { PaneHeader, Placeholder, Spacer } from '../Pane.tsx';
import { Consent } from '../pipeline/Consent.tsx';
import { Console } from '../pipeline/Console.tsx';
import { PipelineSummary } from '../pipeline/PipelineSummary.tsx';
import { QueryOutput } from '../pipeline/QueryStep.tsx';
import { jointName } from '../pipeline/steps.ts';
import { Preview, usePreview } from '../preview/Preview.tsx';
import { TextView } from '../TextView.tsx';
import { OutputOptions } from './OutputOptions.tsx';
import { chooseMode, copyOutput, downloadOutput, outputRequest, outputStateOf } from './request.ts';

const MODES = [
  ['preserve', 'As written'],
  ['pretty', 'Pretty'],
  ['minify', 'Minified'],
  ['c14n', 'Canonical'],
  ['json', 'JSON'],
  ['yaml', 'YAML'],
] as const;

const RELATIONS = {
  identical: 'Identical to the source',
  layout: 'Differs in layout only, checked by parsing it',
  content: 'Differs from the source in content',
};

const FORMATS = {
  csv: 'CSV',
  html: 'HTML',
  text: 'Plain text',
  xml: 'The selected element only',
};

function describe(
  session: Session,
  { relation, assumedFixes, guesses, format }: Answer<'outputFacts'>,
  { pipeline, options }: OutputRequest,
): string {
  if (session.getState().file.origin?.isStreamed) return 'A preview. Download streams the whole file';
  const doubt = guesses > 0 ? `, with ${counted(guesses, 'guess', 'guesses')}` : '';
  if (assumedFixes > 0)
    return `${pipeline ? 'Steps run on' : 'Made from'} the repaired text: ${counted(assumedFixes, 'fix', 'fixes')} assumed${doubt}`;
  if (pipeline?.input && !pipeline.joint) return `Made from ${baseName(pipeline.input)}`;
  if (pipeline?.joint) return `Showing the stream ${jointName(pipeline.joint).toLowerCase()}`;
  if (format === 'json' || format === 'yaml')
    return options.typedValues ? 'Numbers and booleans have no quotes' : 'Every value stays a string';
  return relation ? RELATIONS[relation] : FORMATS[format];
}

/** A digest means something only with the method that it was made by. */
function methodName({ mode, comments, inclusivePrefixes }: OutputRequest['options']): string {
  const name = mode === 'exc-c14n' ? 'Exclusive XML Canonicalization 1.0' : 'Canonical XML 1.0';
  const prefixes = inclusivePrefixes?.length ? `, keeping ${inclusivePrefixes.join(' ')}` : '';
  return `${name}, ${comments ? 'with' : 'without'} comments${prefixes}`;
}

function Facts({ request, isHeld }: { request: OutputRequest; isHeld: boolean }) {
  const session = useSession();
  const digest = useStore(({ view }) => view.digest ?? 'SHA-256');
  const { value, error, isCurrent } = useAnswer('outputFacts', isHeld ? undefined : [request, digest]);
  const facts = isCurrent ? value : undefined;
  const { mode } = request.options;
  const isDifferent =
    facts?.format === 'xml' &&
    !request.pipeline?.input &&
    !session.getState().file.origin?.isStreamed &&
    !error &&
    facts?.relation !== 'identical';
  return (
    <>
      <div className="output-facts">
        <span
          className={(facts?.relation === 'content' && !request.pipeline) || facts?.assumedFixes ? 'warning' : 'faint'}
        >
          {error || isHeld ? 'No output' : facts ? describe(session, facts, request) : 'Checking…'}
        </span>
        {isDifferent && facts && (
          <button className="link" onClick={() => takeAsSource(session, request, 'The source is the same already.')}>
            Use as source
          </button>
        )}
        <button className="link" onClick={() => openDialog(session, { name: 'diff' })}>
          Diff
        </button>
      </div>
      {value?.digest && isCanonical(mode) && (
        <dl className="output-facts digests" aria-busy={!isCurrent}>
          <div>
            <dt>Method</dt>
            <dd className="method">
              {methodName(request.options)}
              <select
                aria-label="Digest"
                title="Digest"
                value={digest}
                onChange={({ target }) => setView(session, { digest: target.value as DigestName })}
              >
                {DIGEST_NAMES.map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            </dd>
          </div>
          {(['hex', 'base64'] as const).map((form) => (
            <div key={form}>
              <dt>
                {value.digest!.name} {form}
              </dt>
              <dd>
                <button
                  className="quiet code"
                  title="Copy"
                  disabled={!isCurrent}
                  onClick={() => copy(session, 'Digest', () => value.digest![form])}
                >
                  {value.digest![form]}
                </button>
              </dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

export function OutputPane() {
  const isQuery = useShownStep() === 'query';
  return useStore((state) => layoutOf(state) === 'transform' && !state.view.joint) && isQuery ? (
    <QueryOutput />
  ) : (
    <DocumentOutput />
  );
}

function DocumentOutput() {
  const session = useSession();
  const state = useStore(useShallow(outputStateOf));
  const isEmpty = useStore(({ summary }) => summary?.length === 0);
  const request = outputRequest(state);
  const isHeld = awaitsConsent(state);
  const { mode = 'preserve' } = state.output;
  const preview = usePreview(request);
  return (
    <>
      <PaneHeader name="Output">
        <div className="output-modes">
          <Segmented
            label="Output mode"
            value={preview.isShown ? 'preview' : mode === 'exc-c14n' ? 'c14n' : mode}
            choices={preview.isOffered ? [...MODES, ['preview', 'Preview'] as const] : MODES}
            onChange={(chosen) => chooseMode(session, chosen)}
          />
        </div>
        <Spacer />
        <OutputOptions />
        <button onClick={() => copyOutput(session)}>Copy</button>
        <button onClick={() => downloadOutput(session)}>Download</button>
      </PaneHeader>
      {isEmpty ? (
        <Placeholder text="The document will be written out again here, as it is or in another form." />
      ) : (
        <>
          <PipelineSummary />
          {isHeld ? (
            <Consent />
          ) : preview.isShown ? (
            <Preview request={request} />
          ) : (
            <TextView pane="Output" request={request} />
          )}
          <Console />
          <Facts request={request} isHeld={isHeld} />
        </>
      )}
    </>
  );
}
