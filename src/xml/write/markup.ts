import type { Expansion } from '../parse/sink.ts';
import { characterData } from '../parse/values.ts';
import { Kind } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { encodingLabel, encodingNamed, isWide } from '../text/encodings.ts';
import { escapeAttribute, escapeText } from '../text/escapes.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { mergeAttlists, requoteLiterals } from './dtd-layout.ts';
import { AS_WRITTEN, DROPPED, planLayout, usualLineEnd } from './layout.ts';
import { indentOf, type WriteOptions } from './options.ts';
import { Narrowing, outputEncoding, ownEncoding } from './output-encoding.ts';
import type { Rendering } from './rendering.ts';
import { guardedAfter } from './spelling.ts';
import { changesTags, endsAtOnce, writeStartTag } from './tags.ts';

/** As written, pretty and minified. */
export function* renderMarkup(tree: Tree, node: number, options: WriteOptions): Task<Rendering> {
  const isLaidOut = options.mode === 'pretty' || options.mode === 'minify';
  const layout = isLaidOut ? yield* planLayout(tree, node, options.contentOnly ? -1 : 0) : undefined;
  return new MarkupRendering(tree, node, options, layout);
}

function includeRowsIn({ reading: { replaced } }: Tree, first: number, end: number): Map<number, number> | undefined {
  if (replaced.size === 0) return undefined;
  const rows = new Map<number, number>();
  for (let row = first; row < end; row++)
    if (!rows.has(row)) for (let inner = row; inner < (replaced.get(row) ?? 0); inner++) rows.set(inner, row);
  return rows;
}

/** The document as written, but with the content of each include in its place. */
export function renderAssembled(tree: Tree, encoding?: string): Rendering {
  const entities = tree.reading.hasReplacedInEntity ? 'expand' : undefined;
  return new MarkupRendering(tree, DOCUMENT, { encoding, entities }, undefined, true);
}

/**
 * A piece for each token, between one for the start of the output and one for its end. A token is copied unless an
 * option changes it, so nothing can be lost that the writer does not know about, and broken parts pass through.
 */
