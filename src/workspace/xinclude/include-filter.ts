import type { Includer, IncludingParse } from '../../xml/parse/includer.ts';
import type { Scope } from '../../xml/parse/scope.ts';
import { type Expansion, placeOf, type Sink } from '../../xml/parse/sink.ts';
import { attributesOf } from '../../xml/parse/values.ts';
import type { Name } from '../../xml/syntax/names.ts';
import type { Span } from '../../xml/text/edits.ts';
import type { Place, Source } from '../../xml/text/source.ts';
import { quoted } from '../../xml/text/wording.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { isInXIncludeNamespace, requestOf } from './include-element.ts';
import { IncludeTargets, type IncludeTarget } from './include-targets.ts';
import { type IncludedFiles, Unavailable } from './included-files.ts';
import { IncludedText } from './included-text.ts';
import { areAlike, atTopOf, inside, type Surroundings } from './surroundings.ts';

/** An include element between its start and its end. */
interface OpenInclude {
  /** How many elements are open, with itself. */
  readonly depth: number;
  readonly href: string;
  readonly target: IncludeTarget | Unavailable | undefined;
  /** The element without its content, which stays in the document if the include fails. */
  readonly remnant: IncludedText;
  text: IncludedText;
  hasFallback: boolean;
  /** Whether the parser is inside a fallback that is needed. All other content of an include is ignored. */
  isCopying: boolean;
}

const tagOf = (name: Name) => quoted(`<${name.text}>`);

/** Passes one file's content on to a sink, apart from its includes, for which it gives the parser other text to read. */
export class IncludeFilter implements Includer {
  readonly firstUses: ReadonlyMap<string, Span>;
  readonly declaration: Sink['declaration'];
  readonly startDoctype: Sink['startDoctype'];
  readonly dtdItem: Sink['dtdItem'];
  readonly endDoctype: Sink['endDoctype'];
  private readonly targets: IncludeTargets;
  /** Those of the document, and of each open element. */
  private readonly surroundings: Surroundings[];
  private readonly includes: OpenInclude[] = [];
  /** The copies of the document's own elements. In any other included text, all includes have been dealt with. */
  private readonly ownCopies = new WeakSet<Source>();

  /** The latest copy of each included node. Using it again makes a bomb cheap to refuse. */
  private readonly copies = new Map<Tree, Map<number, IncludedText>>();

  constructor(
    private readonly parse: IncludingParse,
    private readonly sink: Sink,
    private readonly files: IncludedFiles,
  ) {
    this.firstUses = files.firstUses;
    this.declaration = sink.declaration.bind(sink);
    this.startDoctype = sink.startDoctype.bind(sink);
    this.dtdItem = sink.dtdItem.bind(sink);
    this.endDoctype = sink.endDoctype.bind(sink);
    this.targets = new IncludeTargets(parse, files);
    this.surroundings = [atTopOf(parse.reporter.document.uri)];
  }

  private get depth(): number {
    return this.surroundings.length - 1;
  }

  /** Where content goes, outside all includes. */
  private get passed(): Sink | undefined {
    return this.includes.length === 0 ? this.sink : undefined;
  }

  /** Where it goes in a fallback that is needed. */
  private get copied(): IncludedText | undefined {
    const include = this.includes.at(-1);
    return include?.isCopying ? include.text : undefined;
  }

  takes(at: Expansion, row: number, name: Name, scope: Scope): boolean {
    const { parse, surroundings } = this;
    surroundings.push(inside(surroundings.at(-1)!, parse, at, row, scope));
    if (!isInXIncludeNamespace(name, scope) || (at.source.copiedFrom && !this.ownCopies.has(at.source))) return false;
    const include = this.includes.at(-1);
    const refuse = (message: string) => parse.reporter.at(placeOf(at, row), 'malformed-include', message);
    if (include?.depth === this.depth - 1) {
      if (name.local !== 'fallback') refuse(`${tagOf(name)} cannot stand directly in an include. Only a fallback can.`);
      else if (include.hasFallback) refuse('An include can have only one fallback.');
      else include.hasFallback = true;
      return false;
    }
    if (include && !include.isCopying) return false;
    if (name.local === 'fallback') refuse(`${tagOf(name)} can stand only directly in an include.`);
    if (name.local === 'include') this.includes.push(this.begin(at, row));
    return name.local === 'include';
  }

