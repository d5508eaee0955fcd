import type { DtdItem } from '../dtd/declarations.ts';
import type { Driver } from '../parse/driver.ts';
import type { RecoveryHints } from '../parse/nesting-plan.ts';
import { type ParseOptions, type Settings, settingsFrom } from '../parse/options.ts';
import { Parser, type Verdict } from '../parse/parser.ts';
import {
  attributesOf,
  characterData,
  type ExpandedName,
  expandName,
  type TagAttribute,
  tokenText,
} from '../parse/values.ts';
import type { Name } from '../syntax/names.ts';
import { instructionParts, sectionBody } from '../syntax/sections.ts';
import type { TokenTable } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { lastAtMost } from '../text/lines.ts';
import { type Place, Source } from '../text/source.ts';
import { TreeBuilder } from './builder.ts';
import { DOCUMENT, NodeKind, type NodeTable } from './node-table.ts';

/** Work that pauses often, so that its caller can do it in slices or drop it. It may yield how much of it is done, from 0 to 1. */
export type Task<Result> = Generator<number | void, Result, void>;

export function complete<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** A text, and the encoding of the bytes that it was decoded from, if it was. */
export interface Input {
  readonly text: string;
  readonly encoding?: string | undefined;
}

export function sourceOf({ text, encoding }: Input, options: ParseOptions): Source {
  const source = new Source(text, settingsFrom(options).uri);
  source.encoding = encoding;
  return source;
}

/** A later pass is given the first one's source, so that the places which that found are its own. */
export function* buildTree(input: Input, options: ParseOptions, recoveryHints: RecoveryHints = {}): Task<Tree> {
  const builder = new TreeBuilder(input.text.length);
  const parser = new Parser(options, builder, {
    whole: input instanceof Source ? input : sourceOf(input, options),
    ...recoveryHints,
  });
  builder.begin(parser.driver.document);
  while (parser.step()) yield parser.scanner.at / input.text.length;
  // The tokens cover the text even when a limit has stopped the driver.
  while (parser.scanner.scan(4096)) {
    parser.scanner.tokens.problems.clear();
    yield;
  }
  builder.finish();
  builder.nodes.trim();
  parser.scanner.tokens.trim();
  return new Tree(parser, builder.nodes, builder.elementCount, recoveryHints);
}

/** A parsed document: its tokens, its nodes, its verdict, and what each node stands for. */
export class Tree {
  readonly source: Source;
  readonly tokens: TokenTable;
  readonly reading: Driver;
  verdict: Verdict;
  /** With those that the verdict has no room for. */
  errorCount: number;

  constructor(
    readonly parser: Parser,
    readonly nodes: NodeTable,
    readonly elementCount: number,
    readonly recoveryHints: RecoveryHints,
  ) {
    this.source = parser.source;
    this.tokens = parser.scanner.tokens;
    this.reading = parser.driver;
    this.verdict = parser.verdict();
    this.errorCount = parser.reporter.errorCount;
  }

  /** The options that it was parsed with. */
  get settings(): Settings {
    return this.parser.settings;
  }

  /** Whether any include has been replaced by what it stands for. */
  get hasInclusions(): boolean {
    return this.reading.replaced.size > 0 || this.reading.hasReplacedInEntity;
  }

  /** For a node that an include brought in: where it is written, or for an element its start tag. */
  includedFrom(node: number): Place | undefined {
    const { source, tokens } = this.nodes.context(node).expansion;
    const row = this.nodes.token(node);
    return source.copiedFrom?.({ start: tokens.starts[row], end: tokens.starts[row + 1] });
  }

  /** Where in the document a node is written or, for one from an entity, referred to. */
  span(node: number): Span {
    const { nodes, tokens } = this;
    return (
      nodes.context(node).expansion.use ?? {
        start: tokens.starts[nodes.token(node)],
        end: tokens.starts[nodes.endToken(node)],
      }
    );
  }

  /** An element's start tag, or the whole of any other node. */
  firstSpan(node: number): Span {
    const { nodes } = this;
    const { start, end } = this.span(node);
    if (node === DOCUMENT) return { start, end: start };
    const isTag = nodes.kind(node) === NodeKind.Element && !nodes.context(node).expansion.use;
    return { start, end: isTag ? this.tokens.starts[nodes.token(node) + 1] : end };
  }

