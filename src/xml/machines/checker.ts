import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { XmlEvent } from '../events/events.ts';
import type { ParseOptions } from '../parse/options.ts';
import { Parser, type Verdict } from '../parse/parser.ts';
import { type PushParser, pushTo } from '../parse/push.ts';
import { NO_SINK } from '../parse/sink.ts';
import { lastAtMost } from '../text/lines.ts';
import type { Filter } from './filter.ts';
import type { DocumentInfo } from './origin.ts';
import { type EventPosition, eventPositionOf } from './source.ts';
import { PieceWriter } from './writer.ts';

const CHUNK = 1 << 16;
/** How many pieces are remembered. Only an IDREF's error comes later than that, and is then put at the oldest. */
const REMEMBERED = 200_000;

/** Validates the stream by writing it to a validating parser, so that a filter's work meets the very same rules. */
class Checker extends PieceWriter<Verdict | undefined> {
  override name = 'dtdChecker';
  private parser: PushParser | undefined;
  private pending = '';
  private written = 0;
  private pieces: { offset: number; at: EventPosition }[] = [];
  private readonly placed = new Map<Diagnostic, Diagnostic>();
  private verdict: Verdict | undefined;

  constructor(private readonly options: ParseOptions) {
    super((text, event) => this.add(text, event));
  }

  override get result(): Verdict | undefined {
    return this.verdict;
  }

  private add(text: string, event: XmlEvent): void {
    // An event that a filter made has no place, and is blamed on the one before it.
    if (event.line > 0) this.pieces.push({ offset: this.written, at: eventPositionOf(event) });
    this.written += text.length;
    if ((this.pending += text).length >= CHUNK) this.flush(this.document!.documentInfo);
  }

  private flush({ namespaces }: DocumentInfo): PushParser {
    const listener = (diagnostic: Diagnostic) => this.place(diagnostic);
    this.parser ??= pushTo(new Parser({ namespaces, ...this.options, validate: true }, NO_SINK, { listener }));
    this.parser.write(this.pending);
    this.pending = '';
    if (this.pieces.length > REMEMBERED * 2) this.pieces = this.pieces.slice(-REMEMBERED);
    return this.parser;
  }

  private place(diagnostic: Diagnostic): void {
    const { pieces, placed } = this;
    if (diagnostic.uri || placed.size > REMEMBERED) return;
    const index = lastAtMost(pieces.length, diagnostic.start, (each) => pieces[each].offset);
    placed.set(diagnostic, { ...diagnostic, ...pieces.at(Math.max(0, index))?.at, related: [], fixes: [] });
  }

  protected override finish(documentInfo: DocumentInfo, end: XmlEvent): void {
    const verdict = this.flush(documentInfo).end();
    this.verdict = { ...verdict, diagnostics: verdict.diagnostics.map((each) => this.placed.get(each) ?? each) };
    [this.parser, this.pieces, this.written] = [undefined, [], 0];
    this.placed.clear();
    for (const diagnostic of this.verdict.diagnostics)
      this.emit({ type: 'diagnostic', ...eventPositionOf(diagnostic.uri ? end : diagnostic), diagnostic });
  }
}

/**
 * Checks the stream against the DTD that it carries. Its result is the verdict, whose diagnostics point into the source
 * and also go on as events. `options` can supply `resolve` for an external DTD.
 */
export const dtdChecker = (options: ParseOptions = {}): Filter<Verdict | undefined> => new Checker(options);
