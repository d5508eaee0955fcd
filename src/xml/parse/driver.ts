import type { Reporter } from '../diagnostics/reporter.ts';
import type { Dtd } from '../dtd/declarations.ts';
import { Entities } from '../dtd/entities.ts';
import { HAS_COLON } from '../dtd/name-grammar.ts';
import type { Content, Validator } from '../dtd/validator.ts';
import type { Name, NameTable } from '../syntax/names.ts';
import { Scanner } from '../syntax/scanner.ts';
import { Kind, type TokenTable, TROUBLED } from '../syntax/tokens.ts';
import type { Version } from '../text/characters.ts';
import type { Source } from '../text/source.ts';
import { grouped, quoted } from '../text/wording.ts';
import type { Includer, IncludingParse } from './includer.ts';
import { reportStrayEndTag, reportUnclosed } from './misnesting.ts';
import { Namespaces } from './namespaces.ts';
import type { NestingPlan, PlannedStep } from './nesting-plan.ts';
import type { Settings } from './options.ts';
import { Prolog } from './prolog.ts';
import { type Expansion, placeOf, type Sink } from './sink.ts';
import { StartTags } from './start-tags.ts';
import { TopLevel } from './top-level.ts';

// A closure made in place would cost its method an allocation on every call, with or without a validator.
const lazyPlace = (at: Expansion, row: number) => () => placeOf(at, row);

/** Gives tokens their meaning: nests elements, expands entities, and tells a sink. It holds no recursion. */
export class Driver implements IncludingParse {
  readonly namespaces: boolean;
  readonly entities: Entities;
  readonly prolog: Prolog;
  readonly document: Expansion;
  dtd: Dtd | undefined;
  validator: Validator | undefined;
  /** Whether some tag of the document did not nest. */
  misnested = false;
  isWhole = false;
  readonly includer: Includer | undefined;
  /** The document's own elements that the includer has replaced: for each one's first token, the row after its last. */
  readonly replaced = new Map<number, number>();
  /** Whether it has replaced an element that an entity brought in. */
  hasReplacedInEntity = false;
  /** The open elements that the includer has taken, each with the validator that waits for its end. */
  private readonly taken: { depth: number; row: number; validator: Validator | undefined }[] = [];
  private readonly sink: Sink;
  private at: Expansion;
  private depth = 0;
  private readonly openNames: Name[] = [];
  private readonly openOffsets: number[] = [];
  private readonly bindings: Namespaces;
  private readonly startTags: StartTags;
  readonly topLevel: TopLevel;
  private readonly entityTokens = new WeakMap<Source, TokenTable>();

  constructor(
    tokens: TokenTable,
    readonly names: NameTable,
    private readonly settings: Settings,
    readonly reporter: Reporter,
    sink: Sink,
    private readonly plan?: NestingPlan,
  ) {
    this.namespaces = settings.namespaces;
    this.at = this.document = {
      source: reporter.document,
      tokens,
      entity: undefined,
      parent: undefined,
      use: undefined,
      depth: 0,
      next: 0,
    };
    this.entities = new Entities(reporter, settings.limits, settings.resolve);
    this.bindings = new Namespaces(this, reporter);
    this.startTags = new StartTags(this, reporter, this.entities, this.bindings);
    this.topLevel = new TopLevel(reporter, settings.fragment);
    this.prolog = new Prolog(settings, reporter, this.entities, this.topLevel, sink);
    this.includer = settings.includer?.(this, sink);
    this.sink = this.includer ?? sink;
  }

  get isFragment(): boolean {
    return this.settings.fragment;
  }

  get version(): Version {
    return this.document.source.dialect === '1.1' ? '1.1' : '1.0';
  }

  /** The offsets in the document that a later message may need a line for. */
  get neededOffsets(): number[] {
    return [...this.openOffsets.slice(0, this.depth), ...this.topLevel.neededOffsets];
  }

