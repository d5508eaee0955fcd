import { fix, guessed } from '../diagnostics/diagnostic.ts';
import { AMPERSAND, BACKSLASH, BANG, BOM, LESS, OPEN_BRACKET, QUESTION, SLASH } from '../text/characters.ts';
import { remove, replace } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import type { Cursor } from './cursor.ts';
import { readDoctype, readSubsetToken } from './doctype.ts';
import type { Name, NameTable } from './names.ts';
import { readReference } from './references.ts';
import { readCdata, readComment, readInstruction } from './sections.ts';
import { type Scanned, TagReader } from './tags.ts';
import { readText } from './text.ts';
import { Kind, type TokenTable } from './tokens.ts';
import { readXmlDeclaration, startsXmlDeclaration } from './xml-declaration.ts';

/** Reads any one token by the full grammar. It reports a problem exactly when the token is not well-formed. */
export class MarkupReader {
  inSubset = false;
  /** The name in the latest start tag. */
  private lastStarted: Name | undefined;
  private readonly tags: TagReader;

  constructor(
    private readonly cursor: Cursor,
    tokens: TokenTable,
    private readonly names: NameTable,
    private readonly isDocument: boolean,
  ) {
    this.tags = new TagReader(cursor, tokens, names);
  }

  read(start: number): Scanned {
    const { cursor } = this;
    const code = cursor.code(start);
    if (code === BOM && this.isDocument && cursor.source.base + start === 0) return { kind: Kind.Bom, end: 1 };
    if (code === LESS) return this.readMarkup(start) ?? this.readBareLessThan(start);
    if (this.inSubset) return readSubsetToken(cursor, start);
    if (code !== AMPERSAND) return readText(cursor, start);
    const reference = readReference(cursor, start);
    const { end } = reference;
    if (reference.type === 'entity')
      return { kind: Kind.EntityReference, end, name: this.names.intern(reference.name).id };
    return reference.type === 'character'
      ? { kind: Kind.CharacterReference, end, name: reference.code }
      : { kind: Kind.Error, end };
  }

  /** Takes note of a token that has been accepted. */
  accept({ kind, end, name }: Scanned): void {
    if (kind === Kind.Doctype) this.inSubset = this.cursor.code(end - 1) === OPEN_BRACKET;
    else if (kind === Kind.DoctypeEnd || kind === Kind.StartTag || kind === Kind.EmptyTag) this.inSubset = false;
    if (kind === Kind.StartTag) this.acceptStartTag(this.names.all[name!]);
  }

  acceptStartTag(name: Name): void {
    name.hasStarted = true;
    this.lastStarted = name;
  }

  private readMarkup(start: number): Scanned | undefined {
    const { cursor } = this;
    const second = cursor.code(start + 1);
    if (second === QUESTION && cursor.startsName(start + 2)) {
      if (startsXmlDeclaration(cursor, start))
        return { kind: Kind.Declaration, end: readXmlDeclaration(cursor, start, false).end };
      const name = this.names.intern(cursor.text, start + 2, cursor.nameEnd(start + 2)).id;
      return { kind: Kind.Instruction, end: readInstruction(cursor, start), name };
    }
    if (cursor.has('<!--', start)) return { kind: Kind.Comment, end: readComment(cursor, start) };
    // A start tag ends an internal subset that was left open.
    if (this.inSubset && !cursor.startsName(start + 1)) return readSubsetToken(cursor, start);
    if (second !== BANG && second !== QUESTION && this.isNotWorthGuessing(start)) return undefined;
    if (second === SLASH) return this.tags.readEndTag(start);
    if (second === QUESTION) return this.readNamelessInstruction(start);
    if (second === BACKSLASH) return this.readBackslashedEndTag(start);
    if (cursor.has('<--', start) && /^<--[^<]*?-->/.test(cursor.ahead(start))) return this.readUnknownMarkup(start);
    if (second !== BANG) return this.tags.readStartTag(start);
    if (cursor.has('<![CDATA[', start)) {
      return {
        kind: Kind.Cdata,
        end: readCdata(cursor, start, this.lastStarted?.text ?? ''),
      };
    }
    return /^<!DOCTYPE/i.test(cursor.ahead(start, 9)) ? readDoctype(cursor, start) : this.readUnknownMarkup(start);
  }

