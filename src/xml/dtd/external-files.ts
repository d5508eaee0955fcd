import type { Reporter } from '../diagnostics/reporter.ts';
import { Cursor } from '../syntax/cursor.ts';
import { checkDeclaredEncoding } from '../syntax/declared-encoding.ts';
import { readXmlDeclaration, startsXmlDeclaration } from '../syntax/xml-declaration.ts';
import { BOM } from '../text/characters.ts';
import { decode } from '../text/decode.ts';
import { detectEncoding } from '../text/encodings.ts';
import { type Place, Source } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import type { ExternalId } from './declarations.ts';
import type { ExpansionBudget } from './expansion-budget.ts';

/**
 * Gives the content of an external DTD or entity, or undefined to leave it unread.
 * If it throws, the file is left unread and the error's message is given as the reason.
 * `askedBy` is the URI of the file that names it. Only a function that declares this parameter gets it.
 */
export type Resolve = (uri: string, publicId: string | undefined, askedBy?: string) => string | Uint8Array | undefined;

/** A function that passes all its arguments on, or records them, must see just the two that it was written for. */
export const callResolve = (resolve: Resolve, ...given: Parameters<Resolve>): ReturnType<Resolve> =>
  resolve.length > 2 ? resolve(...given) : resolve(given[0], given[1]);

/** An entity's text, and where its content starts: after any byte order mark and text declaration. */
export interface EntityText {
  readonly source: Source;
  readonly offset: number;
}

export function absoluteUri(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href : undefined;
}

/** Reads each external file once, through the caller's `resolve` and no other way. */
export class ExternalFiles {
  private readonly opened = new Map<string, EntityText | undefined>();

  constructor(
    private readonly resolve: Resolve | undefined,
    private readonly reporter: Reporter,
    private readonly budget: ExpansionBudget,
  ) {}

  /** `what` names the file's part in a message, such as "The DTD". */
  open({ systemId = '', publicId }: ExternalId, baseUri: string, what: string, place: Place): EntityText | undefined {
    const absolute = absoluteUri(systemId, baseUri);
    const uri = absolute ?? systemId;
    if (this.opened.has(uri)) return this.opened.get(uri);
    let content: ReturnType<Resolve>;
    let reason = absolute ? '' : ': that is not a URI';
    try {
      content = absolute && this.resolve ? callResolve(this.resolve, absolute, publicId, baseUri) : undefined;
    } catch (error) {
      reason = `: ${error instanceof Error ? error.message : String(error)}`;
    }
    const isContent = typeof content === 'string' || ArrayBuffer.isView(content);
    const text = isContent ? this.read(content!, uri) : undefined;
    this.opened.set(uri, text);
    if (!text)
      this.reporter.at(place, 'unread-external', `${what} ${quoted(systemId)} was not read${reason}.`, {
        unreadUri: uri,
      });
    return text;
  }

  private read(content: string | Uint8Array, uri: string): EntityText {
    const { reporter } = this;
    const encoding = typeof content === 'string' ? undefined : detectEncoding(content);
    const source = new Source(typeof content === 'string' ? content : decode(content, encoding!), uri);
    source.encoding = encoding;
    source.dialect = reporter.document.dialect;
    this.budget.input += source.text.length;

    const cursor = new Cursor(source);
    const start = source.text.charCodeAt(0) === BOM ? 1 : 0;
    const isDeclared = cursor.has('<?', start) && startsXmlDeclaration(cursor, start);
    const declaration = isDeclared ? readXmlDeclaration(cursor, start, true) : undefined;
    if (declaration?.version === '1.1' && source.dialect === '1.0') {
      cursor.report(
        'malformed-declaration',
        start,
        declaration.end,
        'An XML 1.0 document cannot use a file that is XML 1.1.',
      );
    }
    for (const problem of [...cursor.takeProblems(), checkDeclaredEncoding(source, declaration, start > 0)]) {
      if (problem) reporter.report(source, problem);
    }
    return { source, offset: declaration?.end ?? start };
  }
}
