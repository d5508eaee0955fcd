/** XML names for keys and headings. Two that differ never get the same name. */
import { isName, isNameToken } from '../xml/text/characters.ts';
import { unicodeEscape } from '../xml/text/escapes.ts';
import { grouped, listed, quoted } from '../xml/text/wording.ts';

export const isPlainName = (text: string): boolean => isName(text) && !text.includes(':');

/** Only letters and digits are kept, since parsers of XML's earlier editions refuse the symbols that names may now hold. */
function nameLike(key: string): string {
  const name = key
    .replace(/[^\w.-]/gu, (each) => (/[\p{L}\p{M}\p{Nd}]/u.test(each) && isNameToken(each) ? each : ' '))
    .trim()
    .replace(/ +/g, '_');
  return /^[\p{L}_]/u.test(name) && isName(name) ? name : `_${name}`;
}

/** As a JSON string that a comment can hold. */
const commented = (key: string) => JSON.stringify(key).replace(/-(?=-)|[\p{Cc}\u2028\ufffe\uffff]/gu, unicodeEscape);

export class NameMender {
  private readonly mended: (readonly [key: string, name: string])[] = [];
  private readonly names = new Map<string, string>();
  private readonly numbers = new Map<string, number>();

  /** `taken` has the names that are in use as they are. */
  constructor(
    private readonly taken: Set<string>,
    private readonly noun: 'key' | 'heading',
  ) {}

  /** A name that nothing else has. */
  newName(key: string, like = key): string {
    const stem = nameLike(like).replace(/-{2,}/g, '-');
    let [name, number] = [stem, this.numbers.get(stem) ?? 1];
    while (this.taken.has(name)) name = `${stem}_${++number}`;
    this.numbers.set(stem, number);
    this.taken.add(name);
    this.mended.push([key, name]);
    return name;
  }

  /** The same name each time. */
  nameFor(key: string): string {
    if (!this.names.has(key)) this.names.set(key, this.newName(key));
    return this.names.get(key)!;
  }

  get count(): number {
    return this.mended.length;
  }

  /** Keeps in the document what each name stood for. */
  comment(): string {
    const lines = this.mended.map(([key, name]) => `  ${commented(key)} is ${name}\n`);
    return lines.length > 0 ? `<!-- Renamed ${this.noun}s:\n${lines.join('')}-->\n` : '';
  }

  notes(): string[] {
    const { mended, noun } = this;
    if (mended.length === 0) return [];
    const examples = mended
      .slice(0, 3)
      .map(([key, name]) => `${key ? quoted(key) : 'an empty one'} is ${quoted(name)}`);
    const what = mended.length === 1 ? `A ${noun} was` : `${grouped(mended.length)} ${noun}s were`;
    return [`${what} renamed: ${listed(examples, 'and')}.${mended.length > 3 ? ' A comment lists them all.' : ''}`];
  }
}