  private begin(at: Expansion, row: number): OpenInclude {
    const { parse, depth } = this;
    const { reporter } = parse;
    const [parent, own] = this.surroundings.slice(-2);
    const place = placeOf(at, row);
    const request = requestOf(attributesOf(parse, at, row));
    const [remnant, text] = [new IncludedText(reporter.document, parent), new IncludedText(reporter.document, parent)];
    let target: OpenInclude['target'];
    if (typeof request === 'string') reporter.at(place, 'malformed-include', request);
    else {
      reporter.references.push(reporter.inFile(place));
      target = this.targets.find(request, own.base, place);
      reporter.references.pop();
      reporter.stopped ||= this.files.isStopped;
    }
    if (!target || target instanceof Unavailable || depth === 1) {
      remnant.startElement(parse, at, row, () => own);
      remnant.endElement(at, row);
    }
    const href = typeof request === 'string' ? '' : request.href;
    return { depth, href, target, remnant, text, hasFallback: false, isCopying: false };
  }

  startElement(at: Expansion, row: number, name: Name, scope: Scope): void {
    const include = this.includes.at(-1);
    if (!include) this.sink.startElement(at, row, name, scope);
    else if (include.depth === this.depth - 1)
      include.isCopying =
        include.target instanceof Unavailable && name.local === 'fallback' && isInXIncludeNamespace(name, scope);
    else this.copied?.startElement(this.parse, at, row, () => this.surroundings.at(-1)!);
  }

  endElement(at: Expansion, row: number, implied: boolean): void {
    const include = this.includes.at(-1);
    if (!include) this.sink.endElement(at, row, implied);
    else if (include.depth === this.depth - 1) include.isCopying = false;
    else this.copied?.endElement(at, implied ? row - 1 : row);
    this.surroundings.pop();
  }

  private copyOf(tree: Tree, node: number, blank: IncludedText): IncludedText {
    const copies = this.copies.get(tree) ?? new Map<number, IncludedText>();
    const known = copies.get(node);
    if (known && areAlike(known.parent, blank.parent)) return known;
    blank.subtree(tree, node);
    this.copies.set(tree, copies.set(node, blank));
    return blank;
  }

  /** Completes the include's text, and returns whether it can be used. */
  private fill(include: OpenInclude, place: Place): boolean {
    const { target, href, hasFallback } = include;
    const { reporter, isFragment } = this.parse;
    if (!target) return false;
    if (target instanceof Unavailable) {
      const { reason, unreadUri } = target;
      const subject = href ? quoted(href) : 'A part of this document';
      const details = unreadUri === undefined ? {} : { unreadUri };
      if (!hasFallback) {
        reporter.at(place, 'failed-include', `${subject} cannot be included: ${reason}.`, details);
        return false;
      }
      reporter.at(
        place,
        'include-fallback',
        `${subject} was not included, so its fallback is used: ${reason}.`,
        details,
      );
    } else if ('text' in target) include.text.plainText(target.text);
    else include.text = this.copyOf(target.tree, target.node, include.text);
    const { text } = include;
    if (this.depth > 0 || isFragment || (text.elementCount === 1 && !text.hasText)) return true;
    const gives = text.hasText ? 'text' : text.elementCount === 0 ? 'no element' : `${text.elementCount} elements`;
    reporter.at(place, 'failed-include', `An include that is the root must give one element, but this gives ${gives}.`);
    return false;
  }

  replacement(place: Place): Source {
    const include = this.includes.pop()!;
    const { target } = include;
    const isFilled = this.fill(include, place);
    const source = (isFilled ? include.text : include.remnant).toSource();
    const excess = this.files.spend(source.text.length);
    if (excess) this.parse.reporter.at(place, 'limit-expansion', excess);
    if (isFilled && target && 'isOwn' in target && target.isOwn) {
      this.ownCopies.add(source);
      this.targets.ownChain.push(target.node);
    }
    return source;
  }

  text(at: Expansion, row: number, ignorable: boolean): void {
    this.passed?.text(at, row, ignorable);
    this.copied?.characters(this.parse, at, row);
  }

  cdata(at: Expansion, row: number): void {
    this.passed?.cdata(at, row);
    this.copied?.characters(this.parse, at, row);
  }

  comment(at: Expansion, row: number): void {
    this.passed?.comment(at, row);
    this.copied?.markup(at, row);
  }

  instruction(at: Expansion, row: number): void {
    this.passed?.instruction(at, row);
    this.copied?.markup(at, row);
  }

  skippedEntity(at: Expansion, row: number): void {
    this.passed?.skippedEntity(at, row);
    this.copied?.markup(at, row);
  }

  startEntity(expansion: Expansion): void {
    this.passed?.startEntity(expansion);
  }

  endEntity(expansion: Expansion): void {
    if (this.ownCopies.has(expansion.source)) this.targets.ownChain.pop();
    this.passed?.endEntity(expansion);
  }
}
