/** The regular expressions of XSD, and of XPath, which adds anchors, references and flags. */
import { compile } from 'xspattern';
import { quoted } from '../../xml/text/wording.ts';
import { NAME_START_CHARACTERS } from '../../xml/xpath/syntax.ts';

export class RegexError extends Error {}

export interface RegexPiece {
  /** One character or an anchor as JavaScript writes it, or a group's branches. */
  readonly atom: string | Branches;
  /** For a group that captures, counted from 1. */
  readonly group?: number | undefined;
  readonly least: number;
  readonly most: number;
  readonly isLazy: boolean;
}

export type Branches = readonly (readonly RegexPiece[])[];

const coded = (code: number) => `\\u{${code.toString(16)}}`;
const literal = (character: string) => coded(character.codePointAt(0)!);
const anyBut = (set: string) => `(?:(?!${set})[^])`;

const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const SETS: Record<string, string> = {
  s: '[ \\t\\n\\r]',
  d: '\\p{Nd}',
  w: '[^\\p{P}\\p{Z}\\p{C}]',
  i: `[:${NAME_START_CHARACTERS}]`,
  c: `[\\u0300-\\u036F:${NAME_START_CHARACTERS}\\d.\\xB7\\u203F\\u2040-]`,
};

const blocks = new Map<string, string>();

/** JavaScript knows no Unicode blocks. Each is made of whole sixteens, so its ranges are found by asking xspattern. */
function blockSet(name: string): string {
  if (blocks.has(name)) return blocks.get(name)!;
  const isInBlock = compile(`\\p{${name}}`, { language: 'xpath' });
  let ranges = '';
  for (let code = 0; code < 0x110000; code += 16)
    if (isInBlock(String.fromCodePoint(code + 1))) ranges += `${coded(code)}-${coded(code + 15)}`;
  return blocks.set(name, `[${ranges}]`).get(name)!;
}

class RegexReader {
  private at = 0;
  private groups = 0;
  private readonly closed = new Set<number>();

  /** Without `flags`, it is a pattern of XSD. */
  constructor(
    private readonly text: string,
    private readonly flags: string | undefined,
  ) {}

  private fail(reason: string): never {
    throw new RegexError(`${quoted(this.text)} is no regular expression: ${reason}.`);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private next(): string {
    return this.take(/[^]/uy)?.[0] ?? this.fail('it ends too soon');
  }

  whole(): Branches {
    const branches = this.branches();
    return this.at < this.text.length ? this.fail('a `)` closes nothing') : branches;
  }

  private branches(): Branches {
    const branches: RegexPiece[][] = [[]];
    while (!this.take(/(?=\)|$)/y)) {
      if (this.take(/\|/y)) branches.push([]);
      else branches.at(-1)!.push({ ...this.atom(), ...this.quantifier() });
    }
    return branches;
  }

  private quantifier(): Pick<RegexPiece, 'least' | 'most' | 'isLazy'> {
    const [found, mark, from, comma, to] = this.take(/([?*+])|\{(\d+)(,)?(\d+)?\}/y) ?? [];
    if (!found) return { least: 1, most: 1, isLazy: false };
    const least = mark ? Number(mark === '+') : Number(from);
    const most = mark === '?' ? 1 : Number(to ?? (mark || comma ? Infinity : from));
    if (most < least) this.fail(`${quoted(found)} counts backwards`);
    return { least, most, isLazy: this.flags !== undefined && !!this.take(/\?/y) };
  }

