import { fix } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Entities } from '../dtd/entities.ts';
import { Cursor } from '../syntax/cursor.ts';
import { checkDeclaredEncoding } from '../syntax/declared-encoding.ts';
import { Kind } from '../syntax/tokens.ts';
import { readXmlDeclaration, type XmlDeclaration } from '../syntax/xml-declaration.ts';
import { insert } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import { DocumentType } from './document-type.ts';
import type { Settings } from './options.ts';
import { type Expansion, placeOf, type Sink } from './sink.ts';
import type { TopLevel } from './top-level.ts';

/** [22] prolog: the byte order mark, the XML declaration and the DOCTYPE. */
export class Prolog {
  declaration: XmlDeclaration | undefined;
  doctype: DocumentType | undefined;
  private inSubset = false;
  /** Where the declaration belongs: after the byte order mark, if there is one. */
  private first = 0;
  private isEncodingChecked = false;

  constructor(
    private readonly settings: Settings,
    private readonly reporter: Reporter,
    private readonly entities: Entities,
    private readonly topLevel: TopLevel,
    private readonly sink: Sink,
  ) {}

  /** Looks at a token outside the root element, and returns whether it was the prolog's. */
  read(at: Expansion, row: number, reportProblems: () => void): boolean {
    const kind = at.tokens.kind(row);
    if (kind === Kind.Bom) this.first = 1;
    else if (kind === Kind.Declaration) this.readDeclaration(at, row, reportProblems);
    else {
      if (kind !== Kind.Whitespace) this.checkEncoding(at);
      if (this.inSubset && (kind === Kind.StartTag || kind === Kind.EmptyTag)) this.closeOpenSubset(at, row);
      if (!this.inSubset && (kind !== Kind.Doctype || this.topLevel.root)) return false;
      reportProblems();
      this.readDoctype(at, row, kind);
    }
    return true;
  }

  private checkEncoding({ source }: Expansion): void {
    if (this.isEncodingChecked) return;
    this.isEncodingChecked = true;
    const problem = checkDeclaredEncoding(source, this.declaration, this.first > 0);
    if (problem) this.reporter.report(source, problem);
  }

  private readDeclaration(at: Expansion, row: number, reportProblems: () => void): void {
    const place = placeOf(at, row);
    reportProblems();
    if (!this.topLevel.declaration(place, this.first, this.inSubset)) return;
    const read = readXmlDeclaration(new Cursor(at.source), at.tokens.starts[row], false);
    const { base } = at.source;
    const encodingSpan = { start: base + read.encodingSpan.start, end: base + read.encodingSpan.end };
    const declaration = (this.declaration = { ...read, end: base + read.end, encodingSpan });
    const { version = '1.0', standalone = false } = declaration;
    this.entities.standalone = standalone;
    if (version !== '1.0' && version !== '1.1') {
      this.reporter.at(
        place,
        'unknown-version',
        `There is no XML version ${quoted(version)}. The document is read as XML 1.0.`,
      );
    }
    this.checkEncoding(at);
    this.sink.declaration(at, row, declaration);
  }

  private readDoctype(at: Expansion, row: number, kind: Kind): void {
    if (kind === Kind.Doctype) {
      this.topLevel.markup();
      if (this.doctype)
        return this.reporter.at(placeOf(at, row), 'misplaced-doctype', 'A document can have only one DOCTYPE.');
      const version = at.source.dialect === '1.1' ? '1.1' : '1.0';
      this.doctype = new DocumentType(at, row, version, this.settings, this.reporter, this.entities, this.sink);
      this.inSubset = at.source.text[at.tokens.starts[row + 1] - 1] === '[';
    } else if (kind === Kind.DoctypeEnd) this.inSubset = false;
    else if (kind !== Kind.Whitespace && kind !== Kind.Error) this.doctype!.read(at, row);
    if (!this.inSubset) this.doctype!.end(at, row);
  }

  /** Ends an internal subset that is still open before the token at `row`. */
  private closeOpenSubset(at: Expansion, row: number): void {
    const fixes = [fix('Add ]>', insert(at.source.base + at.tokens.starts[row], ']>'))];
    this.reporter.at(this.doctype!.dtd.place, 'malformed-dtd', 'The DOCTYPE is never closed with `]>`.', { fixes });
    this.inSubset = false;
    this.doctype!.end(at, row, true);
  }

  finish(at: Expansion): void {
    this.checkEncoding(at);
    if (this.inSubset) this.closeOpenSubset(at, at.tokens.count);
  }
}
