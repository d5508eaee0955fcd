import type { Name } from '../syntax/names.ts';
import { Kind, type TokenTable } from '../syntax/tokens.ts';
import type { Source } from '../text/source.ts';
import type { Tree } from '../tree/tree.ts';

/** A child that is not an element, in the terms of `Habits`. */
export const TEXT = -1;
export const NOT_INDENTED = -1;

/** What can be told of a misnested document for sure: the tags that pair up, and those left over. */
export class TagOutline {
  readonly tokens: TokenTable;
  readonly source: Source;
  /** For each start tag whose end is settled, the row after its element. */
  readonly ends: Int32Array;
  /** The tags that remain when every sound element is taken out. All the blame falls on these. */
  readonly loose: number[] = [];
  private readonly names: readonly Name[];

  constructor(tree: Tree) {
    const tokens = (this.tokens = tree.tokens);
    this.source = tree.source;
    this.names = tree.reading.names.all;
    this.ends = new Int32Array(tokens.count);
    const { loose } = this;
    for (let row = 0; row < tokens.count; row++) {
      const kind = tokens.kind(row);
      if (kind !== Kind.StartTag && kind !== Kind.EndTag) continue;
      const last = loose.at(-1);
      const closes = kind === Kind.EndTag && last !== undefined && this.isStart(last) && this.sameName(last, row);
      // An end tag that the text's end cuts through is part of a larger loss, if more is open.
      const isCut =
        closes &&
        loose.length > 1 &&
        row >= tokens.count - 2 &&
        !this.text(row).endsWith('>') &&
        !this.source.text.slice(this.start(row + 1)).trim();
      if (closes && !isCut) this.ends[loose.pop()!] = row + 1;
      else loose.push(row);
    }
  }

  isStart(row: number): boolean {
    return this.tokens.kind(row) === Kind.StartTag;
  }

  name(row: number): Name {
    return this.names[this.tokens.names[row]];
  }

  sameName(a: number, b: number): boolean {
    return this.tokens.names[a] === this.tokens.names[b];
  }

  start(row: number): number {
    return this.tokens.starts[row];
  }

  text(row: number): string {
    return this.source.text.slice(this.start(row), this.start(row + 1));
  }

  line(row: number): number {
    return this.source.positionAt(this.start(row)).line;
  }

  place(row: number) {
    return { source: this.source, start: this.start(row), end: this.start(row + 1) };
  }

  hasAttributes(row: number): boolean {
    return this.tokens.firstAttributes[row + 1] > this.tokens.firstAttributes[row];
  }

  /** The row of whatever follows the token or, for a start tag, its element. */
  next(row: number): number {
    return this.ends[row] || row + 1;
  }

  /** What a token is as a child: an element's name id, TEXT, or undefined for whitespace, comments and the like. */
  symbol(row: number): number | undefined {
    if (row < 0 || row >= this.tokens.count) return undefined;
    switch (this.tokens.kind(row)) {
      case Kind.StartTag:
      case Kind.EmptyTag:
        return this.tokens.names[row];
      case Kind.Text:
      case Kind.Cdata:
      case Kind.EntityReference:
      case Kind.CharacterReference:
      case Kind.Error:
        return TEXT;
      default:
        return undefined;
    }
  }

  /** The line end and the blanks before a token that starts its line, or else undefined. */
  lineStart(row: number): string | undefined {
    const { text } = this.source;
    const start = this.start(row);
    let at = start;
    while (at > 0 && start - at < 1000 && (text[at - 1] === ' ' || text[at - 1] === '\t')) at--;
    if (at === 0 || (at === 1 && text[0] === '\ufeff'))
      return (/\r\n?|\n/.exec(text.slice(0, 4096))?.[0] ?? '\n') + text.slice(at, start);
    if (text[at - 1] !== '\n' && text[at - 1] !== '\r') return undefined;
    return text.slice(text.startsWith('\r\n', at - 2) ? at - 2 : at - 1, start);
  }

  indent(row: number): number {
    return (
      this.lineStart(row)
        ?.replace(/[\r\n]/g, '')
        .replaceAll('\t', '    ').length ?? NOT_INDENTED
    );
  }

  /** Where the last thing before this row ends, leaving out whitespace. */
  contentEnd(row: number): number {
    const { text } = this.source;
    let at = this.start(row);
    while (at > 0 && ' \t\r\n'.includes(text[at - 1])) at--;
    return at;
  }
}
