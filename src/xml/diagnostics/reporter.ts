import type { Place, Source } from '../text/source.ts';
import { describeBadByte } from './bad-bytes.ts';
import { CATALOGUE, type Category, type Code } from './catalogue.ts';
import { type Diagnostic, type Location, type Problem, type Severity, UNWORDED } from './diagnostic.ts';

const SEVERITIES: Record<Category, Severity> = {
  fatal: 'error',
  validity: 'error',
  limit: 'error',
  inclusion: 'error',
  warning: 'warning',
  info: 'info',
};

const ENCODING_CODES = new Set<Code>(['undecodable-byte', 'wrong-encoding', 'unsupported-encoding']);

export interface ReporterOptions {
  readonly capacity: number;
  readonly stopAtFirstError: boolean;
  readonly listener?: ((diagnostic: Diagnostic) => void) | undefined;
  readonly listensToKeptOnly?: boolean | undefined;
}

/** Collects one parse's diagnostics, and places those from inside an entity where the user can see them. */
export class Reporter {
  readonly counts: Record<Category, number> = { fatal: 0, validity: 0, limit: 0, inclusion: 0, warning: 0, info: 0 };
  /** The references being expanded, outermost first, each as a place in a file. */
  readonly references: Place[] = [];
  stopped = false;
  private readonly kept: { diagnostic: Diagnostic; order: number }[] = [];
  private readonly misencoded = new Set<Source>();

  constructor(
    readonly document: Source,
    private readonly options: ReporterOptions,
  ) {}

  /** Replacement text is in no file, so a place in it stands for the reference that led there. Included text is a copy. */
  inFile(place: Place): Place {
    if (place.source.copiedFrom) return place.source.copiedFrom(place);
    return place.source.entity ? (this.references.at(-1) ?? place.source.entity.place) : place;
  }

  /** A place that can still be reported after its entity has ended or its stream has moved on. */
  remember(place: Place): Place {
    const settled = this.inFile(place);
    settled.source.keep(settled.start);
    return settled;
  }

  /** How many fatal errors anyone will see. */
  get room(): number {
    return this.options.listener && !this.options.listensToKeptOnly ? Infinity : this.options.capacity;
  }

  /** Whether another fatal error would only be counted. Where they can be very many, their finders ask first. */
  get isFull(): boolean {
    return this.counts.fatal > this.room;
  }

  countUnworded(): void {
    if (!this.stopped) this.counts.fatal++;
  }

  at(place: Place, code: Code, message: string, details?: Partial<Problem>): void {
    this.report(place.source, { code, message, start: place.start, end: place.end, ...details });
  }

  report(source: Source, problem: Problem): void {
    if (this.stopped) return;
    if (problem === UNWORDED) return this.countUnworded();
    if (ENCODING_CODES.has(problem.code)) {
      // A wrong encoding is one mistake, however many bytes it spoils.
      if (this.misencoded.has(source)) return;
      this.misencoded.add(source);
      if (problem.code === 'undecodable-byte') problem = describeBadByte(source, problem);
    }
    this.add(problem.code, () => this.describe(source, problem));
  }

  /** Takes over a diagnostic from the parse of an included file. */
  adopt(diagnostic: Diagnostic, uri: string): void {
    const related = diagnostic.related.map((place) => ({ uri, ...place }));
    if (!this.stopped) this.add(diagnostic.code, () => ({ uri, ...diagnostic, related }));
  }

  private add(code: Code, describe: () => Diagnostic): void {
    const { category } = CATALOGUE[code];
    const isError = SEVERITIES[category] === 'error';
    this.counts[category]++;
    if (category === 'limit' || (isError && this.options.stopAtFirstError)) this.stopped = true;
    // Warnings must not crowd out the errors, and a limit explains the verdict, so it is always kept.
    const keep = this.counts[category] <= this.options.capacity || category === 'limit';
    if (!keep && this.room !== Infinity) return;
    const diagnostic = describe();
    if (keep) {
      const order = diagnostic.uri ? (this.references[0]?.start ?? 0) : diagnostic.start;
      this.kept.push({ diagnostic, order });
    }
    this.options.listener?.(diagnostic);
  }

  get errorCount(): number {
    const { fatal, validity, limit, inclusion } = this.counts;
    return (fatal + inclusion || validity) + limit;
  }

  private describe(source: Source, problem: Problem): Diagnostic {
    const { code, suggestedEncoding, unreadUri, related = [], fixes = [] } = problem;
    const { category, rule } = CATALOGUE[code];
    const { entity } = source;
    const message = entity ? `In the text of \`${entity.reference}\`: ${problem.message}` : problem.message;
    const severity = SEVERITIES[category];
    const { line, column, start, end, uri } = this.locate({ source, start: problem.start, end: problem.end });
    const places = entity ? [...related, { message: 'The entity is declared here', place: entity.place }] : related;
    const others = places.map((each) => ({ message: each.message, ...this.locate(each.place) }));
    const offered = entity || source.copiedFrom ? [] : fixes;
    // Most are written out, since spreading into an object takes many times as long.
    if (uri === undefined && suggestedEncoding === undefined && unreadUri === undefined)
      return { code, message, severity, rule, line, column, start, end, related: others, fixes: offered };
    const facts = {
      ...(suggestedEncoding !== undefined && { suggestedEncoding }),
      ...(unreadUri !== undefined && { unreadUri }),
    };
    const place = { line, column, start, end, ...(uri !== undefined && { uri }) };
    return { code, message, ...facts, severity, rule, ...place, related: others, fixes: offered };
  }

  private locate(place: Place): Location {
    const { source, start, end } = this.inFile(place);
    const { line, column } = source.positionAt(start);
    return source === this.document ? { line, column, start, end } : { line, column, start, end, uri: source.uri };
  }

  /** The kept diagnostics in source order, and how many more there were. */
  result(): { diagnostics: Diagnostic[]; omitted: number } {
    const priority = ({ diagnostic }: (typeof this.kept)[number]) =>
      diagnostic.code.startsWith('limit') ? 0 : diagnostic.severity === 'error' ? 1 : 2;
    // Only a well-formed document can be valid or not, and one broken tag would break the DTD's rules all around it.
    const isMoot = this.counts.fatal + this.counts.inclusion > 0;
    const relevant = this.kept.filter(
      ({ diagnostic }) => !isMoot || CATALOGUE[diagnostic.code].category !== 'validity',
    );
    const { capacity } = this.options;
    const chosen =
      relevant.length > capacity && new Set(relevant.toSorted((a, b) => priority(a) - priority(b)).slice(0, capacity));
    const diagnostics = (chosen ? relevant.filter((entry) => chosen.has(entry)) : relevant)
      .toSorted((a, b) => a.order - b.order)
      .map((entry) => entry.diagnostic);
    const total = Object.values(this.counts).reduce((sum, count) => sum + count);
    return { diagnostics, omitted: total - diagnostics.length - (isMoot ? this.counts.validity : 0) };
  }
}
