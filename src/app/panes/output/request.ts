import type { OutputRequest } from '../../../worker/answers/output.ts';
import type { Mode, WriteOptions } from '../../../worker/protocol.ts';
import { ask } from '../../client/engine.ts';
import { copy, download, withExtension } from '../../share/export.ts';
import { convertToUtf8 } from '../../state/changes.ts';
import { notify, reasonOf } from '../../state/notices.ts';
import { getState, setState, type State } from '../../state/store.ts';

export const setOutput = (change: WriteOptions): void =>
  setState(({ output }) => ({ output: { ...output, ...change } }));

export const isCanonical = (mode: Mode | undefined): boolean => mode === 'c14n' || mode === 'exc-c14n';

/** Options that the mode has no use for stay in the workspace, for when the user switches back. */
export function optionsFor({ mode = 'preserve', ...options }: WriteOptions): WriteOptions {
  const { indent, comments, arrays, inclusivePrefixes, wrapAttributes, ...markup } = options;
  if (mode === 'json') return { mode, indent, arrays };
  if (isCanonical(mode))
    return { mode, comments, inclusivePrefixes: mode === 'exc-c14n' ? inclusivePrefixes : undefined };
  return {
    mode,
    ...markup,
    comments: comments ? undefined : comments,
    ...(mode === 'pretty' && { indent, wrapAttributes }),
  };
}

export function outputRequest({ output, view, focus }: Pick<State, 'output' | 'view' | 'focus'>): OutputRequest {
  const element = view.outputsElement ? focus?.open.at(-1) : undefined;
  return {
    pane: 'output',
    options: optionsFor(output),
    element: element && { start: element.start, end: element.end },
  };
}

export const copyOutput = (): void => copy('Output', () => ask('outputText', outputRequest(getState())));

async function saveOutput(): Promise<void> {
  const { name, output } = getState();
  const file = await ask('outputFile', outputRequest(getState()));
  if (!file) throw new Error('The document changed in the meantime.');
  download(output.mode === 'json' ? withExtension(name, '.json') : name, file);
}

export function downloadOutput(): void {
  saveOutput().catch((error: unknown) => {
    const isUnencodable = reasonOf(error).includes('has no way to write');
    notify({
      text: `Nothing was downloaded. ${reasonOf(error)}`,
      isProblem: true,
      action: isUnencodable ? { label: 'Convert to UTF-8', run: convertToUtf8 } : undefined,
    });
  });
}
