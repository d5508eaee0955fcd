import { Kind } from '../syntax/tokens.ts';
import { codePointLabel } from '../text/characters.ts';
import { canEncode, canEncodeAgain } from '../text/encode.ts';
import { encodingLabel, encodingNamed, isWide } from '../text/encodings.ts';
import { quoted } from '../text/wording.ts';
import type { Tree } from '../tree/tree.ts';
import { mapLiterals } from './dtd-layout.ts';
import { WriteError, type WriteOptions } from './options.ts';

/** The encoding that a document is in or, for pasted text, the one that it says it is in. */
export function ownEncoding({ source, reading }: Pick<Tree, 'source' | 'reading'>): string {
  const declared = reading.prolog.declaration?.encoding;
  return withByteOrder(source.encoding ?? ((declared && encodingNamed(declared)) || 'utf-8'));
}

const withByteOrder = (encoding: string) => (/^utf-(16|32)$/.test(encoding) ? `${encoding}le` : encoding);

export function outputEncoding(tree: Tree, options: WriteOptions): string {
  const chosen = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  if (options.encoding !== undefined && !chosen)
    throw new WriteError(`"${options.encoding}" is not an encoding that Xylem can write.`);
  if (options.declaration !== false) return chosen ? withByteOrder(chosen) : ownEncoding(tree);
  if (tree.reading.version === '1.1')
    throw new WriteError('An XML 1.1 document needs its declaration. Without it, it would be read as XML 1.0.');
  if (chosen && !/^(utf-8|utf-16|us-ascii)/.test(chosen))
    throw new WriteError(`A document in ${encodingLabel(chosen)} needs its declaration to say so.`);
  return withByteOrder(chosen ?? 'utf-8');
}

const FOREIGN = /[^\0-\x7f]/gu;

/** Makes pieces of output fit an encoding that lacks some characters. */
export class Narrowing {
  private readonly lacking = new Map<string, boolean>();

  constructor(
    private readonly encoding: string,
    private readonly options: WriteOptions,
  ) {}

  private lacks(character: string): boolean {
    if (!this.lacking.has(character)) this.lacking.set(character, !canEncode(character, this.encoding));
    return this.lacking.get(character)!;
  }

  private refer(text: string, before = '', after = ''): string {
    return text.replace(FOREIGN, (character) => {
      if (!this.lacks(character)) return character;
      const code = character.codePointAt(0)!;
      return `${before}&#${this.options.characterReferences === 'decimal' ? code : `x${code.toString(16).toUpperCase()}`};${after}`;
    });
  }

  private insist(text: string, where: string, line: () => number): string {
    // A document that stays in its encoding may have come with a character that only some readers know.
    const isKept = (each: string) => this.options.encoding === undefined && canEncodeAgain(each, this.encoding);
    const character = text.match(FOREIGN)?.find((each) => this.lacks(each) && !isKept(each));
    if (!character) return text;
    const named = `${quoted(character)} (${codePointLabel(character.codePointAt(0)!)})`;
    throw new WriteError(
      `${encodingLabel(this.encoding)} lacks ${named}, which line ${line()} has in ${where}, where a reference cannot stand.`,
    );
  }

  fit(text: string, kind: Kind, line: () => number): string {
    switch (kind) {
      case Kind.Text:
      case Kind.Whitespace:
        return this.refer(text);
      case Kind.Cdata:
        return text.startsWith('<![CDATA[') ? this.refer(text, ']]>', '<![CDATA[') : this.refer(text);
      case Kind.StartTag:
      case Kind.EmptyTag: {
        const parts = text.split(/("[^"]*"|'[^']*')/);
        return parts
          .map((part, i) => (i % 2 ? this.referInValue(part, line) : this.insist(part, 'a name', line)))
          .join('');
      }
      case Kind.Doctype:
      case Kind.MarkupDeclaration:
        return mapLiterals(
          text,
          (body, quote, takesReferences) =>
            quote +
            (takesReferences ? this.referInValue(body, line) : this.insist(body, 'an identifier', line)) +
            quote,
          (rest) => this.insist(rest, 'a name', line),
        );
      default:
        return this.insist(
          text,
          kind === Kind.Comment ? 'a comment' : kind === Kind.Instruction ? 'a processing instruction' : 'a name',
          line,
        );
    }
  }

  private referInValue(value: string, line: () => number): string {
    for (const reference of value.match(/&[^\s&;]+;/g) ?? []) this.insist(reference, 'a name', line);
    return this.refer(value);
  }
}

/** Pasted text that declares UTF-16 has no byte order mark, and a file of it needs one. */
export function withByteOrderMark(text: string, encoding: string): string {
  const namesOrder = /^<\?xml[^>]*utf-(16|32)[lb]e/i.test(text.slice(0, 200));
  return isWide(encoding) && !text.startsWith('\ufeff') && !namesOrder ? `\ufeff${text}` : text;
}
