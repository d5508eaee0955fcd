import type { Dtd, DtdItem } from '../dtd/declarations.ts';
import type { Name } from '../syntax/names.ts';
import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE, Kind } from '../syntax/tokens.ts';
import type { XmlDeclaration } from '../syntax/xml-declaration.ts';
import type { Span } from '../text/edits.ts';
import type { Scope } from './scope.ts';
import type { Expansion, ParseContext, Sink } from './sink.ts';

/** How much of an element must be seen. */
export enum Need {
  Nothing,
  Tags,
  Whole,
}

/** What must be seen of a document. */
export interface Interest {
  /** By local name. */
  readonly elements: ReadonlyMap<string, Need>;
  /** The tags of every element that has an attribute with one of these local names. */
  readonly attributes: ReadonlySet<string>;
  /** Whether the ancestors of what is seen must be seen too. Those that declare a namespace always are. */
  readonly needsAncestors: boolean;
  /** Whether the text next to a tag that is seen must be seen too. */
  readonly needsAdjacentText: boolean;
  /** Whether the rest must be told of at all. */
  readonly needsStretches: boolean;
}

export interface StretchSink extends Sink {
  readonly reading: ParseContext;
  /** The tokens from `first` up to `end`: with nothing of interest in them. Where ancestors are needed, they are whole siblings. */
  stretch(at: Expansion, first: number, end: number): void;
}

interface OpenElement {
  row: number;
  name: Name;
  scope: Scope;
  isPassedOn: boolean;
}

const isText = (kind: Kind) =>
  kind <= Kind.Whitespace || kind === Kind.EntityReference || kind === Kind.CharacterReference || kind === Kind.Cdata;

/**
 * Passes on what is of interest, and the rest as stretches. Comments, processing instructions,
 * entities and all that is at the top level are always passed on.
 */
export class SkippingSink implements Sink {
  /** By the id of a name, once it has been looked up. */
  private readonly needs: (Need | undefined)[] = [];
  private depth = 0;
  /** How many elements and entities are open since the outermost that is passed on whole. */
  private whole = 0;
  /** By depth. An entry is used again for the next element at that depth. */
  private readonly open: OpenElement[] = [];
  /** The open elements from this depth on have not been passed on, and still may be. */
  private waitingFrom = 0;
  /** The tokens that have been kept back. */
  private skipped: Expansion | undefined;
  private first = 0;
  private end = 0;

  constructor(
    private readonly sink: StretchSink,
    private readonly interest: Interest,
  ) {}

  private skip(at: Expansion, row: number): void {
    if (this.skipped === undefined) {
      this.skipped = at;
      this.first = row;
    }
    this.end = row + 1;
  }

  /** Passes on all that has been kept back. It must be called before a stream's window moves. */
  flush(): void {
    const { skipped: at, open, depth, waitingFrom } = this;
    if (at === undefined) return;
    let { first } = this;
    this.skipped = undefined;
    this.waitingFrom = depth;
    for (let level = waitingFrom; level < depth; level++) {
      const element = open[level];
      const { row, name, scope } = element;
      if (!this.interest.needsAncestors && scope === open[level - 1].scope) continue;
      this.passStretch(at, first, row);
      this.sink.startElement(at, row, name, scope);
      element.isPassedOn = true;
      first = row + 1;
    }
    this.passStretch(at, first, this.end);
  }

  private passStretch(at: Expansion, from: number, to: number): void {
    if (!this.interest.needsStretches) return;
    let first = from;
    let end = to;
    if (this.interest.needsAdjacentText) {
      while (first < to && isText(at.tokens.kind(first))) this.passText(at, first++);
      while (end > first && isText(at.tokens.kind(end - 1))) end--;
    }
    if (first < end) this.sink.stretch(at, first, end);
    while (end < to) this.passText(at, end++);
  }

  private passText(at: Expansion, row: number): void {
    if (at.tokens.kind(row) === Kind.Cdata) this.sink.cdata(at, row);
    else this.sink.text(at, row, false);
  }

  private needOf({ id, local, text }: Name): Need {
    const { needs, interest } = this;
    while (needs.length <= id) needs.push(undefined);
    if (needs[id] !== undefined) return needs[id];
    const hasDefaults =
      interest.attributes.size > 0 && this.sink.reading.dtd?.attributeLists.get(text)?.defaulted.length;
    return (needs[id] = interest.elements.get(local) ?? (hasDefaults ? Need.Tags : Need.Nothing));
  }

  private hasWantedAttribute({ tokens }: Expansion, row: number): boolean {
    const { attributes } = this.interest;
    if (attributes.size === 0) return false;
    const { all } = this.sink.reading.names;
    for (let field = tokens.firstAttributes[row]; field < tokens.firstAttributes[row + 1]; field += ATTRIBUTE_SIZE)
      if (attributes.has(all[tokens.attributes[field + ATTRIBUTE_NAME]].local)) return true;
    return false;
  }

  startElement(at: Expansion, row: number, name: Name, scope: Scope): void {
    const need = this.whole > 0 ? Need.Whole : this.needOf(name);
    const isPassedOn = need !== Need.Nothing || this.depth === 0 || this.hasWantedAttribute(at, row);
    if (isPassedOn) this.flush();
    const element = (this.open[this.depth++] ??= { row, name, scope, isPassedOn });
    element.row = row;
    element.name = name;
    element.scope = scope;
    element.isPassedOn = isPassedOn;
    if (!isPassedOn) return this.skip(at, row);
    this.waitingFrom = this.depth;
    if (need === Need.Whole) this.whole++;
    this.sink.startElement(at, row, name, scope);
  }

  endElement(at: Expansion, row: number, implied: boolean): void {
    const { isPassedOn } = this.open[--this.depth];
    this.waitingFrom = Math.min(this.waitingFrom, this.depth);
    if (!isPassedOn) return this.skip(at, row);
    this.flush();
    if (this.whole > 0) this.whole--;
    this.sink.endElement(at, row, implied);
  }

  text(at: Expansion, row: number, ignorable: boolean): void {
    if (this.whole > 0 || this.depth === 0) this.sink.text(at, row, ignorable);
    else this.skip(at, row);
  }

  cdata(at: Expansion, row: number): void {
    if (this.whole > 0 || this.depth === 0) this.sink.cdata(at, row);
    else this.skip(at, row);
  }

  comment(at: Expansion, row: number): void {
    this.flush();
    this.sink.comment(at, row);
  }

  instruction(at: Expansion, row: number): void {
    this.flush();
    this.sink.instruction(at, row);
  }

  startEntity(expansion: Expansion): void {
    this.flush();
    this.whole++;
    this.sink.startEntity(expansion);
  }

  endEntity(expansion: Expansion): void {
    this.whole--;
    this.sink.endEntity(expansion);
  }

  skippedEntity(at: Expansion, row: number): void {
    this.flush();
    this.sink.skippedEntity(at, row);
  }

  declaration(at: Expansion, row: number, declaration: XmlDeclaration): void {
    this.sink.declaration(at, row, declaration);
  }

  startDoctype(at: Expansion, row: number, dtd: Dtd): void {
    this.sink.startDoctype(at, row, dtd);
  }

  dtdItem(at: Expansion, row: number, item: DtdItem, span: Span): void {
    this.sink.dtdItem(at, row, item, span);
  }

  endDoctype(at: Expansion, row: number, implied: boolean): void {
    this.sink.endDoctype(at, row, implied);
  }
}