  /** Reads up to `count` tokens. Returns false when it has read all that the document has so far. */
  run(count: number): boolean {
    const { reporter, plan } = this;
    for (let i = 0; i < count && !reporter.stopped; i++) {
      const { at } = this;
      const { tokens } = at;
      if (at.next === tokens.count) {
        if (!at.parent) return false;
        this.leaveEntity(at);
        continue;
      }
      const row = at.next++;
      let kind: Kind = tokens.kinds[row];
      if (this.depth === 0 && !at.parent && this.readProlog(row)) continue;
      const step = plan && !at.parent ? plan.get(row) : undefined;
      if (kind & TROUBLED) kind = step?.isExplained ? tokens.kind(row) : this.reportProblems(at, row);
      if (!step || !this.follow(step, row)) this.read(at, row, kind);
      if (!plan && !this.validator && this.taken.length === 0) i += this.readPlain(count - i);
    }
    return !reporter.stopped;
  }

  /** The short way through sound content inside the root. Returns how many tokens it has read. */
  private readPlain(count: number): number {
    const { at, sink, openNames, reporter, dtd } = this;
    const { kinds, names } = at.tokens;
    const [first, { all }] = [at.next, this.names];
    const stop = Math.min(at.tokens.count, first + count);
    let row = first;
    for (; row < stop && this.depth > at.depth && !reporter.stopped; row++) {
      const kind: Kind = kinds[row];
      if (kind === Kind.Text || (kind === Kind.Whitespace && !dtd?.elements.size)) sink.text(at, row, false);
      else if (kind === Kind.StartTag || kind === Kind.EmptyTag) this.startElement(at, row, kind === Kind.EmptyTag);
      else if (kind === Kind.EndTag && openNames[this.depth - 1] === all[names[row]]) this.endElement(at, row, false);
      else if (kind === Kind.Whitespace) this.whitespace(at, row);
      else if (kind === Kind.Comment) sink.comment(at, row);
      else if (kind === Kind.Cdata && !this.settings.mergeCdata) sink.cdata(at, row);
      else if (kind === Kind.CharacterReference || (kind === Kind.EntityReference && all[names[row]].isPredefined))
        sink.text(at, row, false);
      else break;
    }
    at.next = row;
    return row - first;
  }

  private reportProblems({ source, tokens }: Expansion, row: number): Kind {
    for (const problem of tokens.problems.get(row) ?? []) this.reporter.report(source, problem);
    tokens.problems.delete(row);
    return tokens.kind(row);
  }

  private readProlog(row: number): boolean {
    const isTaken = this.prolog.read(this.document, row, () => this.reportProblems(this.document, row));
    this.dtd = this.prolog.doctype?.dtd;
    this.validator = this.prolog.doctype?.validator;
    return isTaken;
  }

  private read(at: Expansion, row: number, kind: Kind): void {
    switch (kind) {
      case Kind.Whitespace:
        return this.whitespace(at, row);
      case Kind.StartTag:
        return this.startElement(at, row, false);
      case Kind.EndTag:
        return this.endTag(at, row);
      case Kind.Text:
        return this.text(at, row, 'text');
      case Kind.EmptyTag:
        return this.startElement(at, row, true);
      case Kind.CharacterReference:
        return this.text(at, row, 'a character reference');
      case Kind.EntityReference:
        return this.entityReference(at, row);
      case Kind.Cdata:
        this.content(at, row, 'a CDATA section');
        return this.settings.mergeCdata ? this.sink.text(at, row, false) : this.sink.cdata(at, row);
      case Kind.Comment:
        this.content(at, row, 'a comment');
        return this.sink.comment(at, row);
      case Kind.Instruction:
        return this.instruction(at, row);
      case Kind.Declaration:
        return void this.topLevel.declaration(placeOf(at, row), 0, true);
      case Kind.Doctype:
        return this.reporter.at(
          placeOf(at, row),
          'misplaced-doctype',
          'A DOCTYPE can stand only before the root element.',
        );
      case Kind.Error:
        return this.sink.text(at, row, false);
      default:
        // The rest of a misplaced DOCTYPE.
        return undefined;
    }
  }