  /** Where an attribute is written. Undefined for a default, and for one that an entity brought in. */
  attributeSpan(element: number, field: number): Span | undefined {
    if (field < 0 || this.nodes.context(element).expansion.use) return undefined;
    return this.tokens.attributeSpan(field);
  }

  /** An element's end tag or empty tag. It is empty where the end tag is missing. */
  endTagSpan(element: number): Span {
    const { nodes } = this;
    const span = this.span(element);
    if (
      nodes.context(element).expansion.use ||
      (element !== DOCUMENT && nodes.endToken(element) === nodes.token(element) + 1)
    )
      return span;
    return {
      start: nodes.hasEndTag(element) ? this.tokens.starts[nodes.endToken(element) - 1] : span.end,
      end: span.end,
    };
  }

  holdsLineBreak(node: number): boolean {
    const { source, tokens } = this.nodes.context(node).expansion;
    for (
      let at = tokens.starts[this.nodes.token(node)], end = tokens.starts[this.nodes.endToken(node)];
      at < end;
      at++
    ) {
      const code = source.text.charCodeAt(at);
      if (code !== 0x20 && code !== 0x09) return true;
    }
    return false;
  }

  /** The node as written, in the document or in its entity. */
  raw(node: number): string {
    const { source, tokens } = this.nodes.context(node).expansion;
    return source.text.slice(tokens.starts[this.nodes.token(node)], tokens.starts[this.nodes.endToken(node)]);
  }

  /** The name of an element, the target of a processing instruction, or the name in a reference. */
  name(node: number): Name {
    return this.reading.names.all[this.nodes.context(node).expansion.tokens.names[this.nodes.token(node)]];
  }

  expandedName(element: number, attribute?: Name): ExpandedName {
    return expandName(this.reading, attribute ?? this.name(element), this.nodes.context(element).scope, !!attribute);
  }

  attributes(element: number): TagAttribute[] {
    return attributesOf(this.reading, this.nodes.context(element).expansion, this.nodes.token(element));
  }

  dtdItem(node: number): DtdItem {
    return this.reading.dtd!.items[node - this.nodes.parent(node) - 1];
  }

  isCharacterData(node: number): boolean {
    const kind = this.nodes.kind(node);
    return kind === NodeKind.Text || kind === NodeKind.Whitespace || kind === NodeKind.Cdata;
  }

  /** XPath's string-value. The work stops soon after `limit` characters. */
  value(node: number, limit = Infinity): string {
    const { nodes } = this;
    const kind = nodes.kind(node);
    if (kind === NodeKind.Comment || kind === NodeKind.Instruction) {
      const written = tokenText(nodes.context(node).expansion, nodes.token(node));
      return kind === NodeKind.Comment ? sectionBody(written, 4, '-->') : instructionParts(written).data;
    }
    let value = '';
    for (let inner = node, end = nodes.after(node); inner < end && value.length <= limit; inner++) {
      if (!this.isCharacterData(inner)) continue;
      const { expansion } = nodes.context(inner);
      for (let row = nodes.token(inner); row < nodes.endToken(inner) && value.length <= limit; row++) {
        value += characterData(this.reading, expansion, row);
      }
    }
    return value;
  }

  /** The innermost node that holds this offset. Of the nodes from one entity reference, that is the first. */
  nodeAt(offset: number): number {
    const { nodes } = this;
    const lastFrom = (target: number) => lastAtMost(nodes.count - 1, target, (index) => this.span(index + 1).start) + 1;
    let node = lastFrom(offset);
    while (node > DOCUMENT && this.span(node).end <= offset) node = nodes.parent(node);
    if (nodes.context(node).expansion.use) return lastFrom(this.span(node).start - 1) + 1;
    // Declarations from another file stand at the token that brought them in, but are not written there.
    const isElsewhere = nodes.kind(node) === NodeKind.DtdItem && this.dtdItem(node).place.source !== this.source;
    return isElsewhere ? nodes.parent(node) : node;
  }
}