  private atom(): Pick<RegexPiece, 'atom' | 'group'> {
    const { flags } = this;
    const character = this.next();
    if (character === '(') {
      const group = flags !== undefined && this.take(/\?:/y) ? undefined : ++this.groups;
      const atom = this.branches();
      if (!this.take(/\)/y)) this.fail('a `(` is not closed');
      if (group) this.closed.add(group);
      return { atom, group };
    }
    if (character === '[') return { atom: this.characterClass() };
    if (character === '.') return { atom: flags?.includes('s') ? '[^]' : '[^\\n\\r]' };
    if (character === '\\') return { atom: this.backReference() ?? this.escape().set };
    if (flags !== undefined && character === '^') return { atom: flags.includes('m') ? '(?:^|(?<=\\n)(?!$))' : '^' };
    if (flags !== undefined && character === '$') return { atom: flags.includes('m') ? '(?![^\\n])' : '$' };
    if ('?*+{}]'.includes(character)) this.fail(`${quoted(character)} needs a backslash here`);
    return { atom: literal(character) };
  }

  private backReference(): string | undefined {
    let digits = this.flags === undefined ? undefined : this.take(/[1-9]/y)?.[0];
    if (!digits) return undefined;
    while (/\d/.test(this.text[this.at] ?? '') && Number(digits + this.text[this.at]) <= this.groups)
      digits += this.next();
    return this.closed.has(Number(digits)) ? `\\${digits}` : this.fail(`no group ${digits} comes before its reference`);
  }

  /** After a backslash. */
  private escape(): { set: string; character?: string } {
    const letter = this.next();
    if (/[nrt\\|.?*+(){}[\]^$-]/.test(letter)) {
      const character = CONTROLS[letter] ?? letter;
      return { set: literal(character), character };
    }
    const set = /p/i.test(letter) ? this.property() : SETS[letter.toLowerCase()];
    if (!set) this.fail(`${quoted(`\\${letter}`)} has no meaning`);
    return { set: letter === letter.toLowerCase() ? set : anyBut(set) };
  }

  private property(): string {
    const name = this.take(/\{([\w-]+)\}/y)?.[1] ?? this.fail('`\\p` needs a name in braces');
    try {
      compile(`\\p{${name}}`, { language: 'xpath' });
    } catch {
      this.fail(`there is no category or block ${quoted(name)}`);
    }
    return name.startsWith('Is') ? blockSet(name) : `\\p{${name}}`;
  }

  private classMember(): { set: string; character?: string } {
    const character = this.next();
    if (character === '[') this.fail('a `[` inside brackets needs a backslash');
    return character === '\\' ? this.escape() : { set: literal(character), character };
  }

  /** After its `[`. */
  private characterClass(): string {
    const isNegated = !!this.take(/\^/y);
    const sets: string[] = [];
    while (!this.take(/(?=\]|-\[)/y)) {
      const first = this.classMember();
      const last = first.character !== undefined && this.take(/-(?![[\]])/y) ? this.classMember() : undefined;
      if (last && (last.character?.codePointAt(0) ?? -1) < first.character!.codePointAt(0)!)
        this.fail('a range must run from a character to a later one');
      sets.push(last ? `[${first.set}-${last.set}]` : first.set);
    }
    if (sets.length === 0) this.fail('brackets are empty');
    const without = this.take(/-\[/y) ? `(?!${this.characterClass()})` : '';
    if (!this.take(/\]/y)) this.fail('a `[` is not closed');
    // Looking ahead tries the members once, however they overlap.
    return `(?:${without}(?${isNegated ? '!' : '='}${sets.join('|')})[^])`;
  }
}

function sourceOf(branches: Branches): string {
  const pieceText = ({ atom, group, least, most, isLazy }: RegexPiece) => {
    const count = least === 1 && most === 1 ? '' : `{${least},${most < Infinity ? most : ''}}${isLazy ? '?' : ''}`;
    return `(${group ? '' : '?:'}${typeof atom === 'string' ? atom : sourceOf(atom)})${count}`;
  };
  return branches.map((pieces) => pieces.map(pieceText).join('')).join('|');
}

export const branchesOf = (pattern: string): Branches => new RegexReader(pattern, undefined).whole();

/** A `pattern` facet, which the whole of a value must match. */
export const facetRegex = (pattern: string): RegExp => new RegExp(`^(?:${sourceOf(branchesOf(pattern))})$`, 'u');

/** XPath Functions and Operators 3.1, §5.6.1 and §5.6.2. It finds every match, and tells where its groups are. */
export function xpathRegex(pattern: string, flags: string): RegExp {
  if (/[^smixq]/.test(flags))
    throw new RegexError(`The flags are s, m, i, x and q, and not ${quoted(flags.replace(/[smixq]/g, ''))}.`);
  const tight = flags.includes('x')
    ? pattern.replace(/\[(?:\\[^]|[^\]])*\]|\\\S|([ \t\r\n])/g, (all, space?: string) => (space ? '' : all))
    : pattern;
  const source = flags.includes('q')
    ? Array.from(pattern, literal).join('')
    : sourceOf(new RegexReader(tight, flags).whole());
  return new RegExp(source, `dgu${flags.includes('i') ? 'i' : ''}`);
}