class MarkupRendering implements Rendering {
  readonly count: number;
  readonly encoding: string;
  private readonly at: Expansion;
  private readonly first: number;
  private readonly end: number;
  private readonly lineEnd: string;
  private readonly indent: string;
  private readonly newLines: string[] = [];
  private readonly narrowing: Narrowing | undefined;
  private readonly attlists: Map<number, string> | undefined;
  private readonly changesTags: boolean;
  /** Whether tokens are copied whole, whatever their kind. */
  private readonly isPlain: boolean;
  /** The rows of the first and the last thing written, and of the internal subset. */
  private readonly opening: number;
  private readonly trailing: number;
  private readonly subset: Span;
  /** Where includes are written out: for each of their rows, the first row of the outermost. */
  private readonly includeRows: Map<number, number> | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly node: number,
    private readonly options: WriteOptions,
    private readonly layout: Int32Array | undefined,
    expandsIncludes = options.entities === 'expand',
  ) {
    const { nodes } = tree;
    this.at = nodes.context(node).expansion;
    const { tokens } = this.at;
    const isInner = options.contentOnly && node !== DOCUMENT;
    this.first = nodes.token(node) + (isInner ? 1 : 0);
    this.end = Math.max(this.first, nodes.endToken(node) - (isInner && nodes.hasEndTag(node) ? 1 : 0));
    this.count = this.end - this.first + 2;
    this.encoding = node === DOCUMENT || options.encoding ? outputEncoding(tree, options) : 'utf-8';
    this.lineEnd = options.lineEnd ? (options.lineEnd === 'lf' ? '\n' : '\r\n') : usualLineEnd(tree, layout);
    this.indent = indentOf(options);
    this.includeRows = expandsIncludes && !this.at.use ? includeRowsIn(tree, this.first, this.end) : undefined;
    const mayLack = options.encoding !== undefined || expandsIncludes || options.defaultAttributes;
    this.narrowing = mayLack && !this.encoding.startsWith('utf-') ? new Narrowing(this.encoding, options) : undefined;
    const isDtdSound = !tree.verdict.diagnostics.some(
      ({ code }) => code === 'malformed-dtd' || code === 'misplaced-doctype',
    );
    this.attlists =
      options.attlists && isDtdSound
        ? mergeAttlists(
            tree,
            options.attlists === 'aligned',
            this.lineEnd + this.indent.repeat(options.indentDtd ? 2 : 1),
          )
        : undefined;
    this.changesTags = changesTags(options);
    this.isPlain =
      node === DOCUMENT &&
      !expandsIncludes &&
      Object.entries(options).every(
        ([name, value]) => value === undefined || /^(mode|indent|keepBlankLines)$/.test(name),
      );

    const doctype =
      node === DOCUMENT && tree.reading.dtd
        ? [...nodes.children(DOCUMENT)].find((child) => nodes.kind(child) === NodeKind.Doctype)
        : undefined;
    this.subset =
      doctype === undefined ? { start: 0, end: 0 } : { start: nodes.token(doctype) + 1, end: nodes.endToken(doctype) };
    let opening = this.first;
    while (opening < this.end && (tokens.kind(opening) === Kind.Bom || this.isRemoved(opening))) opening++;
    this.opening = opening;
    const endsInSpace = node === DOCUMENT && this.end > 0 && tokens.kind(this.end - 1) === Kind.Whitespace;
    const isOutside = endsInSpace && (!tree.parser.settings.fragment || layout?.[this.end - 1] === DROPPED);
    this.trailing =
      isOutside && (layout?.[this.end - 1] === DROPPED || options.finalNewline === false) ? this.end - 1 : this.end;
  }

  private rowOf(index: number): number {
    return this.first + index - 1;
  }

  origin(index: number): Span {
    const { starts } = this.at.tokens;
    const row = Math.min(Math.max(this.rowOf(index), this.first), this.end);
    const isToken = index > 0 && index < this.count - 1;
    return this.at.use ?? { start: starts[row], end: starts[isToken ? row + 1 : row] };
  }

  kind(index: number): Kind {
    if (index === 0 || index === this.count - 1) return Kind.Declaration;
    const kind = this.at.tokens.kind(this.rowOf(index));
    return this.isRewrittenAsText(this.at, this.rowOf(index)) ? Kind.Text : kind;
  }

  piece(index: number): string {
    if (index === 0) return this.head();
    if (index === this.count - 1) return this.tail();
    const { at } = this;
    const row = this.rowOf(index);
    if (row >= this.trailing || this.isRemoved(row)) return '';
    const lineBreak = row > this.opening ? this.breakBefore(row) : '';
    if (this.isPlain) return lineBreak + at.source.text.slice(at.tokens.starts[row], at.tokens.starts[row + 1]);
    const text = this.token(at, row);
    return lineBreak + (this.options.lineEnd ? text.replace(/\r\n?|\n/g, this.lineEnd) : text);
  }

  /** Where tokens are copied whole, the source is cut only at the whitespace that changes. */
  stretch(from: number, to: number): string {
    const { layout } = this;
    const { starts } = this.at.tokens;
    const { text } = this.at.source;
    const first = Math.max(this.rowOf(from), this.opening + 1);
    const end = this.isPlain && layout ? Math.min(this.rowOf(to), this.trailing) : first;
    let made = '';
    let index = from;
    if (first < end) {
      while (this.rowOf(index) < first) made += this.piece(index++);
      let copied = starts[first];
      let kept = copied;
      for (let row = first; row < end; row++) {
        if (layout![row] === DROPPED) continue;
        const lineBreak = layout![row] === AS_WRITTEN ? '' : this.breakBefore(row);
        if (starts[row] - kept !== lineBreak.length || (lineBreak && text.slice(kept, starts[row]) !== lineBreak)) {
          made += text.slice(copied, kept) + lineBreak;
          copied = starts[row];
        }
        kept = starts[row + 1];
      }
      made += text.slice(copied, kept);
      index += end - first;
    }
    while (index < to) made += this.piece(index++);
    return made;
  }

  private newLine(depth: number): string {
    if (depth > 100) return this.lineEnd + this.indent.repeat(depth);
    return (this.newLines[depth] ??= this.lineEnd + this.indent.repeat(depth));
  }

  private isInSubset(row: number): boolean {
    return row >= this.subset.start && row < this.subset.end;
  }

  private breakBefore(row: number): string {
    if (this.options.indentDtd && this.isInSubset(row)) return this.newLine(row === this.subset.end - 1 ? 0 : 1);
    const planned = this.options.mode === 'pretty' && !this.at.use ? this.layout![row] : AS_WRITTEN;
    if (planned <= 0) return '';
    return (this.options.keepBlankLines && this.followsBlankLine(row) ? this.lineEnd : '') + this.newLine(planned - 1);
  }

  /** Whether an empty line sets this row apart from a sibling before it. */
  private followsBlankLine(row: number): boolean {
    const { source, tokens } = this.at;
    if (this.layout![row - 1] !== DROPPED || tokens.kind(row) === Kind.EndTag || tokens.kind(row - 2) === Kind.StartTag)
      return false;
    return (source.text.slice(tokens.starts[row - 1], tokens.starts[row]).match(/\r\n?|\n/g)?.length ?? 0) > 1;
  }

  private isRemoved(row: number): boolean {
    const { options, at } = this;
    if (!at.use && this.layout?.[row] === DROPPED) return true;
    if (this.isPlain) return false;
    if (this.includeRows?.has(row)) return this.includeRows.get(row) !== row;
    const kind = at.tokens.kind(row);
    if (kind === Kind.Comment) return options.comments === false && !at.tokens.isTroubled(row);
    if (kind === Kind.Declaration) return options.declaration === false;
    if (kind === Kind.MarkupDeclaration) return this.attlists?.get(row) === '';
    if (kind === Kind.EndTag) return !!options.emptyElements && row > this.first && endsAtOnce(at, row - 1);
    if (kind !== Kind.Whitespace) return false;
    if (this.isInSubset(row)) return !!options.indentDtd || this.attlists?.get(row + 1) === '';
    return (
      options.declaration === false &&
      row > 0 &&
      at.tokens.kind(row - 1) === Kind.Declaration &&
      !this.tree.parser.settings.fragment
    );
  }

  /** The declaration's name for the output encoding, if the source's would be wrong. */
  private get newEncoding(): string | undefined {
    const { options, encoding } = this;
    if (options.encoding === undefined && (this.tree.reading.prolog.declaration || encoding.startsWith('utf-')))
      return undefined;
    return encodingLabel(encodingNamed(options.encoding ?? encoding)!);
  }

  private head(): string {
    const { options, encoding, tree } = this;
    if (this.node !== DOCUMENT) return '';
    const hasBom = tree.tokens.count > 0 && tree.tokens.kind(0) === Kind.Bom;
    const bom = hasBom ? !this.isBomDropped : options.encoding !== undefined && isWide(encoding);
    const isNeeded =
      options.declaration ?? (options.encoding !== undefined && !/^(utf-8|utf-16|us-ascii)/.test(encoding));
    if (!isNeeded || tree.reading.prolog.declaration) return bom && !hasBom ? '\ufeff' : '';
    const quote = options.declarationQuote ?? '"';
    const name = this.newEncoding ?? (encoding === 'utf-8' ? 'UTF-8' : encodingLabel(encoding.replace(/[lb]e$/, '')));
    const lineEnd = options.mode === 'minify' || tree.parser.settings.fragment ? '' : this.lineEnd;
    return `${bom ? '\ufeff' : ''}<?xml version=${quote}1.0${quote} encoding=${quote}${name}${quote}?>${lineEnd}`;
  }

  private get isBomDropped(): boolean {
    return (
      this.encoding !== ownEncoding(this.tree) &&
      !isWide(this.encoding) &&
      (this.encoding !== 'utf-8' || isWide(ownEncoding(this.tree)))
    );
  }

  private tail(): string {
    const { text } = this.at.source;
    const { starts } = this.at.tokens;
    const endsLine = (row: number) => /[\r\n]/.test(text[starts[row] - 1] ?? '');
    const written = this.trailing < this.end ? /\r\n?|\n/.exec(text.slice(starts[this.trailing]))?.[0] : undefined;
    if (!(this.options.finalNewline ?? written) || (this.trailing === this.end && endsLine(this.end))) return '';
    return this.options.mode === 'minify' && !this.options.lineEnd ? (written ?? this.lineEnd) : this.lineEnd;
  }

  private isRewrittenAsText({ tokens }: Expansion, row: number): boolean {
    const kind = tokens.kind(row);
    if (tokens.isTroubled(row)) return false;
    return (
      (kind === Kind.Cdata && this.options.cdata === 'escape') ||
      (kind === Kind.EntityReference && this.options.entities === 'expand')
    );
  }

  /** Whether text on the two sides of this row can come to touch. */
  private isJoint(at: Expansion, row: number): boolean {
    if (row < 0 || row >= at.tokens.count) return !!at.parent;
    if (!at.use && this.includeRows?.has(row)) return true;
    return this.isRewrittenAsText(at, row) || (this.options.comments === false && at.tokens.kind(row) === Kind.Comment);
  }

  private token(at: Expansion, row: number): string {
    const kind = at.tokens.kind(row);
    if (!at.use && this.includeRows?.has(row)) return this.expansionOf(row) ?? '';
    if (kind === Kind.EntityReference && this.options.entities === 'expand' && at === this.tree.reading.document) {
      const expanded = this.expansionOf(row);
      if (expanded !== undefined) return expanded;
    }
    const text = this.rewritten(at, row, kind);
    return (
      this.narrowing?.fit(text, kind, () => this.tree.source.positionAt(at.use?.start ?? at.tokens.starts[row]).line) ??
      text
    );
  }

  private rewritten(at: Expansion, row: number, kind: Kind): string {
    const { options, tree } = this;
    const text = at.source.text.slice(at.tokens.starts[row], at.tokens.starts[row + 1]);
    if (at.tokens.isTroubled(row)) return text;
    switch (kind) {
      case Kind.Bom:
        return this.isBomDropped || this.head() ? '' : text;
      case Kind.Declaration:
        return this.declaration(text);
      case Kind.Doctype:
      case Kind.MarkupDeclaration: {
        const merged = this.attlists?.get(row) ?? text;
        return options.dtdQuote ? requoteLiterals(merged, options.dtdQuote) : merged;
      }
      case Kind.StartTag:
      case Kind.EmptyTag:
        return this.startTag(at, row) ?? text;
      case Kind.Cdata:
        // Whitespace that a CDATA section held is data, and as a reference it stays data.
        return options.cdata === 'escape'
          ? escapeText(characterData(tree.reading, at, row)).replace(
              /^[ \t\n](?=[ \t\n]*$)/,
              (space) => `&#${space.charCodeAt(0)};`,
            )
          : text;
      case Kind.Text:
      case Kind.Whitespace: {
        if (at.entity) return escapeText(characterData(tree.reading, at, row));
        // A piece is made alone, so it does not know the text that it comes to touch, and assumes the worst.
        const guarded = this.isJoint(at, row - 1) ? guardedAfter(']]', text) : text;
        return this.isJoint(at, row + 1) && guarded.endsWith('\r') ? guarded.replace(/\r\n?/g, '\n') : guarded;
      }
      default:
        return text;
    }
  }

  private declaration(written: string): string {
    const { newEncoding } = this;
    const { declarationQuote } = this.options;
    let text = written;
    if (newEncoding && /\sencoding/.test(text)) text = text.replace(/(\sencoding\s*=\s*.)[^"']*/, `$1${newEncoding}`);
    else if (newEncoding) text = text.replace(/version\s*=\s*(["'])[^"']*["']/, `$& encoding=$1${newEncoding}$1`);
    return declarationQuote ? text.replace(/["']/g, declarationQuote) : text;
  }

  private startTag(at: Expansion, row: number): string | undefined {
    const { options, tree } = this;
    const inherited = this.inheritedDeclarations(at, row);
    if (!this.changesTags && inherited.length === 0 && !at.entity) return undefined;
    const planned = options.mode === 'pretty' && !at.use ? this.layout![row] || (row === this.opening ? 1 : 0) : 0;
    const margin =
      planned > 0 && options.wrapAttributes !== undefined
        ? {
            width: options.wrapAttributes - this.indent.replaceAll('\t', '    ').length * (planned - 1),
            newLine: this.newLine(planned),
          }
        : undefined;
    return writeStartTag(tree, at, row, options, margin, inherited);
  }

  /** An element that is written without its ancestors declares the namespaces that it had from them. */
  private inheritedDeclarations(at: Expansion, row: number): string[] {
    const { tree, node, options } = this;
    if (node === DOCUMENT || at !== this.at) return [];
    const element = options.contentOnly ? tree.nodeAt(at.tokens.starts[row]) : node;
    if (options.contentOnly ? tree.nodes.parent(element) !== node : row !== this.first) return [];
    const own = new Set(
      tree
        .attributes(element)
        .map(({ name, field }) => (field >= 0 || options.defaultAttributes ? name.declares : undefined)),
    );
    const quote = options.quote ?? '"';
    return Array.from(tree.nodes.context(element).scope.bindings())
      .filter(([prefix]) => !own.has(prefix))
      .map(([prefix, uri]) => `xmlns${prefix && ':'}${prefix}=${quote}${escapeAttribute(uri, quote)}${quote}`);
  }

  /** What the entity reference or the include at this row stands for, or undefined if it was not expanded. */
  private expansionOf(row: number): string | undefined {
    const { tree } = this;
    const { nodes } = tree;
    const start = tree.tokens.starts[row];
    let node = tree.nodeAt(start);
    if (!nodes.context(node).expansion.use)
      return nodes.kind(node) === NodeKind.Element || node === DOCUMENT ? '' : undefined;
    let text = '';
    const open: number[] = [];
    const closeUpTo = (next: number) => {
      while (open.length > 0 && nodes.after(open.at(-1)!) <= next) text += `</${tree.name(open.pop()!).text}>`;
    };
    for (; node < nodes.count && nodes.context(node).expansion.use?.start === start; node++) {
      closeUpTo(node);
      const at = nodes.context(node).expansion;
      const first = nodes.token(node);
      const isElement = nodes.kind(node) === NodeKind.Element;
      if (nodes.kind(node) === NodeKind.Comment && this.options.comments === false) continue;
      for (let inner = first; inner < (isElement ? first + 1 : nodes.endToken(node)); inner++)
        text += this.token(at, inner);
      if (
        isElement &&
        at.tokens.kind(first) === Kind.StartTag &&
        !(this.options.emptyElements && endsAtOnce(at, first))
      )
        open.push(node);
    }
    closeUpTo(Infinity);
    return text;
  }
}
