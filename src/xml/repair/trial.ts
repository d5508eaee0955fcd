import { CATALOGUE } from '../diagnostics/catalogue.ts';
import type { Diagnostic, Fix, Location } from '../diagnostics/diagnostic.ts';
import type { ParseOptions } from '../parse/options.ts';
import { applyEdits, type Edit, inOrder, type Span } from '../text/edits.ts';
import { lastAtMost, type Position } from '../text/lines.ts';
import { Source } from '../text/source.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { blameTags } from './blame-tags.ts';
import { lossOf } from './losses.ts';
import { type Reading, SURE } from './reading.ts';

const [UNMENDED, GUESSED] = [0.5, 0.1];

/** A text with edits made, whose lines and columns are still those of the original. So are the lines in messages. */
export class EditedSource extends Source {
  private readonly edits: readonly Edit[];
  /** Where each edit's text starts here. */
  private readonly starts: number[];

  constructor(
    private readonly original: Source,
    edits: readonly Edit[],
  ) {
    super(edits.length > 0 ? applyEdits(original.text, edits) : original.text, original.uri);
    this.encoding = original.encoding;
    this.edits = inOrder(edits);
    let shift = 0;
    this.starts = this.edits.map(({ start, end, text }) => {
      const at = start + shift;
      shift += text.length - (end - start);
      return at;
    });
  }

  override positionAt(offset: number): Position {
    return this.original.positionAt(this.back(offset, false).at);
  }

  /** Where text was removed, a span's end stays before that and its start goes after it. */
  private back(offset: number, isEnd: boolean): { at: number; isExact: boolean } {
    const index = lastAtMost(this.starts.length, offset - Number(isEnd), (each) => this.starts[each]);
    if (index < 0) return { at: offset, isExact: true };
    const { start, end, text } = this.edits[index];
    const into = offset - this.starts[index];
    if (into >= text.length) return { at: end + into - text.length, isExact: true };
    return { at: isEnd ? end : start, isExact: into === 0 };
  }

  spanBack({ start, end }: Span): Span & { isExact: boolean } {
    const to = this.back(end, true);
    const from = start < end ? this.back(start, false) : to;
    return { start: from.at, end: Math.max(from.at, to.at), isExact: from.isExact && to.isExact };
  }

  /** A fix of text that an edit has brought in is left out. It comes again once that edit is made. */
  fixesBack(fixes: readonly Fix[]): Fix[] {
    return fixes.flatMap((fix) => {
      const spans = fix.edits.map((edit) => this.spanBack(edit));
      const edits = spans.map(({ start, end }, index) => ({ start, end, text: fix.edits[index].text }));
      return spans.every(({ isExact }) => isExact) ? [{ ...fix, edits }] : [];
    });
  }

  diagnosticBack(diagnostic: Diagnostic): Diagnostic {
    if (this.edits.length === 0) return diagnostic;
    const back = <Place extends Location>(place: Place): Place => {
      const { start, end } = place.uri ? place : this.spanBack(place);
      return { ...place, start, end };
    };
    const fixes = diagnostic.uri ? diagnostic.fixes : this.fixesBack(diagnostic.fixes);
    const mustWait = fixes.length === 0 && diagnostic.fixes.length > 0;
    const message = diagnostic.message + (mustWait ? ' Its fix comes once the error before it is mended.' : '');
    return { ...back(diagnostic), message, related: diagnostic.related.map(back), fixes };
  }
}

/** A text as the parser reads it, and what that leaves behind. */
export class Trial {
  readonly errors: readonly Diagnostic[];
  readonly cost: number;

  constructor(
    readonly tree: Tree,
    readonly source: EditedSource,
  ) {
    this.errors = tree.verdict.diagnostics.filter(({ code, uri }) => !uri && CATALOGUE[code].category === 'fatal');
    const losses = this.errors.map(({ fixes: [fix] }) =>
      fix ? lossOf(fix, tree) + (fix.guess ? GUESSED : 0) : UNMENDED,
    );
    const { stopped, counts } = tree.parser.reporter;
    this.cost = stopped ? Infinity : losses.reduce((sum, loss) => sum + loss, counts.fatal);
  }

  static *of(original: Source, edits: readonly Edit[], options: ParseOptions): Task<Trial> {
    const source = new EditedSource(original, edits);
    return new Trial(yield* blameTags(source, options), source);
  }
}

/** Whether the parser has a fix of its own that comes to the same. */
export function isKnown(reading: Reading, { errors, source: { text } }: Trial): boolean {
  const [{ edits }] = reading.fixes;
  if (errors.filter(({ start }) => start >= reading.start && start < reading.end).length > 1) return false;
  const [start, end] = [Math.max(0, edits[0].start - 200), edits.at(-1)!.end + 200];
  const resultOf = (made: readonly Edit[]) =>
    made.every((edit) => edit.start >= start && edit.end <= end) &&
    applyEdits(
      text.slice(start, end),
      made.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
    );
  const result = end - start < 10_000 && resultOf(edits);
  return (
    !!result &&
    errors.some(({ fixes: [own] }) => own && (!own.guess || reading.price > SURE) && resultOf(own.edits) === result)
  );
}
