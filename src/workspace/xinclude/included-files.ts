import { callResolve, type Resolve } from '../../xml/dtd/external-files.ts';
import type { IncludingParse } from '../../xml/parse/includer.ts';
import type { ParseOptions } from '../../xml/parse/options.ts';
import { analyse } from '../../xml/repair/analyse.ts';
import { codePointLabel, isReferable } from '../../xml/text/characters.ts';
import { decode, isBadByte } from '../../xml/text/decode.ts';
import type { Span } from '../../xml/text/edits.ts';
import { detectEncoding, encodingLabel, encodingNamed } from '../../xml/text/encodings.ts';
import { type Place, Source } from '../../xml/text/source.ts';
import { grouped, quoted } from '../../xml/text/wording.ts';
import { inputOf } from '../../xml/tree/input.ts';
import { complete } from '../../xml/tree/tree.ts';
import { fileNameIn } from '../paths.ts';
import type { TextOrBytes } from '../resolver.ts';
import { PointerTargets } from './xpointer.ts';

/** §4.4: a resource error, which a fallback can make up for. */
export class Unavailable {
  constructor(
    /** A clause. */
    readonly reason: string,
    readonly unreadUri?: string,
  ) {}
}

/** Following an include takes about as long as reading this many characters, even if it adds none. */
const COST_OF_AN_INCLUDE = 200;

/**
 * The files that one document includes, directly or not. Each is read and parsed once, and its errors go straight to
 * that document. A result is undefined where an error has been reported.
 */
export class IncludedFiles {
  /** The URIs of the files that are being parsed, outermost first. */
  readonly chain: string[];
  readonly firstUses = new Map<string, Span>();
  private readonly contents = new Map<string, TextOrBytes | Unavailable>();
  private readonly documents = new Map<string, PointerTargets | undefined>();
  private readonly texts = new Map<string, Place | undefined>();

  constructor(
    private readonly top: IncludingParse,
    /** How each file is parsed. */
    readonly options: ParseOptions,
    private readonly resolve: Resolve | undefined,
  ) {
    this.chain = [top.reporter.document.uri];
  }

  get isStopped(): boolean {
    return this.top.reporter.stopped;
  }

  /** All files draw on the document's allowance. Returns a message if that is used up. */
  spend(characters: number): string | undefined {
    const { budget } = this.top.entities;
    budget.spent += characters + COST_OF_AN_INCLUDE;
    if (budget.spent <= budget.allowance) return undefined;
    return `Includes have added more than ${grouped(budget.allowance)} characters to files of ${grouped(budget.input)}, as an include bomb does. Parsing stopped here.`;
  }

  private read(uri: string): TextOrBytes | Unavailable {
    let content = this.contents.get(uri);
    if (content !== undefined) return content;
    try {
      content = this.resolve && callResolve(this.resolve, uri, undefined, this.chain.at(-1));
      const reason = uri.startsWith('file:') ? 'there is no such file' : 'nothing is fetched from the network';
      content ??= new Unavailable(reason, uri);
    } catch (error) {
      content = new Unavailable(error instanceof Error ? error.message : String(error), uri);
    }
    if (!(content instanceof Unavailable)) this.top.entities.budget.input += content.length;
    this.contents.set(uri, content);
    return content;
  }

  private noteUse(uri: string): void {
    if (!this.firstUses.has(uri)) this.firstUses.set(uri, this.top.reporter.references[0]);
  }

  /** §4.2. The file's own includes are followed first, so a pointer can reach into them. */
  xml(uri: string): PointerTargets | Unavailable | undefined {
    if (this.documents.has(uri)) return this.documents.get(uri);
    const content = this.read(uri);
    if (content instanceof Unavailable) return content;
    const { reporter, entities } = this.top;
    const input = inputOf(content);
    this.noteUse(uri);
    this.chain.push(uri);
    const tree = complete(analyse(input, { ...this.options, uri }));
    this.chain.pop();
    const { budget } = tree.reading.entities;
    entities.budget.input += budget.input - input.text.length;
    entities.budget.spent += budget.spent;
    // A limit ends the report, so it goes last.
    const isLimit = ({ code }: { code: string }) => Number(code.startsWith('limit'));
    for (const each of tree.verdict.diagnostics.toSorted((a, b) => isLimit(a) - isLimit(b))) reporter.adopt(each, uri);
    const targets = tree.verdict.wellFormed === false || this.isStopped ? undefined : new PointerTargets(tree);
    this.documents.set(uri, targets);
    return targets;
  }

  /** §4.3. `label` is the include's `encoding`, which does not matter for a file that is text already. */
  text(uri: string, label: string | undefined): Place | Unavailable | undefined {
    const key = `${label} ${uri}`;
    if (this.texts.has(key)) return this.texts.get(key);
    const named = label === undefined ? undefined : encodingNamed(label);
    if (label !== undefined && !named)
      return new Unavailable(`${quoted(label)} is not an encoding that Xylem can read`);
    const content = this.read(uri);
    if (content instanceof Unavailable) return content;
    this.noteUse(uri);
    const encoding = typeof content === 'string' ? undefined : textEncoding(content, named);
    const source = new Source(typeof content === 'string' ? content : decode(content, encoding!), uri);
    // Where the name gives the order of the bytes, a U+FEFF at the start is a character.
    const start = source.text.startsWith('\ufeff') && !/^utf-\d+[lb]e$/.test(named ?? '') ? 1 : 0;
    const place = this.hasOnlyXmlCharacters(source, encoding) ? { source, start, end: source.text.length } : undefined;
    this.texts.set(key, place);
    return place;
  }

  private hasOnlyXmlCharacters(source: Source, encoding: string | undefined): boolean {
    for (const { 0: character, index } of source.text.matchAll(
      /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    )) {
      const code = character.charCodeAt(0);
      if (isReferable(code, this.top.version)) continue;
      const name = quoted(fileNameIn(source.uri));
      const message = isBadByte(code)
        ? `${name} has bytes that are not ${encodingLabel(encoding ?? 'utf-8')}. Name its encoding in the include's \`encoding\`.`
        : `${name} cannot be included as text: it holds ${codePointLabel(code)}, which XML does not allow.`;
      this.top.reporter.at({ source, start: index, end: index + 1 }, 'failed-include', message);
      return false;
    }
    return true;
  }
}

function textEncoding(bytes: Uint8Array, named: string | undefined): string {
  if (named !== undefined && named !== 'utf-16' && named !== 'utf-32') return named;
  const detected = detectEncoding(bytes);
  return detected.startsWith(named ?? '') ? detected : `${named}be`;
}