  /** A tag without its `>` is an error whatever was meant, and finding that out takes a hundred times as long as scanning it. */
  private isNotWorthGuessing(start: number): boolean {
    const { cursor } = this;
    return cursor.isSwamped(start) && !cursor.text.slice(start, cursor.findOrEnd('<', start + 1)).includes('>');
  }

  private readBackslashedEndTag(start: number): Scanned | undefined {
    const { cursor } = this;
    const end = cursor.nameEnd(start + 2);
    if (end === start + 2 || !cursor.has('>', end)) return undefined;
    cursor.report(
      'malformed-tag',
      start,
      start + 2,
      'An end tag starts with `</`, not with a backslash.',
      fix('Write </', replace(start + 1, start + 2, '/')),
    );
    return { kind: Kind.EndTag, end: end + 1, name: this.names.intern(cursor.text, start + 2, end).id };
  }

  private readNamelessInstruction(start: number): Scanned | undefined {
    const { cursor } = this;
    const written = /^<\?(\s*)([^<]*?)\?>/.exec(cursor.ahead(start, 1024));
    if (!written) return undefined;
    const end = start + written[0].length;
    const name = start + 2 + written[1].length;
    const mend = cursor.startsName(name)
      ? fix('Remove the space', remove(start + 2, name))
      : fix(`Remove ${quoted(written[0]).slice(1, -1)}`, remove(start, end));
    cursor.report(
      'malformed-instruction',
      start,
      end,
      'A name must follow `<?` directly.',
      ...guessed([mend], !cursor.startsName(name)),
    );
    return { kind: Kind.Error, end };
  }

  private readUnknownMarkup(start: number): Scanned | undefined {
    const { cursor } = this;
    const reach = cursor.ahead(start);
    const cdata = /^(<!\s*\[?\s*CDATA\s*\[?)[^]*?\]\]>/i.exec(reach);
    const comment = /^(<!?\s*[-–—]*)[^<]*?-->/.exec(reach);
    const written = cdata ?? comment ?? /^<![^<>]*>/.exec(reach);
    if (!written) return undefined;
    const end = start + written[0].length;
    if (cdata || comment) {
      const opening = cdata ? '<![CDATA[' : '<!--';
      const message = `${cdata ? 'A CDATA section' : 'A comment'} starts with exactly \`${opening}\`.`;
      cursor.report(
        'unknown-markup',
        start,
        start + written[1].length,
        message,
        fix(`Write ${opening}`, replace(start, start + written[1].length, opening)),
      );
    } else {
      const message = /^<!(ELEMENT|ATTLIST|ENTITY|NOTATION)/.test(reach)
        ? 'A declaration can stand only in a DTD, such as between the `[` and `]` of a DOCTYPE.'
        : `${quoted(written[0])} is not a comment, a CDATA section or a DOCTYPE.`;
      const commented = `<!--${written[0].slice(2, -1).replace(/-(?=-|$)/g, '- ')}-->`;
      cursor.report(
        'unknown-markup',
        start,
        end,
        message,
        ...guessed([fix('Make it a comment', replace(start, end, commented))]),
      );
    }
    return { kind: Kind.Error, end };
  }

  private readBareLessThan(start: number): Scanned {
    if (this.cursor.reportsUnworded()) return { kind: Kind.Error, end: start + 1 };
    const message = 'A bare `<` starts a tag, but no tag follows.';
    const looksLikeTag = /^<(?:[/!?%#\\][^<\r\n]*|[^\s<=][^<\r\n@]*)?>/.test(this.cursor.ahead(start, 80));
    const fixes = guessed([fix('Write &lt;', replace(start, start + 1, '&lt;'))], looksLikeTag);
    this.cursor.report('bare-less-than', start, start + 1, message, ...fixes);
    return { kind: Kind.Error, end: start + 1 };
  }
}
