import { closeSync, mkdirSync, openSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createContext, Script } from 'node:vm';
import { enginesFor } from '../addons/engines.ts';
import { Resolver } from '../workspace/resolver.ts';
import { parse, treeOf } from '../xml/document.ts';
import { MachineError } from '../xml/machines/filter.ts';
import { PARSER, parserFor } from '../xml/machines/run.ts';
import type { ChunkSink } from '../xml/machines/writer.ts';
import { activeSteps, type Recipe } from '../xml/recipes/catalogue.ts';
import { checkRecipe, parseRecipeJson, RecipeError } from '../xml/recipes/check.ts';
import { encodingSink, type Original } from '../xml/recipes/encoding-sink.ts';
import type { Host, Remark } from '../xml/recipes/host.ts';
import { patienceFor, runawayMessage } from '../xml/recipes/runaway.ts';
import { RecipeRun } from '../xml/run-recipe.ts';
import { inputOf } from '../xml/tree/input.ts';
import { fileAt, filesBelow, reasonFor, rootForTool } from './disk.ts';
import { chunksOfFile, displayName, oneFile, readHead, readWhole, rejoin, STREAM_ABOVE } from './files.ts';
import { parseOptionsFor, READING_FLAGS, resolverFor } from './reading-flags.ts';
import { recipeFileReader } from './recipe-files.ts';
import { describeAll, errorsOf } from './report.ts';
import { harmless, isOutputClosed, print, tell, tellLines, UsageError } from './terminal.ts';
import { noteUnfollowedIncludes } from './xinclude.ts';

const SLICE = 1 << 20;

async function readRecipe(file: string): Promise<Recipe> {
  const text = inputOf(await readWhole(file)).text.replace(/^\ufeff/, '');
  let data: unknown;
  try {
    data = parseRecipeJson(text);
  } catch (error) {
    const hint = text.trimStart().startsWith('<')
      ? 'It looks like XML. The recipe comes first, and then the document.'
      : (error as Error).message;
    throw new RecipeError(`${displayName(file)} is not a recipe in JSON. ${hint}`);
  }
  return checkRecipe(data);
}