  /** Returns whether the step has dealt with the token. */
  private follow({ closeBefore, role, problems }: PlannedStep, row: number): boolean {
    const at = this.document;
    for (const problem of problems) this.reporter.report(at.source, problem);
    for (let i = 0; i < closeBefore && this.depth > 0; i++) this.endElement(at, row, true);
    if (role === 'start' || role === 'empty') this.startElement(at, row, role === 'empty');
    else if (role === 'end' && this.depth > 0) this.endElement(at, row, false);
    else if (role === 'text') this.sink.text(at, row, false);
    return role !== undefined;
  }

  private content(at: Expansion, row: number, content: Content): void {
    if (this.depth > 0) this.validator?.content(content, lazyPlace(at, row));
    else if (content === 'a comment' || content === 'a processing instruction') this.topLevel.markup();
    else this.topLevel.text(placeOf(at, row));
  }

  private text(at: Expansion, row: number, content: Content): void {
    if (this.depth === 0 || this.validator) this.content(at, row, content);
    this.sink.text(at, row, false);
  }

  private whitespace(at: Expansion, row: number): void {
    if (this.depth === 0) return this.settings.fragment ? this.sink.text(at, row, false) : undefined;
    if (this.validator) this.content(at, row, 'whitespace');
    const parent = this.openNames[this.depth - 1];
    const ignorable =
      this.dtd !== undefined &&
      (parent.holdsOnlyElements ??= this.dtd.elements.get(parent.text)?.content === 'children');
    if (!ignorable || this.settings.ignorableWhitespace) this.sink.text(at, row, ignorable);
  }

  private instruction(at: Expansion, row: number): void {
    const target = this.names.all[at.tokens.names[row]].text;
    this.content(at, row, 'a processing instruction');
    if (this.namespaces && target.includes(':'))
      this.reporter.at(placeOf(at, row), 'invalid-qualified-name', `${quoted(target)} ${HAS_COLON}`);
    this.sink.instruction(at, row);
  }

  private startElement(at: Expansion, row: number, isEmpty: boolean): void {
    const { depth, reporter } = this;
    const name = this.names.all[at.tokens.names[row]];
    if (depth === 0 && !this.includer) this.topLevel.startRoot(name, placeOf(at, row));
    if (depth >= this.settings.limits.depth) {
      const message = `Elements nest more than ${grouped(depth)} deep here, which is the limit. Parsing stopped.`;
      return reporter.at(placeOf(at, row), 'limit-depth', message);
    }
    this.startTags.check(at, row, name, depth);
    if (reporter.stopped) return;
    if (this.includer) this.offerToIncluder(at, row, name);
    this.validator?.startElement(name.text, this.startTags.forValidation(at, row, name), placeOf(at, row));
    this.openNames[depth] = name;
    this.openOffsets[depth] = at.source.base + at.tokens.starts[row];
    this.depth = depth + 1;
    name.openCount++;
    this.sink.startElement(at, row, name, this.bindings.scope);
    if (isEmpty) this.endElement(at, row, false);
  }

  private endElement(at: Expansion, row: number, implied: boolean): void {
    const depth = --this.depth;
    this.openNames[depth].openCount--;
    if (implied) this.validator?.skipContent();
    this.validator?.endElement(lazyPlace(at, row));
    this.sink.endElement(at, row, implied);
    this.bindings.leave(depth);
    if (this.includer && this.taken.at(-1)?.depth === depth) this.readReplacement(at, implied ? row : row + 1);
  }

  private offerToIncluder(at: Expansion, row: number, name: Name): void {
    const { depth, validator, topLevel } = this;
    if (this.includer!.takes(at, row, name, this.bindings.scope)) {
      this.taken.push({ depth, row, validator });
      this.validator = undefined;
      if (depth === 0) topLevel.markup();
    } else if (depth === 0) topLevel.startRoot(name, this.reporter.references[0] ?? placeOf(at, row));
  }

