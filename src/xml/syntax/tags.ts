import { fix, guessed } from '../diagnostics/diagnostic.ts';
import { codePointLabel, EQUALS, GREATER, LESS, SLASH } from '../text/characters.ts';
import { type Edit, insert, remove, replace } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import { checkValue, continuesTag, delimitValue, isAnyQuote, startsAttribute } from './attribute-value.ts';
import { type Cursor, END } from './cursor.ts';
import { HTML_FLAG } from './html-names.ts';
import { checkCharacters } from './legal-characters.ts';
import type { NameTable } from './names.ts';
import { Kind, type TokenTable } from './tokens.ts';

export interface Scanned {
  readonly kind: Kind;
  readonly end: number;
  readonly name?: number;
}

/** The whole grammar of tags, with a best guess at what a broken one was meant to be. */
export class TagReader {
  /** The names of end tags, by offset in the source, whose fault was reported together with their start tag's. */
  private readonly blamedEndTags = new Map<number, string>();

  constructor(
    private readonly cursor: Cursor,
    private readonly tokens: TokenTable,
    private readonly names: NameTable,
  ) {}

  /** [40] STag or [44] EmptyElemTag. Returns nothing where the `<` is likelier to be text. */
  readStartTag(start: number): Scanned | undefined {
    const { cursor } = this;
    let nameEnd = cursor.nameEnd(start + 1);
    if (nameEnd === start + 1 || !continuesTag(cursor, nameEnd)) {
      nameEnd = this.delimitDoubtfulName(start);
      if (nameEnd === END) return undefined;
    }
    checkCharacters(cursor, start + 1, nameEnd);
    const name = this.names.intern(cursor.text.slice(cursor.spaceEnd(start + 1), nameEnd));
    for (let at = nameEnd; ;) {
      const next = cursor.spaceEnd(at);
      if (cursor.code(next) === GREATER) return { kind: Kind.StartTag, end: next + 1, name: name.id };
      if (cursor.has('/>', next)) return { kind: Kind.EmptyTag, end: next + 2, name: name.id };
      const resumed = startsAttribute(cursor, next) ? this.readAttribute(at, next) : this.readFault(start, at, next);
      if (resumed !== END) at = resumed;
      else return { ...this.closeStartTag(start, at, next, name.text), name: name.id };
    }
  }

