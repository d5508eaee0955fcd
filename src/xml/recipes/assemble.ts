/** From a recipe to the machine that runs its steps. */
import { dtdChecker } from '../machines/checker.ts';
import { ChunkParser } from '../machines/chunks.ts';
import { type Filter, MachineError, type StepLabel } from '../machines/filter.ts';
import type { Prefixes } from '../machines/make.ts';
import { manifold } from '../machines/manifold.ts';
import { merger } from '../machines/merger.ts';
import { type Holding, Path } from '../machines/path.ts';
import { pipeline, tap } from '../machines/plumbing.ts';
import { Selecting } from '../machines/selecting.ts';
import { Splitter } from '../machines/splitter.ts';
import { type ChunkSink, writer } from '../machines/writer.ts';
import { quoted } from '../text/wording.ts';
import { activeSteps, isLocal, listsIn, type Recipe, redactionsIn, type Step, stepLabel } from './catalogue.ts';
import { RecipeError } from './check.ts';
import type { Host } from './host.ts';
import { Joint } from './joint.ts';
import { LogMatches, LogTotals } from './logging.ts';
import { PrologMask } from './masking.ts';
import { RemoveAttribute, Rename, SetAttribute, SetDeclaration, StripNamespaces } from './naming.ts';
import { Redact, Sparing } from './redact.ts';
import { Script } from './script.ts';
import { Drop, KeepOnly, Unwrap } from './shaping.ts';
import { ReplaceText, SetText } from './values.ts';
import { Transform } from './xslt.ts';

/** Where a list of steps stands. */
interface StepPlace {
  readonly isInRecord: boolean;
  /** Whether the list may leave nothing, as a record's may. */
  readonly mayVanish: boolean;
  /** Whether what comes out of it is only written. */
  readonly isWritten: boolean;
}

export interface StepReport {
  readonly label: string;
  /** What it holds back before it passes anything on. A record is the document of the steps inside `by-record`. */
  readonly holds: Holding | 'record';
  /** Undefined for a step without a path. */
  readonly matches: number | undefined;
  /** For a redaction. */
  readonly masked?: Redact['masked'] | undefined;
  /** For a stylesheet. */
  readonly parameters?: Transform['parameters'] | undefined;
}

/** A recipe's fault that lies in one step. */
export class StepError extends RecipeError {
  constructor(
    readonly step: StepLabel,
    readonly reason: string,
    options: ErrorOptions,
  ) {
    super(`${step.text}: ${reason}`, options);
  }
}

/** Runs a maker of filters, and blames what it throws on a step, or on a `part` of one. */
export function blamed<Made>(step: StepLabel, make: () => Made, part = ''): Made {
  try {
    return make();
  } catch (error) {
    throw error instanceof RecipeError ? error : new StepError(step, part + (error as Error).message, { cause: error });
  }
}

/** Each document under a name of its own, where there is one for each record. */
function numbered(name: string, open: (name: string) => ChunkSink, isNumbered: boolean): ChunkSink {
  let sink: ChunkSink | undefined;
  let count = 0;
  return (chunk, about) => {
    (sink ??= open(isNumbered ? name.replace(/(\.[^.]*)?$/, `-${++count}$1`) : name))(chunk, about);
    if (about.isLast) sink = undefined;
  };
}

/** Whether a step needs more of the namespaces in scope than to look up a prefix. */
const readsDeclarations = (step: Step) => !isLocal(step) || /namespace\s*::/.test(step.match);

export class Assembly {
  readonly machine: Filter;
  private readonly joints: Joint[] = [];
  private readonly parts = new Map<
    string,
    Pick<StepReport, 'label' | 'holds' | 'parameters'> & { matcher: Selecting | undefined }
  >();
  private readonly namespaces: Prefixes;
  private readonly matchers = new Map<string, Selecting[]>();
  private readonly redactions = new Map<string, Redact>();
  private readonly outputNames = new Set<string>();

  constructor(
    private readonly recipe: Recipe,
    private readonly host: Host,
  ) {
    const { output = {}, steps, namespaces = {} } = recipe;
    this.namespaces = namespaces;
    const isCsv = output.mode === 'csv';
    const place = { isInRecord: false, mayVanish: false, isWritten: !isCsv };
    this.machine = this.list(steps, '', place, !isCsv && !host.options.fragment);
  }

  /** How many events have passed each joint. */
  get counts(): Record<string, number> {
    return Object.fromEntries(this.joints.map(({ id, count }) => [id, count]));
  }

  /** Whether what has passed a joint is anything but one document. */
  isFlawedAt(joint: string): boolean {
    return this.joints.some(({ id, flaw }) => id === joint && flaw);
  }

  get reports(): Record<string, StepReport> {
    return Object.fromEntries(
      [...this.parts].map(([id, { matcher, ...facts }]) => [
        id,
        { ...facts, matches: matcher?.matches, masked: this.redactions.get(id)?.masked },
      ]),
    );
  }

  private list(steps: readonly Step[], prefix: string, place: StepPlace, needsDocument = false): Filter {
    const joints: Joint[] = [];
    // A later step may mend what an earlier one leaves, so only the last joint refuses, and blames where it began.
    const refuse = (at: { line: number; column: number; start: number; end: number }) => {
      const { id } = joints[joints.findLastIndex(({ flaw }) => !flaw) + 1];
      const text = this.parts.get(id)?.label;
      throw new MachineError(
        text ?? 'The source',
        `It leaves ${joints.at(-1)!.flaw}, which is not a document.`,
        at.line > 0 ? at : undefined,
      ).inStep(text === undefined ? undefined : { id, text });
    };
    const joint = (number: number) => {
      joints.push(new Joint(prefix + number, this.host, needsDocument && number === steps.length ? refuse : undefined));
      return joints.at(-1)!;
    };
    const stages = [
      joint(0),
      ...steps.flatMap((step, index) => {
        const isWritten = place.isWritten && steps.slice(index + 1).every(({ off }) => off);
        return step.off
          ? [joint(index + 1)]
          : [this.step(step, prefix + (index + 1), { ...place, isWritten }), joint(index + 1)];
      }),
    ];
    this.joints.push(...joints);
    return pipeline(...stages);
  }