/** A regular expression cannot be interrupted from JavaScript, but the engine can end a script that it times. */
function watchdog(recipe: Recipe): (work: () => void, milliseconds: number) => void {
  const [script, context] = [new Script('work()'), createContext()];
  return (work, timeout) => {
    try {
      script.runInContext(Object.assign(context, { work }), { timeout, displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      throw new MachineError('Stopped', runawayMessage(recipe, timeout), undefined);
    }
  };
}

function fileSink(folder: string, name: string, inputs: readonly string[], original: Original | undefined): ChunkSink {
  const path = join(folder, name);
  const identityOf = (file: string) => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats && `${stats.dev} ${stats.ino}`;
  };
  if (inputs.some((input) => identityOf(input) && identityOf(input) === identityOf(path)))
    throw new UsageError(`A tee would overwrite the input ${displayName(path)}. Choose another --out-dir.`);
  try {
    mkdirSync(folder, { recursive: true });
    const descriptor = openSync(path, 'w');
    return encodingSink((bytes, isLast) => {
      writeFileSync(descriptor, bytes);
      if (isLast) closeSync(descriptor);
    }, original);
  } catch (error) {
    throw new UsageError(`Cannot write ${displayName(path)}: ${reasonFor(error)}.`);
  }
}

function describeRemark(file: string, { step, severity, message, line, column, file: own }: Remark): string {
  return `${[displayName(own ?? file), line, column].filter(Boolean).join(':')}: ${severity}: ${harmless(message)} (step ${step})`;
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...READING_FLAGS, 'allow-scripts': { type: 'boolean' }, 'out-dir': { type: 'string', default: '.' } },
  });
  const [recipeFile, ...files] = positionals;
  const file = oneFile('run RECIPE', files);
  if (file === '-' && recipeFile === '-')
    throw new UsageError('Only one of the recipe and the document can come from standard input.');
  const recipe = await readRecipe(recipeFile);
  const script = activeSteps(recipe.steps).find(({ step }) => step.step === 'script');
  if (script && !values['allow-scripts'])
    throw new RecipeError(`Step ${script.id} is a script. Read it, and then pass --allow-scripts to run it.`);

  const besideDocument = resolverFor(file, values);
  const besideRecipe = new Resolver(filesBelow(rootForTool(recipeFile, values.root)));
  const stylesheets: string[] = [];
  const inputs = () => [file, recipeFile, ...[...besideDocument.pathsRead, ...stylesheets].map(fileAt)];
  const options = parseOptionsFor(file, values, besideDocument);
  const { head, rest } = await readHead(chunksOfFile(file), STREAM_ABOVE);
  const document = rest ? undefined : parse(head, options);
  noteUnfollowedIncludes(file, document && treeOf(document), values);
  const original = document && { bytes: head, encoding: document.encoding! };
  let hasErrors = false;
  const host: Host = {
    ...(await enginesFor(recipe)),
    options,
    read: recipeFileReader(recipe, besideRecipe, recipeFile),
    log: (step, text) => tell(`[${step}] ${text.split('\n').map(harmless).join('\n')}`),
    remark(remark) {
      hasErrors ||= remark.severity === 'error';
      tell(describeRemark(file, remark));
    },
    // Finding a record's own bytes in the whole file would cost too much for each.
    extraOutput: (name) => fileSink(values['out-dir'], name, inputs(), /-\d+(\.|$)/.test(name) ? undefined : original),
  };
  const pending: (string | Uint8Array)[] = [];
  let sink: ChunkSink = (chunk) => pending.push(chunk);
  const running = new RecipeRun(recipe, host, (chunk, about) => sink(chunk, about));
  // What `document()` reads later is left out: a recipe may keep a file up to date by reading it and then teeing to it.
  stylesheets.push(...besideRecipe.pathsRead);

  if (document && !document.wellFormed) {
    tellLines(describeAll(file, errorsOf(document), document.source));
    if (document.wellFormed === false)
      tell('xylem: A recipe needs a well-formed document. xylem fix can mend it first.');
    return 1;
  }
  if (!process.stdout.isTTY) sink = encodingSink((bytes) => pending.push(bytes), original);
  const holders = Object.values(running.reports).filter(({ holds }) => holds === 'document');
  for (const { label } of holders) tell(`xylem: ${label} needs the whole document, so this run buffers it in memory.`);

  const guard = watchdog(recipe);
  const parser = parserFor(running.machine, { ...options, interest: running.interest });
  const { holdsBack } = running;
  const hasTee = activeSteps(recipe.steps).some(({ step }) => step.step === 'tee');
  let size = 0;
  const flush = async () => {
    for (const chunk of pending.splice(0)) await print(chunk);
  };
  try {
    for await (const chunk of rejoin(head, rest)) {
      for (let at = 0; at < chunk.length; at += SLICE) {
        const slice = chunk.subarray(at, at + SLICE);
        guard(() => parser.write(slice), patienceFor((size = (holdsBack ? size : 0) + slice.length)));
        // A small document's output waits, so that a failure leaves none of it behind.
        if (rest) await flush();
        // With no one left to read the result, only a tee is a reason to go through the rest of a large file.
        if (isOutputClosed() && !hasTee) return hasErrors ? 1 : 0;
      }
    }
    guard(() => parser.end(), patienceFor(size));
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    if (error.cause instanceof UsageError) throw error.cause;
    const { stage, reason, position } = error;
    const place = position ? `${displayName(file)}:${position.line}:${position.column}: error` : 'xylem';
    tell(`${place}: ${stage === PARSER || stage === 'Stopped' ? '' : `${stage}: `}${harmless(reason)}`);
    return error.cause instanceof RecipeError ? 2 : 1;
  }
  await flush();
  for (const { label, matches } of Object.values(running.reports))
    if (matches === 0) tell(`xylem: ${label} matched nothing.`);
  return hasErrors ? 1 : 0;
}
