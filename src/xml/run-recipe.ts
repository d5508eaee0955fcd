/** A recipe from end to end: its steps, and then its output. */
import type { XmlEvent } from './events/events.ts';
import { Filter } from './machines/filter.ts';
import { documentInfoOf } from './machines/origin.ts';
import { pipeline } from './machines/plumbing.ts';
import { run, type RunInput } from './machines/run.ts';
import type { SourceOptions } from './machines/source.ts';
import { type ChunkSink, writer } from './machines/writer.ts';
import type { ParseOptions } from './parse/options.ts';
import type { Interest } from './parse/skipping-sink.ts';
import { Assembly, blamed, type StepReport } from './recipes/assemble.ts';
import type { Recipe } from './recipes/catalogue.ts';
import { checkRecipe } from './recipes/check.ts';
import { CSV_OUTPUT, CsvWriter } from './recipes/csv-output.ts';
import type { Engines, Host, Remark } from './recipes/host.ts';
import { interestOf } from './recipes/interest.ts';
import { outputOf } from './serialize.ts';
import { treeBuilder } from './tree-builder.ts';
import type { WriteOptions } from './write/options.ts';
import { isVerbatim } from './write/render.ts';

const OUTPUT = { id: 'output', text: 'The output' };

/** Any mode but the plain one looks at the whole tree. A stylesheet's HTML or text has none, and is written as it is. */
class TreeOutput extends Filter {
  private readonly builder;
  private plain: Filter | undefined;

  constructor(
    private readonly output: WriteOptions,
    options: ParseOptions,
    private readonly sink: ChunkSink,
  ) {
    super();
    this.builder = treeBuilder({ ...options, validate: false });
    this.builder.label = OUTPUT;
  }

  protected override take(event: XmlEvent): void {
    if (event.type === 'startDocument' && documentInfoOf(event).format) this.plain = writer(this.sink);
    if (this.plain) return this.plain.receive(event);
    this.builder.receive(event);
    if (event.type !== 'endDocument') return;
    const { chunks, encoding } = outputOf(this.builder.result!, this.output);
    for (const chunk of chunks) this.sink(chunk, { encoding, isLast: false });
    this.sink('', { encoding, isLast: true });
  }
}

/** @internal */
export class RecipeRun {
  readonly machine: Filter;
  readonly assembly: Assembly;
  /** What it must see of a document, if that is not everything. */
  readonly interest: Interest | undefined;
  private readonly last: Filter;

  /** Without a sink, nothing is written. */
  constructor(recipe: Recipe, host: Host, sink: ChunkSink | undefined) {
    const { output = {}, namespaces = {} } = recipe;
    this.assembly = new Assembly(recipe, host);
    this.last = !sink
      ? new Filter()
      : output.mode === 'csv'
        ? blamed(CSV_OUTPUT, () => new CsvWriter(output, namespaces, sink))
        : isVerbatim(output)
          ? writer(sink)
          : new TreeOutput(output, host.options, sink);
    this.last.label = output.mode === 'csv' ? CSV_OUTPUT : OUTPUT;
    this.machine = pipeline(this.assembly.machine, this.last);
    this.interest = host.watcher
      ? undefined
      : interestOf(recipe, this.last instanceof CsvWriter ? this.last : undefined);
  }

  get holdsBack(): boolean {
    return Object.values(this.reports).some(({ holds }) => holds !== 'nothing');
  }

  /** By step, with the output under `output`. */
  get reports(): Record<string, StepReport> {
    const { last } = this;
    const isCsv = last instanceof CsvWriter;
    const holds = isCsv ? last.path.holds : last instanceof TreeOutput ? 'document' : 'nothing';
    return {
      ...this.assembly.reports,
      output: { label: last.label!.text, holds, matches: isCsv ? last.matches : undefined },
    };
  }
}

export interface RecipeResult {
  readonly output: string;
  /** What each tee made, by its name. */
  readonly outputs: ReadonlyMap<string, string>;
  /** The lines of the taps. */
  readonly log: readonly string[];
  /** What `validate` and `parse-chunk` found. */
  readonly remarks: readonly Remark[];
  /** The steps that had to hold the whole document. Without any, the recipe streams. */
  readonly bufferedBy: readonly string[];
}

/** @internal */
export function runWith(engines: Engines, recipe: unknown, input: RunInput, options: ParseOptions = {}): RecipeResult {
  const outputs = new Map<string, string>();
  const log: string[] = [];
  const remarks: Remark[] = [];
  let output = '';
  const host: Host = {
    ...engines,
    options,
    log: (_, text) => log.push(text),
    remark: (remark) => remarks.push(remark),
    extraOutput: (name) => (chunk) => outputs.set(name, (outputs.get(name) ?? '') + chunk),
  };
  const running = new RecipeRun(checkRecipe(recipe), host, (chunk) => (output += chunk));
  run(input, running.machine, { ...options, interest: running.interest } as SourceOptions);
  const bufferedBy = Object.values(running.reports).flatMap(({ label, holds }) =>
    holds === 'document' ? [label] : [],
  );
  return { output, outputs, log, remarks, bufferedBy };
}

/** Runs a recipe that has no script and no stylesheet. Throws a `RecipeError` for a faulty one, and a `MachineError` if the run fails. */
export function runRecipe(recipe: Recipe, input: RunInput, options: ParseOptions = {}): RecipeResult {
  return runWith({}, recipe, input, options);
}
