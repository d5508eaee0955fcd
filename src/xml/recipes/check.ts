/** The shape of a recipe. What its paths, names and patterns mean is checked when it is assembled. */
import { listed, quoted } from '../text/wording.ts';
import { checkWriteOptions, MODES } from '../write/options.ts';
import {
  columnsField,
  type Field,
  listsIn,
  type Recipe,
  type Step,
  stepLabel,
  type StepName,
  STEPS,
} from './catalogue.ts';

/** The recipe is at fault, whatever the document. */
export class RecipeError extends Error {
  override readonly name = 'RecipeError';
}

const DEEPEST = 16;
const MOST_STEPS = 500;

type Data = Record<string, unknown>;

const isData = (value: unknown): value is Data => typeof value === 'object' && value !== null && !Array.isArray(value);
const shown = (value: unknown) => quoted(typeof value === 'string' ? value : JSON.stringify(value));

function refuse(message: string): never {
  throw new RecipeError(message);
}

function checkFields(data: Data, known: readonly string[], owner: string): void {
  const unknown = Object.keys(data).find((name) => !known.includes(name));
  if (unknown !== undefined)
    refuse(`${owner} has no field ${quoted(unknown)}. Its fields are ${listed(known, 'and')}.`);
}

function checkTexts(value: unknown, what: string): void {
  if (!isData(value) || !Object.values(value).every((each) => typeof each === 'string'))
    refuse(`${what} must be an object whose values are strings.`);
}

function checkField(value: unknown, { name, kind, isOptional }: Field, owner: string): void {
  if (value === undefined) return isOptional ? undefined : refuse(`${owner} needs the field ${quoted(name)}.`);
  if (kind === 'parameters') return checkTexts(value, `${owner}: ${quoted(name)}`);
  const [isRight, expected] =
    kind === 'flag'
      ? [typeof value === 'boolean', 'true or false']
      : kind === 'steps'
        ? [Array.isArray(value), 'an array of steps']
        : kind === 'branches'
          ? [
              Array.isArray(value) && value.length > 0 && value.every(Array.isArray),
              'an array of one or more arrays of steps',
            ]
          : [typeof value === 'string', 'a string'];
  if (!isRight) refuse(`${owner}: ${quoted(name)} must be ${expected}.`);
}

const OFF: Field = { name: 'off', label: '', kind: 'flag', isOptional: true };

function checkSteps(steps: readonly unknown[], prefix: string, depth: number, seen: { count: number }): void {
  if (depth > DEEPEST) refuse(`Steps are nested more than ${DEEPEST} deep, which is the limit.`);
  steps.forEach((data, index) => {
    const id = prefix + (index + 1);
    if (++seen.count > MOST_STEPS) refuse(`The recipe has more than ${MOST_STEPS} steps, which is the limit.`);
    if (!isData(data) || data.step === undefined) refuse(`Step ${id} must be an object with the field \`step\`.`);
    if (typeof data.step !== 'string' || !Object.hasOwn(STEPS, data.step))
      refuse(`Step ${id}: there is no step ${shown(data.step)}. The steps are ${Object.keys(STEPS).join(', ')}.`);
    const step = data as Step;
    const fields = [...STEPS[data.step as StepName].fields, OFF];
    checkFields(data, ['step', ...fields.map(({ name }) => name)], stepLabel(id, step));
    for (const field of fields) checkField(data[field.name], field, stepLabel(id, step));
    for (const list of listsIn(step, id)) checkSteps(list.steps, list.prefix, depth + 1, seen);
  });
}

const isColumn = (value: unknown) =>
  Array.isArray(value) && value.length === 2 && value.every((each) => typeof each === 'string');

function checkOutput(output: unknown): void {
  if (!isData(output)) refuse('`output` must be an object.');
  const modes = [...MODES, 'csv'];
  if (output.mode !== undefined && !modes.includes(output.mode as string))
    refuse(`The output option "mode" is ${JSON.stringify(output.mode)}, but must be one of: "${modes.join('", "')}".`);
  if (output.mode !== 'csv') {
    try {
      return checkWriteOptions(output);
    } catch (error) {
      refuse((error as Error).message);
    }
  }
  const owner = 'The CSV output';
  checkFields(output, ['mode', 'record', 'columns', 'repeats', 'guardFormulas', 'delimiter', 'byteOrderMark'], owner);
  checkField(output.record, { name: 'record', label: '', kind: 'path' }, owner);
  for (const name of ['guardFormulas', 'byteOrderMark']) checkField(output[name], { ...OFF, name }, owner);
  if (!Array.isArray(output.columns)) checkTexts(output.columns, `${owner}: \`columns\``);
  else if (!output.columns.every(isColumn))
    refuse(`${owner}: each item of \`columns\` must be a heading and a path, such as ["id", "@id"].`);
  if (![undefined, ',', ';'].includes(output.delimiter as string))
    refuse(`${owner}: \`delimiter\` must be "," or ";".`);
  if (![undefined, 'first', 'last', 'count'].includes(output.repeats as string))
    refuse(`${owner}: \`repeats\` must be "first", "last" or "count".`);
}

export function checkRecipe(data: unknown): Recipe {
  if (!isData(data)) refuse('A recipe must be an object, such as {"version": 1, "steps": []}.');
  if (data.version === undefined) refuse('The recipe needs the field `version`, which is 1.');
  if (data.version !== 1)
    refuse(`The recipe has version ${quoted(JSON.stringify(data.version))}, and this Xylem reads version 1.`);
  checkFields(data, ['version', 'namespaces', 'steps', 'output', 'files'], 'A recipe');
  for (const name of ['namespaces', 'files']) if (data[name] !== undefined) checkTexts(data[name], quoted(name));
  checkField(data.steps, { name: 'steps', label: '', kind: 'steps' }, 'The recipe');
  checkSteps(data.steps as unknown[], '', 1, { count: 0 });
  if (data.output !== undefined) checkOutput(data.output);
  return data as unknown as Recipe;
}

/**
 * Reads a recipe's JSON, which is not checked yet. JavaScript puts an object's keys that are numbers first, so columns with
 * such headings become a list, in the order of the text.
 */
export function parseRecipeJson(text: string): unknown {
  const data: unknown = JSON.parse(text);
  if (!isData(data) || !isData(data.output) || !isData(data.output.columns)) return data;
  const prefixed = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g, (string, isKey) =>
    isKey ? `"_${string.slice(1)}` : string,
  );
  const inOrder = (JSON.parse(prefixed) as { _output: { _columns: Record<string, string> } })._output._columns;
  const columns = columnsField(Object.entries(inOrder).map(([heading, path]) => [heading.slice(1), path]));
  return { ...data, output: { ...data.output, columns } };
}