  /** Decides whether a `<` that starts no sound tag is a tag at all, and where its name ends. */
  private delimitDoubtfulName(start: number): number {
    const { cursor } = this;
    const nameEnd = cursor.nameEnd(start + 1);
    const name = cursor.text.slice(start + 1, nameEnd);
    const reach = cursor.ahead(start + 1, 65536);
    const stop = reach.search(/[<>]/);
    const inside = stop < 0 ? reach : reach.slice(0, stop);
    const illegalEnd = reach[stop] === '>' ? this.delimitIllegalName(start, inside, reach) : END;
    if (illegalEnd !== END || !name) return illegalEnd;
    const rest = inside.slice(name.length);
    // An attribute, a lone `/` or the end of the text shows that a tag was under way.
    if (
      /^\s+[^\s=<>&|]+\s*(=(?!=)|["'])/.test(rest) ||
      /^\s*\/\s*$/.test(rest) ||
      (stop < 0 && (!rest.trim() || !this.followsText))
    )
      return nameEnd;
    const isClosedLater = reach.includes(`</${name}>`);
    if (reach[stop] === '>') {
      return isClosedLater || rest.endsWith('/') || (/^[\s\w:.-]*$/.test(rest) && !this.followsText) ? nameEnd : END;
    }
    // `<titleDune</title>` has lost the `>` between its name and its text.
    const closed = /^<\/([^\s<>]+)/.exec(reach.slice(stop, stop + 200))?.[1];
    if (closed && name.startsWith(closed)) return start + 1 + closed.length;
    if (isClosedLater || (rest.startsWith('/') && reach.includes(`<${name}/>`))) return nameEnd;
    if (this.followsText) return END;
    for (let length = Math.min(name.length - 1, 60); length > 0; length--) {
      if (reach.slice(0, 8192).includes(`</${name.slice(0, length)}>`)) return start + 1 + length;
    }
    return rest.trim() ? END : nameEnd;
  }

  private get followsText(): boolean {
    return this.tokens.lastKind === Kind.Text;
  }

  private hasStarted(name: string): boolean {
    return this.names.find(name)?.hasStarted ?? false;
  }

  /** `<2fa>`, `<First Name>` or `<price$>`: a name that XML forbids, confirmed by an end tag that spells it the same. */
  private delimitIllegalName(start: number, inside: string, reach: string): number {
    const { cursor } = this;
    if (inside.length > 400 || /^[/!?]/.test(inside)) return END;
    const written = inside.replace(/\s+[^\s=]+\s*=[^]*$|\s*\/?$/, '');
    const legalEnd = cursor.nameEnd(start + 1);
    const end = start + 1 + written.length;
    if (!written.trim() || end <= legalEnd || /["'=]/.test(written)) return END;
    const padding = cursor.spaceEnd(start + 1) - start - 1;
    if (padding > 0) {
      const isTag =
        cursor.nameEnd(start + 1 + padding) === end && (inside.endsWith('/') || reach.includes(`</${written.trim()}>`));
      if (!isTag) return END;
      const mend = fix('Remove the space', remove(start + 1, start + 1 + padding));
      cursor.report('malformed-tag', start, start + 1 + padding, 'No space may stand between `<` and the name.', mend);
      return end;
    }
    const isEmpty = inside.endsWith('/');
    const endTag = isEmpty ? -1 : reach.indexOf(`</${written}>`);
    const needsNoEndTag = isEmpty ? !/\s/.test(written) : /^\d\w*$/.test(written) && !this.followsText;
    if (endTag < 0 && !needsNoEndTag) return END;
    const rename = (name: string) => {
      const edits: Edit[] = [replace(start + 1, end, name)];
      if (endTag >= 0) edits.push(replace(start + 3 + endTag, start + 3 + endTag + written.length, name));
      return { title: `Rename it to ${name}`, edits };
    };
    const spellings = new Set([this.legalise(start + 1, end, ''), this.legalise(start + 1, end, '_')]);
    cursor.report(
      'invalid-name',
      start + 1,
      end,
      this.explainName(start + 1, written),
      ...guessed([...spellings].map(rename)),
    );
    if (endTag >= 0 && !cursor.starved) this.blamedEndTags.set(cursor.source.base + start + 1 + endTag, written);
    return end;
  }

  private explainName(start: number, written: string): string {
    const { cursor } = this;
    const at = cursor.nameEnd(start);
    const culprit = cursor.isSpace(at) ? 'a space' : quoted(String.fromCodePoint(cursor.text.codePointAt(at)!));
    return `${quoted(written)} is not a name: a name cannot ${at === start ? 'start with' : 'hold'} ${culprit}.`;
  }

  /** The nearest legal name, with `space` in place of each space. */
  private legalise(start: number, end: number, space: string): string {
    const { cursor } = this;
    let name = '';
    for (let at = start; at < end;) {
      const run = Math.min(cursor.nameTokenEnd(at), end);
      name += run > at ? cursor.text.slice(at, run) : cursor.isSpace(at) ? space : '_';
      at = Math.max(run, at + 1);
    }
    return cursor.startsName(start) || name.startsWith('_') ? name : `_${name}`;
  }

  /** [41] Attribute, with its name at `start`. `previous` is where the tag's last part ended. */
  private readAttribute(previous: number, start: number, nameEnd = this.cursor.nameEnd(start)): number {
    const { cursor } = this;
    const name = this.names.intern(cursor.text.slice(start, nameEnd));
    checkCharacters(cursor, start, nameEnd);
    if (previous === start) {
      const message = `A space is missing before the attribute ${quoted(name.text)}.`;
      cursor.report('missing-space', start, nameEnd, message, fix('Add a space', insert(start, ' ')));
    }
    const equals = cursor.spaceEnd(nameEnd);
    const hasEquals = cursor.code(equals) === EQUALS;
    let valueAt = hasEquals ? cursor.spaceEnd(equals + 1) : equals;
    if (hasEquals && cursor.code(valueAt) === EQUALS && isAnyQuote(cursor.code(valueAt + 1))) {
      cursor.report(
        'malformed-tag',
        valueAt,
        valueAt + 1,
        `${quoted(name.text)} has one \`=\` too many.`,
        fix('Remove it', remove(valueAt, ++valueAt)),
      );
    }
    if (hasEquals ? valueAt > equals + 1 && startsAttribute(cursor, valueAt) : !isAnyQuote(cursor.code(valueAt))) {
      const end = hasEquals ? equals + 1 : nameEnd;
      this.tokens.addAttribute(name.id, start, hasEquals ? end : start, end, end, false);
      if (cursor.reportsUnworded()) return end;
      const mend = hasEquals
        ? fix('Add ""', insert(end, '""'))
        : fix(`Write ${name.text}="${name.text}"`, insert(end, `="${name.text}"`));
      cursor.report(
        'missing-value',
        start,
        nameEnd,
        `The attribute ${quoted(name.text)} has no value. In XML every attribute needs one.`,
        ...guessed([mend, fix(`Remove ${name.text}`, remove(previous, end))], hasEquals || !HTML_FLAG.test(name.text)),
      );
      return end;
    }
    if (!hasEquals) {
      const message = `An \`=\` is missing between ${quoted(name.text)} and its value.`;
      cursor.report('missing-equals', start, nameEnd, message, fix('Add =', replace(nameEnd, valueAt, '=')));
    }
    const value = delimitValue(cursor, valueAt, name.text);
    const entities = checkValue(cursor, value.start, value.end, name.text);
    this.tokens.addAttribute(name.id, start, value.start, value.end, value.next, entities);
    return value.next;
  }

  /** Reads something at `at` that is no sound attribute. Returns where the tag goes on, or END if it stops here. */
  private readFault(tagStart: number, previous: number, at: number): number {
    const { cursor } = this;
    if (cursor.has('<!--', at)) return this.readCommentInTag(tagStart, previous, at);
    const greater = cursor.findOrEnd('>', at);
    const hasEquals =
      cursor.nameEnd(at) > at && at > previous && cursor.code(cursor.spaceEnd(cursor.nameEnd(at))) === EQUALS;
    if (hasEquals) return this.readAttribute(previous, at);
    if (cursor.findOrEnd('<', at) <= greater) return END;
    if (cursor.code(at) === SLASH && cursor.spaceEnd(at + 1) === greater) return END;

    let end = at;
    while (
      end < greater &&
      !cursor.isSpace(end) &&
      !cursor.has('/>', end) &&
      cursor.code(end) !== EQUALS &&
      !isAnyQuote(cursor.code(end))
    )
      end++;
    const local = cursor.spaceEnd(end);
    if (cursor.nameEnd(at) === end && cursor.text[end - 1] === ':' && startsAttribute(cursor, local)) {
      cursor.report(
        'malformed-tag',
        end,
        local,
        'No space may follow the colon of a name.',
        fix('Remove the space', remove(end, local)),
      );
      return this.readAttribute(at, local);
    }
    if (end > at && cursor.nameEnd(at) === end) return this.readAttribute(previous, at);
    if (end > at && at > previous && cursor.code(cursor.spaceEnd(end)) === EQUALS) {
      const legal = this.legalise(at, end, '');
      const message = this.explainName(at, cursor.text.slice(at, end));
      cursor.report(
        'invalid-name',
        at,
        end,
        message,
        ...guessed([fix(`Rename it to ${legal}`, replace(at, end, legal))]),
      );
      return this.readAttribute(previous, at, end);
    }
    end = at + 1;
    while (end < greater && !cursor.isSpace(end) && !cursor.has('/>', end) && !cursor.startsName(end)) end++;
    const junk = cursor.text.slice(at, end);
    const separates = cursor.startsName(end) && at === previous;
    const message = /^\s/.test(junk)
      ? `${codePointLabel(junk.charCodeAt(0))} looks like a space, but XML allows only a plain one in a tag.`
      : `${quoted(junk)} does not belong in a tag.`;
    const mend = separates
      ? fix('Replace it with a space', replace(at, end, ' '))
      : fix(`Remove ${quoted(junk).slice(1, -1)}`, remove(at, end));
    cursor.report('malformed-tag', at, end, message, ...guessed([mend], !/^(?:[,;/]|[\s\p{Cf}]+)$/u.test(junk)));
    return startsAttribute(cursor, end) ? this.readAttribute(at, end) : end;
  }

  private readCommentInTag(tagStart: number, previous: number, at: number): number {
    const { cursor } = this;
    const close = cursor.find('-->', at + 4);
    const end = close + 3;
    const next = cursor.spaceEnd(end);
    const goesOn = (from: number) => continuesTag(cursor, from) || startsAttribute(cursor, from);
    const afterComments = next + (/^(?:<!--(?:[^-]|-(?!->))*-->\s*)*/.exec(cursor.ahead(next))?.[0].length ?? 0);
    if (close === END || !goesOn(afterComments)) return END;
    const removal = replace(previous, end, cursor.startsName(end) ? ' ' : '');
    const indent = /\r?\n[ \t]*$/.exec(cursor.text.slice(Math.max(0, tagStart - 200), tagStart))?.[0] ?? '';
    const moved = fix(
      'Move the comment before the tag',
      insert(tagStart, cursor.text.slice(at, end) + indent),
      removal,
    );
    cursor.report(
      'comment-in-tag',
      at,
      end,
      'A comment cannot stand inside a tag.',
      moved,
      fix('Remove the comment', removal),
    );
    return startsAttribute(cursor, end) ? this.readAttribute(at, end) : end;
  }

  private closeStartTag(start: number, at: number, next: number, name: string): Scanned {
    const { cursor } = this;
    const afterSlash = cursor.code(next) === SLASH ? cursor.spaceEnd(next + 1) : END;
    if (afterSlash !== END && cursor.code(afterSlash) === GREATER) {
      const mend = fix('Remove the space', remove(next + 1, afterSlash));
      cursor.report('malformed-tag', next, afterSlash + 1, 'No space may stand between `/` and `>`.', mend);
      return { kind: Kind.EmptyTag, end: afterSlash + 1 };
    }
    const isEmpty =
      afterSlash !== END &&
      (afterSlash > next + 1 ||
        [LESS, END].includes(cursor.code(afterSlash)) ||
        !cursor.ahead(afterSlash).includes(`</${name}>`));
    const end = isEmpty ? next + 1 : at;
    const lastLine = cursor.text.slice(start, end).lastIndexOf('\n');
    cursor.report(
      'unclosed-tag',
      lastLine < 0 ? start : Math.min(end - 1, cursor.spaceEnd(start + lastLine)),
      end,
      `The tag ${quoted(`<${name}`)} lacks its closing \`>\`.`,
      fix('Add >', insert(end, '>')),
    );
    return { kind: isEmpty ? Kind.EmptyTag : Kind.StartTag, end };
  }

  /** [42] ETag. Returns nothing where the `</` is likelier to be text. */
  readEndTag(start: number): Scanned | undefined {
    const { cursor } = this;
    const blamed = this.blamedEndTags.get(cursor.source.base + start);
    if (blamed) return { kind: Kind.EndTag, end: start + blamed.length + 3, name: this.names.intern(blamed).id };
    const nameStart = cursor.spaceEnd(start + 2);
    let nameEnd = cursor.nameTokenEnd(nameStart);
    const next = cursor.spaceEnd(nameEnd);
    let name = cursor.text.slice(nameStart, nameEnd);
    let end = next + 1;
    if (!name || (cursor.code(next) !== GREATER && (nameStart > start + 2 || !cursor.startsName(nameStart))))
      return undefined;
    checkCharacters(cursor, nameStart, nameEnd);
    if (nameStart > start + 2) {
      const mend = fix('Remove the space', remove(start + 2, nameStart));
      cursor.report('malformed-tag', start, nameStart, 'No space may stand between `</` and the name.', mend);
    } else if (!cursor.startsName(nameStart) && !this.hasStarted(name)) {
      const legal = this.legalise(nameStart, nameEnd, '');
      cursor.report(
        'invalid-name',
        nameStart,
        nameEnd,
        this.explainName(nameStart, name),
        ...guessed([fix(`Rename it to ${legal}`, replace(nameStart, nameEnd, legal))]),
      );
    } else if (cursor.code(next) !== GREATER) {
      const greater = cursor.findOrEnd('>', next);
      if (greater < cursor.findOrEnd('<', next) && !/[\r\n]/.test(cursor.text.slice(nameEnd, greater))) {
        end = greater + 1;
        const extra = quoted(cursor.text.slice(next, greater));
        const message = `An end tag holds only its name, but this one also has ${extra}.`;
        cursor.report(
          'malformed-tag',
          next,
          greater,
          message,
          ...guessed([fix(`Remove ${extra.slice(1, -1)}`, remove(nameEnd, greater))], /\w/.test(extra)),
        );
      } else {
        // Without its `>`, the name runs on into any text that follows.
        let length = Math.min(name.length, 100);
        while (length > 0 && !this.hasStarted(name.slice(0, length))) length--;
        if (length > 0 && !this.hasStarted(name)) name = name.slice(0, length);
        end = nameEnd = nameStart + name.length;
        cursor.report(
          'unclosed-tag',
          start,
          end,
          `The tag ${quoted(`</${name}`)} lacks its closing \`>\`.`,
          fix('Add >', insert(end, '>')),
        );
      }
    }
    return { kind: Kind.EndTag, end, name: this.names.intern(name).id };
  }
}
