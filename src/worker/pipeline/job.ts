/** One run of the page's pipeline, with all that the page shows of it. */
import { enginesFor } from '../../addons/engines.ts';
import type { XmlEvent } from '../../xml/events/events.ts';
import { MachineError } from '../../xml/machines/filter.ts';
import { homeOf } from '../../xml/machines/origin.ts';
import { PARSER, parserFor } from '../../xml/machines/run.ts';
import { PieceWriter } from '../../xml/machines/writer.ts';
import type { StepReport } from '../../xml/recipes/assemble.ts';
import type { Recipe } from '../../xml/recipes/catalogue.ts';
import { RecipeError } from '../../xml/recipes/check.ts';
import type { Host, Remark } from '../../xml/recipes/host.ts';
import { patienceFor } from '../../xml/recipes/runaway.ts';
import { RecipeRun } from '../../xml/run-recipe.ts';
import type { Setup, Span } from '../protocol.ts';
import { addedFileFor, parseOptionsOf } from '../snapshot.ts';
import { changesBetween, type JointRow, Sample } from './changes.ts';
import { type Trail, TrailMaker } from './trail.ts';

export interface Job {
  readonly text: string;
  readonly setup: Setup;
  readonly recipe: Recipe;
  readonly joint: string | undefined;
}

export interface Written {
  readonly text: string;
  readonly encoding: string;
  readonly format: 'xml' | 'html' | 'text' | 'csv';
  /** A joint may carry several records, or what is not yet a document. */
  readonly isFragment: boolean;
  readonly trail: Trail;
}

export interface Outcome {
  readonly written: Written;
  readonly counts: Record<string, number>;
  readonly reports: Record<string, StepReport>;
  readonly log: { step: string; text: string }[];
  readonly remarks: Remark[];
  readonly failure?: { message: string; step: string | undefined; place?: Span | undefined } | undefined;
  readonly rows: JointRow[];
  readonly areRowsCut: boolean;
}

const SLICE = 1 << 18;
const MOST_LINES = 1000;

/** Writes a joint's documents one after another. */
class Scribe {
  private readonly pieces: string[] = [];
  private pending = '';
  private length = 0;
  private readonly trail = new TrailMaker();
  private first: XmlEvent | undefined;
  private readonly writer = new PieceWriter((text, event) => this.put(text, event));

  private put(text: string, event: XmlEvent): void {
    this.trail.add(this.length, event);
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
    const home = this.first && homeOf(this.first);
    return {
      text: this.pieces.join('') + this.pending,
      encoding: home?.encoding ?? 'utf-8',
      format: home?.format ?? 'xml',
      isFragment,
      trail: this.trail.finish(this.length),
    };
  }
}

export function failureOf(error: unknown): Outcome['failure'] {
  if (!(error instanceof MachineError || error instanceof RecipeError)) throw error;
  const step =
    /^Step ([\d.]+)/.exec(error.message)?.[1] ?? (error.message.startsWith('The CSV') ? 'output' : undefined);
  if (error instanceof RecipeError) return { message: error.message, step };
  const stage = error.stage === PARSER ? 'The steps need a well-formed document' : error.stage.replace(/ › .*/, '');
  return {
    message: `${stage}: ${error.reason}`,
    step,
    place: error.position && { start: error.position.start, end: error.position.end },
  };
}

/** Hears how long the next stretch may take, and how much is done. */
export type Onward = (milliseconds: number, done: number) => void;

/** A host that hears nothing. The page shows a tee's output as the stream at its last joint. */
export async function quietHost(setup: Setup, recipe: Recipe): Promise<Host> {
  return {
    ...(await enginesFor(recipe)),
    options: { ...parseOptionsOf(setup), validate: false, stopAtFirstError: false },
    read: (name) => addedFileFor(name, setup.files)?.text,
    log() {},
    remark() {},
    extraOutput: () => () => {},
  };
}

export async function runJob({ text, setup, recipe, joint }: Job, onward: Onward): Promise<Outcome> {
  const [scribe, before, after] = [new Scribe(), new Sample(), new Sample()];
  const isCsv = recipe.output?.mode === 'csv' && joint === undefined;
  const shown = isCsv ? undefined : (joint ?? String(recipe.steps.length));
  const previous = joint?.replace(/\d+$/, (last) => String(Math.max(0, Number(last) - 1)));
  const { log, remarks }: Pick<Outcome, 'log' | 'remarks'> = { log: [], remarks: [] };
  const host: Host = {
    ...(await quietHost(setup, recipe)),
    log: (step, line) => log.length < MOST_LINES && log.push({ step, text: line }),
    remark: (remark) => remarks.length < MOST_LINES && remarks.push(remark),
    watcher(id) {
      const watchers = [id === previous && before.add, id === joint && after.add, id === shown && scribe.write].filter(
        (each) => !!each,
      );
      return watchers.length > 1 ? (event) => watchers.forEach((watch) => watch(event)) : watchers[0];
    },
  };
  const csv: string[] = [];
  let running: RecipeRun | undefined;
  let failure: Outcome['failure'];
  try {
    onward(patienceFor(0), 0);
    running = new RecipeRun(recipe, host, isCsv ? (chunk) => csv.push(chunk) : undefined);
    const parser = parserFor(running.machine, { ...host.options, decodedFrom: setup.origin?.encoding });
    for (let at = 0; at < text.length; at += SLICE) {
      onward(patienceFor(running.holdsBack ? at + SLICE : SLICE), at / text.length);
      parser.write(text.slice(at, at + SLICE));
    }
    parser.end();
  } catch (error) {
    failure = failureOf(error);
  }
  const written = scribe.finish(joint !== undefined && !!running?.assembly.isFlawedAt(joint));
  return {
    written: isCsv ? { ...written, text: csv.join(''), format: 'csv' } : written,
    counts: running?.assembly.counts ?? {},
    reports: running?.reports ?? {},
    log,
    remarks,
    failure,
    rows: changesBetween(before, after),
    areRowsCut: before.isCut || after.isCut,
  };
}
