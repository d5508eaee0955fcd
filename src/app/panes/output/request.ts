import { failureOf } from '../../../protocol/failure.ts';
import type { OutputRequest } from '../../../protocol/questions/output.ts';
import { isCanonical, type Mode, type WriteOptions } from '../../../xml/write/options.ts';
import { copy, download, withExtension } from '../../persistence/export.ts';
import { convertToUtf8 } from '../../session/changes.ts';
import { ask } from '../../session/engine.ts';
import { attempt, notify } from '../../session/notices.ts';
import { awaitsConsent, pipelineRequest, type PipelineState } from '../../session/pipeline.ts';
import { getState, setState, setView, type State } from '../../session/store.ts';

export const setOutput = (change: WriteOptions): void =>
  setState(({ output }) => ({ output: { ...output, ...change } }));

export function setMode(mode: Mode): void {
  const left = getState().output.mode;
  if (isCanonical(left)) setView({ canonicalMethod: left === 'exc-c14n' ? left : undefined });
  setOutput({ mode });
}

/** In the pane, Canonical is one choice with two methods, and comes back with the one that it had. */
export function chooseMode(chosen: Mode): void {
  const { output, view } = getState();
  if (chosen !== 'c14n') setMode(chosen);
  else if (!isCanonical(output.mode)) setMode(view.canonicalMethod ?? chosen);
}

/** Options that the mode has no use for stay in the workspace, for when the user switches back. */
export function optionsFor({ mode = 'preserve', ...options }: WriteOptions): WriteOptions {
  const { indent, comments, arrays, inclusivePrefixes, wrapAttributes, keepBlankLines, ...markup } = options;
  if (mode === 'json') return { mode, indent, arrays };
  if (isCanonical(mode))
    return { mode, comments, inclusivePrefixes: mode === 'exc-c14n' ? inclusivePrefixes : undefined };
  return {
    mode,
    ...markup,
    comments: comments ? undefined : comments,
    ...(mode === 'pretty' && { indent, wrapAttributes, keepBlankLines }),
  };
}

export function outputRequest(state: PipelineState & Pick<State, 'output' | 'focus'>): OutputRequest {
  const { output, view, focus } = state;
  const element = view.outputsElement ? focus?.open.at(-1) : undefined;
  return {
    pane: 'output',
    options: optionsFor(output),
    element: element && { start: element.start, end: element.end },
    pipeline: pipelineRequest(state),
  };
}

/** Without the pipeline that is held back, this would be the plain source, which the user does not expect. */
function wantedRequest(): OutputRequest {
  if (awaitsConsent(getState())) throw new Error('The pipeline has a script that is not allowed yet.');
  return outputRequest(getState());
}

/** A byte order mark belongs to a file. Pasted into a cell or an editor, it would be a character of the text. */
export const copyOutput = (): void =>
  copy('Output', async () => {
    const request = wantedRequest();
    const text = await ask('outputText', request);
    return request.pipeline?.recipe.output ? text?.replace(/^\ufeff/, '') : text;
  });

const EXTENSIONS = { json: '.json', csv: '.csv', html: '.html', text: '.txt' };

async function saveOutput(): Promise<void> {
  const { name } = getState();
  const request = wantedRequest();
  const format = await ask('outputFormat', request);
  const file = format && (await ask('outputFile', request));
  if (!file) throw new Error('The document changed in the meantime.');
  download(format === 'xml' ? name : withExtension(name, EXTENSIONS[format]), file);
}

export function downloadTee(name: string, joint: string): void {
  attempt('Nothing was downloaded.', async () => {
    const file = await ask('outputFile', {
      pane: 'output',
      options: {},
      pipeline: { ...wantedRequest().pipeline!, joint },
    });
    if (!file) throw new Error('The document changed in the meantime.');
    download(name, file);
  });
}

export function downloadOutput(): void {
  saveOutput().catch((error: unknown) => {
    const { code, message } = failureOf(error);
    if (code === 'cancelled') return;
    notify({
      text: `Nothing was downloaded. ${message}`,
      isProblem: true,
      action: code === 'unencodable' ? { label: 'Convert to UTF-8', run: convertToUtf8 } : undefined,
    });
  });
}