  private step(step: Step, id: string, place: StepPlace): Filter {
    const label = stepLabel(id, step);
    const filter = blamed({ id, text: label }, () => this.filter(step, id, place));
    const matchers = this.matchers.get(id) ?? (filter instanceof Selecting ? [filter as Selecting] : []);
    // A redaction of everything reports on its exceptions, which come before it.
    const matcher = 'match' in step && step.match ? matchers.at(-1) : matchers.at(-2);
    const most = (['document', 'element'] as const).find((holding) =>
      matchers.some(({ path }) => path.holds === holding),
    );
    const holds =
      step.step === 'xslt' || (step.step === 'manifold' && step.branches.length > 1) ? 'document' : (most ?? 'nothing');
    const parameters = filter instanceof Transform ? filter.parameters : undefined;
    this.parts.set(id, {
      label,
      matcher,
      parameters,
      holds: holds === 'document' && place.isInRecord ? 'record' : holds,
    });
    filter.label = { id, text: label };
    const whole = step.step === 'by-record' ? pipeline(filter, merger()) : filter;
    // A record or a branch that is redacted may have taken its values from a DOCTYPE that does not pass through it.
    const hasInnerRedaction = step.step !== 'redact' && redactionsIn([step]).length > 0;
    return hasInnerRedaction ? pipeline(whole, new PrologMask()) : whole;
  }

  /** One step of two filters. */
  private withPaths(id: string, ...filters: Selecting[]): Filter {
    this.matchers.set(id, filters);
    return pipeline(...filters);
  }

  private path(text: string): Path {
    if (!text.trim()) throw new Error('It needs a path.');
    return new Path(text, { namespaces: this.namespaces, isPattern: true });
  }

  private filter(step: Step, id: string, place: StepPlace): Filter {
    const { namespaces, host } = this;
    const log = (text: string) => host.log(id, text);
    const inner = (changes: Partial<StepPlace>) =>
      listsIn(step, id).map(({ steps, prefix }) => this.list(steps, prefix, { ...place, ...changes }));
    switch (step.step) {
      case 'drop':
        return new Drop(this.path(step.match), !!step.tidy);
      case 'keep-only':
        return new KeepOnly(this.path(step.match), !place.mayVanish);
      case 'unwrap':
        return new Unwrap(this.path(step.match));
      case 'rename':
        return new Rename(this.path(step.match), step.to, namespaces);
      case 'set-text':
        return new SetText(this.path(step.match), step.value);
      case 'replace-text':
        return new ReplaceText(this.path(step.match), step.pattern, step.with, step.flags);
      case 'set-attribute':
        if (/^xmlns(:|$)/.test(step.name))
          return new SetDeclaration(this.path(step.match), step.name.slice(6), step.value);
        return new SetAttribute(this.path(step.match), step.name, step.value, namespaces);
      case 'remove-attribute':
        return new RemoveAttribute(this.path(step.match), step.name, namespaces);
      case 'strip-namespaces':
        return new StripNamespaces();
      case 'redact': {
        const sparing = step.except ? new Sparing(this.path(step.except)) : undefined;
        const redact = new Redact(this.path(step.match || '/*'), !step.match, sparing?.spared);
        this.redactions.set(id, redact);
        return sparing ? this.withPaths(id, sparing, redact) : redact;
      }
      case 'parse-chunk':
        return new ChunkParser(this.path(step.match));
      case 'validate':
        if (place.isInRecord) throw new Error('A record has no DTD. Put this step outside by-record.');
        return dtdChecker(host.options);
      case 'tap':
        return step.match ? new LogMatches(this.path(step.match), log) : new LogTotals(log);
      case 'tee': {
        const sink = numbered(this.outputName(step.name), (name) => host.extraOutput(name), place.isInRecord);
        return tap(pipeline(...inner({ mayVanish: false, isWritten: true }), writer(sink)));
      }
      case 'by-record': {
        const [path, [stage]] = [this.path(step.match), inner({ isInRecord: true, mayVanish: true, isWritten: true })];
        const isWatched = this.joints.some((joint) => joint.id.startsWith(`${id}.`) && joint.isWatched);
        const sharesScope = !isWatched && activeSteps(step.steps ?? []).every((each) => !readsDeclarations(each.step));
        return new Splitter(path, stage, sharesScope);
      }
      case 'manifold':
        return manifold(...inner({ mayVanish: false, isWritten: false }));
      case 'script':
        if (!host.newSandbox)
          throw new Error('A script runs in the page and with `xylem run --allow-scripts`, and not in the library.');
        return new Script(step.code, host.newSandbox(), namespaces, log);
      case 'xslt': {
        const { files = {} } = this.recipe;
        const read = (name: string) =>
          host.read ? host.read(name, step.stylesheet) : Object.hasOwn(files, name) ? files[name] : undefined;
        return new Transform(id, step, read, host, place.isWritten);
      }
    }
  }

  private outputName(name: string): string {
    if (!/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]{0,99}$/u.test(name))
      throw new Error(
        `${name ? `${quoted(name)} is not a plain file name` : 'It needs a file name'}. Use letters, digits, dots and hyphens.`,
      );
    if (this.outputNames.size === this.outputNames.add(name.toLowerCase()).size)
      throw new Error(`Another tee is named ${quoted(name)} too.`);
    return name;
  }
}
