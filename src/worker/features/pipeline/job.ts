/** One run of the page's pipeline, with all that the page shows of it. */
import { enginesFor } from '../../../addons/engines.ts';
import type { JointRow, RunFailure } from '../../../protocol/questions/pipeline.ts';
import type { Resolver } from '../../../workspace/resolver.ts';
import { stylesheetReader } from '../../../workspace/stylesheet-files.ts';
import type { XmlEvent } from '../../../xml/events/events.ts';
import { MachineError } from '../../../xml/machines/filter.ts';
import { documentInfoOf } from '../../../xml/machines/origin.ts';
import { PARSER, parserFor } from '../../../xml/machines/run.ts';
import { PieceWriter } from '../../../xml/machines/writer.ts';
import { StepError, type StepReport } from '../../../xml/recipes/assemble.ts';
import type { Recipe } from '../../../xml/recipes/catalogue.ts';
import { RecipeError } from '../../../xml/recipes/check.ts';
import type { Host, Remark } from '../../../xml/recipes/host.ts';
import { patienceFor } from '../../../xml/recipes/runaway.ts';
import { ScriptError } from '../../../xml/recipes/script.ts';
import { RecipeRun } from '../../../xml/run-recipe.ts';
import { type HelperSetup, resolverIn } from '../../document/helper-setup.ts';
import { parseOptionsOf } from '../../document/parse-options.ts';
import { changesBetween, EventSample } from './changes.ts';
import { type SourceMap, SourceMapMaker } from './source-map.ts';

export interface Job {
  readonly text: string;
  readonly setup: HelperSetup;
  readonly recipe: Recipe;
  readonly joint: string | undefined;
}

export interface Written {
  readonly text: string;
  readonly encoding: string;
  readonly format: 'xml' | 'html' | 'text' | 'csv';
  /** A joint may carry several records, or what is not yet a document. */
  readonly isFragment: boolean;
  readonly sourceMap: SourceMap;
}

export interface JobOutcome {
  readonly written: Written;
  readonly counts: Record<string, number>;
  readonly reports: Record<string, StepReport>;
  readonly log: { step: string; text: string }[];
  readonly remarks: Remark[];
  readonly failure?: RunFailure | undefined;
  readonly rows: JointRow[];
  readonly areRowsCut: boolean;
  readonly pathsRead: readonly string[];
}

const SLICE = 1 << 18;
const MOST_LINES = 1000;

/** Writes a joint's documents one after another. */
class JointWriter {
  private readonly pieces: string[] = [];
  private pending = '';
  private length = 0;
  private readonly sourceMap = new SourceMapMaker();
  private first: XmlEvent | undefined;
  private readonly writer = new PieceWriter((text, event) => this.put(text, event));

  private put(text: string, event: XmlEvent): void {
    this.sourceMap.add(this.length, event);
    this.length += text.length;
    if ((this.pending += text).length < SLICE) return;
    // Joining makes one flat string of what would stay a rope of many small ones.
    this.pieces.push([this.pending, ''].join(''));
    this.pending = '';
  }

  readonly write = (event: XmlEvent): void => {
    if (event.type === 'startDocument' && this.length > 0) this.put('\n', { ...event, line: 0 });
    this.first ??= event;
    this.writer.receive(event);
  };

  finish(isFragment: boolean): Written {
    const documentInfo = this.first && documentInfoOf(this.first);
    return {
      text: this.pieces.join('') + this.pending,
      encoding: documentInfo?.encoding ?? 'utf-8',
      format: documentInfo?.format ?? 'xml',
      isFragment,
      sourceMap: this.sourceMap.finish(this.length),
    };
  }
}

export function runFailureOf(error: unknown): RunFailure {
  if (!(error instanceof MachineError || error instanceof RecipeError)) throw error;
  const scriptLine = error.cause instanceof ScriptError ? error.cause.line : undefined;
  if (error instanceof RecipeError) {
    const { message } = error;
    if (!(error instanceof StepError)) return { message, reason: message, step: undefined };
    return { message, reason: error.reason, step: error.step.id, scriptLine };
  }
  const { step, reason, position } = error;
  const stage = error.stage === PARSER ? 'The steps need a well-formed document' : (step?.text ?? error.stage);
  const place = position && { start: position.start, end: position.end };
  return { message: `${stage}: ${reason}`, reason, step: step?.id, place, scriptLine };
}

/** Hears how long the next stretch may take, and how much is done. */
export type Heartbeat = (milliseconds: number, done: number) => void;

/** A host that drops logs, remarks and extra outputs. The page shows a tee's output as the stream at its last joint. */
export async function quietHost({ path, settings }: HelperSetup, resolver: Resolver, recipe: Recipe): Promise<Host> {
  return {
    ...(await enginesFor(recipe)),
    options: { ...parseOptionsOf(path, settings, resolver), validate: false, stopAtFirstError: false },
    read: stylesheetReader(recipe, resolver),
    log() {},
    remark() {},
    extraOutput: () => () => {},
  };
}

export async function runJob({ text, setup, recipe, joint }: Job, heartbeat: Heartbeat): Promise<JobOutcome> {
  const [jointWriter, before, after] = [new JointWriter(), new EventSample(), new EventSample()];
  const isCsv = recipe.output?.mode === 'csv' && joint === undefined;
  const shown = isCsv ? undefined : (joint ?? String(recipe.steps.length));
  const previous = joint?.replace(/\d+$/, (last) => String(Math.max(0, Number(last) - 1)));
  const { log, remarks }: Pick<JobOutcome, 'log' | 'remarks'> = { log: [], remarks: [] };
  const resolver = resolverIn(setup);
  const host: Host = {
    ...(await quietHost(setup, resolver, recipe)),
    log: (step, line) => log.length < MOST_LINES && log.push({ step, text: line }),
    remark: (remark) => remarks.length < MOST_LINES && remarks.push(remark),
    watcher(id) {
      const watchers = [
        id === previous && before.add,
        id === joint && after.add,
        id === shown && jointWriter.write,
      ].filter((each) => !!each);
      return watchers.length > 1 ? (event) => watchers.forEach((watch) => watch(event)) : watchers[0];
    },
  };
  const csv: string[] = [];
  let running: RecipeRun | undefined;
  let failure: JobOutcome['failure'];
  try {
    heartbeat(patienceFor(0), 0);
    running = new RecipeRun(recipe, host, isCsv ? (chunk) => csv.push(chunk) : undefined);
    const parser = parserFor(running.machine, { ...host.options, decodedFrom: setup.origin?.encoding });
    for (let at = 0; at < text.length; at += SLICE) {
      heartbeat(patienceFor(running.holdsBack ? at + SLICE : SLICE), at / text.length);
      parser.write(text.slice(at, at + SLICE));
    }
    parser.end();
  } catch (error) {
    failure = runFailureOf(error);
  }
  const written = jointWriter.finish(joint !== undefined && !!running?.assembly.isFlawedAt(joint));
  return {
    written: isCsv ? { ...written, text: csv.join(''), format: 'csv' } : written,
    counts: running?.assembly.counts ?? {},
    reports: running?.reports ?? {},
    log,
    remarks,
    failure,
    rows: changesBetween(before, after),
    areRowsCut: before.isCut || after.isCut,
    pathsRead: resolver.pathsRead,
  };
}
