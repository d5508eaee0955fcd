/** The recipe in the page: what of it runs, and what the last run had to say. */
import type { PipelineRequest } from '../../protocol/questions/pipeline.ts';
import { isStylesheetName } from '../../workspace/file-kinds.ts';
import { activeSteps, columnsOf, listsIn, type Recipe, type Step, STEPS } from '../../xml/recipes/catalogue.ts';
import { stylesheetsIn, withLists } from '../../xml/recipes/step-ids.ts';
import { follow } from './fresh-answer.ts';
import type { Session } from './session.ts';
import type { State } from './state.ts';

const NEEDED = ['match', 'to', 'pattern', 'name', 'stylesheet'];

/** A step that is still being filled in waits, and is no error yet. */
export function isUnfinished(step: Step): boolean {
  return STEPS[step.step].fields.some(({ name, isOptional }) => {
    if (isOptional || !NEEDED.includes(name)) return false;
    const value = step[name as keyof Step] as string;
    // A blank is a pattern.
    return (name === 'pattern' ? value : value.trim()) === '';
  });
}

const finished = (steps: readonly Step[]): Step[] =>
  steps.map((step) =>
    isUnfinished(step)
      ? { ...step, off: true }
      : withLists(
          step,
          listsIn(step, '').map((list) => finished(list.steps)),
        ),
  );

export function runnable({ steps, output, ...rest }: Recipe): Recipe {
  const isCsv = output?.mode === 'csv' && output.record.trim() !== '' && columnsOf(output).length > 0;
  return { ...rest, steps: finished(steps), ...(isCsv && { output }) };
}

export const isEmptyRecipe = ({ steps, output }: Recipe): boolean => steps.length === 0 && !output;

export const hasActiveStep = ({ steps }: Recipe, name: Step['step']): boolean =>
  activeSteps(steps).some(({ step }) => step.step === name);

export const awaitsConsent = ({ recipe, hasForeignScripts }: Pick<State, 'recipe' | 'hasForeignScripts'>): boolean =>
  hasForeignScripts && hasActiveStep(recipe, 'script');

export type PipelineState = Pick<State, 'recipe' | 'hasForeignScripts' | 'query' | 'view'> & {
  readonly input: string | undefined;
};

/** While one of the pipeline's stylesheets is chosen, the pipeline goes on running on the document. Gives its path. */
export function otherInputOf({ file: { path }, recipe, lastDocument }: State): string | undefined {
  const stylesheets = stylesheetsIn(recipe.steps);
  const isStylesheet = stylesheets.includes(path) || (stylesheets.length > 0 && isStylesheetName(path));
  return isStylesheet && lastDocument !== path ? lastDocument : undefined;
}

export function pipelineStateOf(state: State): PipelineState {
  const { recipe, hasForeignScripts, query, view } = state;
  return { recipe, hasForeignScripts, query, view, input: otherInputOf(state) };
}

/** Undefined where there is nothing to run, or it may not run yet. */
export function pipelineRequest(state: PipelineState): PipelineRequest | undefined {
  const recipe = runnable(state.recipe);
  if (isEmptyRecipe(recipe) || awaitsConsent(state)) return undefined;
  return { recipe, bindings: state.query.bindings, joint: state.view.joint, input: state.input };
}

/** Keeps the store's `run` in step with the recipe and the parse. */
export function followPipeline(session: Session): void {
  follow(
    session,
    'pipelineReport',
    ['recipe', 'hasForeignScripts', 'query', 'view'],
    (state) => {
      const pipeline =
        state.summary?.length && state.summary.kind === 'xml' ? pipelineRequest(pipelineStateOf(state)) : undefined;
      return pipeline && [pipeline];
    },
    (reply) => session.setState({ run: reply?.status === 'answered' ? reply.value : undefined }),
  );
}
