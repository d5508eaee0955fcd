/** What goes into a link, a workspace file or a recipe: the chosen file and what it reads, unless the user says otherwise. */
import { baseName } from '../../workspace/paths.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { mentionsStep } from '../../xml/recipes/catalogue.ts';
import { stylesheetsIn } from '../../xml/recipes/step-ids.ts';
import { ask } from '../session/engine.ts';
import { withText } from '../session/files/choosing.ts';
import { storedFile } from '../session/files/open-file.ts';
import { otherInputOf, pipelineRequest, pipelineStateOf } from '../session/pipeline.ts';
import type { Session } from '../session/session.ts';
import { setupOf } from '../session/state.ts';
import { schemaChoiceOf } from '../session/validation.ts';

function answered<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error('The workspace changed in the meantime.');
  return value;
}

/** The stylesheets of the steps, and what those read. */
export async function pipelineFiles(session: Session): Promise<string[]> {
  const state = session.getState();
  const request = mentionsStep(state.recipe.steps, 'xslt') ? pipelineRequest(pipelineStateOf(state)) : undefined;
  const read = request ? answered(await ask(session, 'pipelineFiles', request)) : [];
  return [...new Set([...stylesheetsIn(state.recipe.steps), ...read])].filter((path) => state.files.has(path));
}

const readFor = async (session: Session, input?: string) =>
  answered(await ask(session, 'filesRead', schemaChoiceOf(session.getState()), { input }));

/** A link that opens on Preview needs the stylesheets and SVG pictures. It cannot carry other pictures. */
async function previewFiles(session: Session): Promise<string[]> {
  const state = session.getState();
  if (!state.view.previews) return [];
  return answered(await ask(session, 'previewTexts', { pipeline: pipelineRequest(pipelineStateOf(state)) }));
}

/** What the chosen file reads. With a schema or one of the pipeline's stylesheets chosen, `input` is the document and what that reads. */
export async function filesToShare(session: Session): Promise<{ needed: string[]; input: string[] }> {
  const state = session.getState();
  if (state.files.size === 1) return { needed: [], input: [] };
  const document = otherInputOf(state) ?? state.dependent?.path;
  const others = (paths: string[]) => [...new Set(paths)].filter((path) => path !== state.file.path);
  const needed = others([
    ...(await readFor(session)),
    ...(await pipelineFiles(session)),
    ...(await previewFiles(session)),
  ]);
  const input = document === undefined ? [] : others([document, ...(await readFor(session, document))]);
  return { needed, input: input.filter((path) => !needed.includes(path)) };
}

/** The texts of these files. Throws if one has none that can be carried. */
export async function textsOf(session: Session, paths: readonly string[]): Promise<Workspace['files']> {
  const { files } = session.getState();
  const texts: Workspace['files'][number][] = [];
  for (const path of paths) {
    const file = await withText(session, files.get(path)!);
    if (!file.pieces)
      throw new Error(`${path} is ${file.refusal ? 'not text' : 'larger than 20 MB'}. Take it off the list.`);
    texts.push({ ...storedFile(file, true), original: undefined });
  }
  return texts;
}

/** The chosen file and these. Another is named in it only by a step, or by their own texts. */
export async function workspaceWith(session: Session, paths: readonly string[]): Promise<Workspace> {
  const state = session.getState();
  const { file, view, settings, selection } = state;
  const isIn = (path: string) => path === file.path || paths.includes(path);
  const isStillTied = (path: string) =>
    paths.some((other) => other !== path && baseName(other).toLowerCase() === baseName(path).toLowerCase());
  const standIns = Object.entries(settings.standIns ?? {}).filter(([, path]) => isIn(path) && isStillTied(path));
  return {
    ...setupOf(state),
    ...storedFile(file, true),
    original: undefined,
    files: await textsOf(session, paths),
    archives: [],
    lastDocument: isIn(state.lastDocument!) ? state.lastDocument : undefined,
    settings: { ...settings, standIns: standIns.length > 0 ? Object.fromEntries(standIns) : undefined },
    view: {
      ...view,
      schema: view.schema && !isIn(view.schema) ? undefined : view.schema,
      schemaMustFit: paths.length > 0 ? view.schemaMustFit : undefined,
      compare: view.compare && isIn(view.compare.file) ? view.compare : undefined,
    },
    selection,
  };
}