  /** Reads all of it at once, since the end of the element that it replaces may be one of several that are implied. */
  private readReplacement(at: Expansion, endRow: number): void {
    const { depth, reporter, sink } = this;
    const { row, validator } = this.taken.pop()!;
    const end = at.source.base + at.tokens.starts[endRow];
    const place = { source: at.source, start: this.openOffsets[depth], end };
    const source = this.includer!.replacement(place);
    this.validator = validator;
    if (at.entity) this.hasReplacedInEntity = true;
    else if (!at.parent && this.isWhole) this.replaced.set(row, endRow);
    const tokens = this.tokensOf(source, 0);
    const use = at.use ?? { start: place.start, end };
    const inner: Expansion = { source, tokens, entity: undefined, parent: at, use, depth, next: 0 };
    reporter.references.push(reporter.inFile(place));
    sink.startEntity((this.at = inner));
    this.run(tokens.count);
    while (this.depth > depth && !reporter.stopped) this.endElement(inner, tokens.count, true);
    sink.endEntity(inner);
    reporter.references.pop();
    this.at = at;
  }

  private tokensOf(source: Source, offset: number): TokenTable {
    let tokens = this.entityTokens.get(source);
    if (!tokens) {
      const scanner = new Scanner(source, this.names, { offset, version: this.version });
      scanner.scan(Infinity);
      this.entityTokens.set(source, (tokens = scanner.tokens));
    }
    return tokens;
  }

  /** WFC: Element Type Match. The recovery here needs no look-ahead, so it serves streams too. */
  private endTag(at: Expansion, row: number): void {
    const name = this.names.all[at.tokens.names[row]];
    if (this.depth > at.depth && this.openNames[this.depth - 1] === name) return this.endElement(at, row, false);
    if (!at.parent) this.misnested = true;
    if (at.parent || name.openCount === 0) return reportStrayEndTag(this.reporter, at, row, name);
    while (this.openNames[this.depth - 1] !== name) this.closeUnclosed(at, row, name);
    this.endElement(at, row, false);
  }

  /** `ending` is the element around it that ends at this row. Without one, the document or the entity does. */
  private closeUnclosed(at: Expansion, row: number, ending?: Name): void {
    const open = { name: this.openNames[this.depth - 1], start: this.openOffsets[this.depth - 1] };
    reportUnclosed(this.reporter, at, row, open, ending);
    this.endElement(at, row, true);
  }

  private entityReference(at: Expansion, row: number): void {
    const { text: name, isPredefined } = this.names.all[at.tokens.names[row]];
    if (isPredefined || (this.depth === 0 && !this.settings.fragment)) return this.text(at, row, 'text');
    const place = placeOf(at, row);
    this.content(at, row, 'an entity reference');
    // What is still a reference in included text was not read in its own file. This DTD has no say in it.
    if (at.source.copiedFrom) this.entities.complete = false;
    const entity = at.source.copiedFrom ? undefined : this.entities.find(name, place, false);
    const text = entity && this.entities.enter(entity, place);
    if (!text) {
      this.validator?.skipContent();
      return this.sink.skippedEntity(at, row);
    }
    const { source, offset } = text;
    const tokens = this.tokensOf(source, offset);
    this.at = { source, tokens, entity, parent: at, use: at.use ?? place, depth: this.depth, next: 0 };
    this.sink.startEntity(this.at);
  }

  private leaveEntity(at: Expansion): void {
    while (this.depth > at.depth) this.closeUnclosed(at, at.next);
    this.entities.leave(at.entity!);
    this.sink.endEntity(at);
    this.at = at.parent!;
  }

  finish(): void {
    const { document: at, reporter } = this;
    const { count, starts } = at.tokens;
    this.prolog.finish(at);
    const step = this.plan?.get(count);
    if (step) this.follow(step, count);
    if (this.depth > 0) this.misnested = true;
    while (this.depth > 0) this.closeUnclosed(at, count);
    this.topLevel.finish(at.source.base + starts[count]);
    this.prolog.doctype?.finishDocument();
    const { root } = this.topLevel;
    if (this.settings.validate === true && !this.prolog.doctype && root) {
      reporter.at(
        root.place,
        'missing-dtd',
        'The document has no DOCTYPE, so there is no DTD for it to be valid against.',
      );
    }
  }
}
