import { failureOf } from '../../../protocol/failure.ts';
import type { OutputRequest } from '../../../protocol/questions/output.ts';
import { isCanonical, isDataMode, type Mode, type WriteOptions } from '../../../xml/write/options.ts';
import { copy } from '../../persistence/clipboard.ts';
import { download, withExtension } from '../../persistence/download.ts';
import { convertToUtf8 } from '../../session/changes.ts';
import { ask } from '../../session/engine.ts';
import { downloadFile } from '../../session/files/managing.ts';
import { attempt, notify } from '../../session/notices.ts';
import { awaitsConsent, pipelineRequest, type PipelineState, pipelineStateOf } from '../../session/pipeline.ts';
import type { Session } from '../../session/session.ts';
import type { State } from '../../session/state.ts';
import { setView } from '../../session/view.ts';

export const setOutput = (session: Session, change: WriteOptions): void =>
  session.setState(({ output }) => ({ output: { ...output, ...change } }));

export function setMode(session: Session, mode: Mode): void {
  const left = session.getState().output.mode;
  if (isCanonical(left)) setView(session, { canonicalMethod: left === 'exc-c14n' ? left : undefined });
  setView(session, { previews: undefined });
  setOutput(session, { mode });
}

/** In the pane, Canonical is one choice with two methods, and comes back with the one that it had. */
export function chooseMode(session: Session, chosen: Mode | 'preview'): void {
  const { output, view } = session.getState();
  // Preview leaves the mode as it is, since Copy and Download still give the text.
  if (chosen === 'preview') setView(session, { previews: true });
  else if (chosen !== 'c14n') setMode(session, chosen);
  else setMode(session, isCanonical(output.mode) ? output.mode! : (view.canonicalMethod ?? chosen));
}

/** Options that the mode has no use for stay in the workspace, for when the user switches back. */
export function optionsFor({ mode = 'preserve', ...options }: WriteOptions): WriteOptions {
  const { arrays, typedValues, prefixes, ...forXml } = options;
  const { indent, comments, inclusivePrefixes, wrapAttributes, keepBlankLines, ...markup } = forXml;
  if (isDataMode(mode)) return { mode, indent, arrays, typedValues, prefixes };
  if (isCanonical(mode))
    return { mode, comments, inclusivePrefixes: mode === 'exc-c14n' ? inclusivePrefixes : undefined };
  return {
    mode,
    ...markup,
    comments: comments ? undefined : comments,
    ...(mode === 'pretty' && { indent, wrapAttributes, keepBlankLines }),
  };
}

export const outputStateOf = (state: State) => ({
  ...pipelineStateOf(state),
  output: state.output,
  focus: state.view.outputsElement ? state.focus : undefined,
});

export function outputRequest(state: PipelineState & Pick<State, 'output' | 'focus'>): OutputRequest {
  const { output, view, focus } = state;
  const element = view.outputsElement && state.input === undefined ? focus?.open.at(-1) : undefined;
  return {
    pane: 'output',
    options: optionsFor(output),
    element: element && { start: element.start, end: element.end },
    pipeline: pipelineRequest(state),
  };
}

/** Without the pipeline that is held back, this would be the plain source, which the user does not expect. */
function wantedRequest(session: Session): OutputRequest {
  if (awaitsConsent(session.getState())) throw new Error('The pipeline has a script that is not allowed yet.');
  return outputRequest(outputStateOf(session.getState()));
}

/** A byte order mark belongs to a file. Pasted into a cell or an editor, it would be a character of the text. */
export const copyOutput = (session: Session): void =>
  copy(session, 'Output', async () => {
    const request = wantedRequest(session);
    const text = await ask(session, 'outputText', request);
    return request.pipeline?.recipe.output ? text?.replace(/^\ufeff/, '') : text;
  });

const EXTENSIONS = { json: '.json', yaml: '.yaml', csv: '.csv', html: '.html', text: '.txt' };

async function saveOutput(session: Session): Promise<void> {
  const { file: chosen, summary } = session.getState();
  if (summary && summary.kind !== 'xml') return downloadFile(session, chosen.path);
  const request = wantedRequest(session);
  const name = request.pipeline?.input ?? chosen.path;
  const format = await ask(session, 'outputFormat', request);
  const file = format && (await ask(session, 'outputFile', request));
  if (!file) throw new Error('The document changed in the meantime.');
  download(format === 'xml' ? name : withExtension(name, EXTENSIONS[format]), file);
}

export function downloadTee(session: Session, name: string, joint: string): void {
  attempt(session, 'Nothing was downloaded.', async () => {
    const file = await ask(session, 'outputFile', {
      pane: 'output',
      options: {},
      pipeline: { ...wantedRequest(session).pipeline!, joint },
    });
    if (!file) throw new Error('The document changed in the meantime.');
    download(name, file);
  });
}

export function downloadOutput(session: Session): void {
  saveOutput(session).catch((error: unknown) => {
    const { code, message } = failureOf(error);
    if (code === 'cancelled') return;
    notify(session, {
      text: `Nothing was downloaded. ${message}`,
      isProblem: true,
      action: code === 'unencodable' ? { label: 'Convert to UTF-8', run: () => convertToUtf8(session) } : undefined,
    });
  });
}
