import { type Fix, fix, guessed } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Name } from '../syntax/names.ts';
import { insert, remove, replace } from '../text/edits.ts';
import type { Place } from '../text/source.ts';
import { quoted } from '../text/wording.ts';

const hasWords = (text = '') => /[\p{L}\p{N}]{2}/u.test(text);

/** [1] document: one root element, and no text around it. A run of stray text is one mistake, and so are all extra roots. */
export class TopLevel {
  root: { name: Name; place: Place } | undefined;
  private hasSeveralRoots = false;
  private stray: { start: number; end: number; excerpt: string } | undefined;
  /** Whether anything but a byte order mark, whitespace and stray text has been seen. */
  private hasMarkup = false;
  private hasDeclaration = false;

  constructor(
    private readonly reporter: Reporter,
    private readonly fragment: boolean,
  ) {}

  get neededOffsets(): number[] {
    return this.stray ? [this.stray.start] : [];
  }

  text({ source, start, end }: Place): void {
    if (this.fragment || this.hasSeveralRoots) return;
    const written = source.text.slice(start - source.base, end - source.base);
    // Characters that XML allows nowhere have an error of their own.
    if (/^[\0-\x20]*$/.test(written)) return;
    const leading = /^[ \t\r\n]*/.exec(written)![0].length;
    let length = written.length;
    while (length > leading && ' \t\r\n'.includes(written[length - 1])) length--;
    const stray = (this.stray ??= { start: start + leading, end, excerpt: '' });
    if (stray.excerpt.length < 80) stray.excerpt += written.slice(stray.excerpt ? 0 : leading, leading + 80);
    stray.end = start + length;
  }

  /** Call before any markup outside the root. */
  markup(): void {
    this.hasMarkup = true;
    const { stray, reporter } = this;
    if (!stray) return;
    this.stray = undefined;
    const source = reporter.document;
    const excerpt = quoted(stray.excerpt.replace(/[ \t\r\n]+$/, ''));
    const written = source.streamed ? '' : source.text.slice(stray.start, stray.end);
    const fixes = [fix(`Remove ${excerpt.slice(1, -1)}`, remove(stray.start, stray.end))];
    const lacksBracket = !this.root && /^(\?xml\s|!DOCTYPE\s|!--)/.test(stray.excerpt);
    if (lacksBracket) fixes.unshift(fix('Add the missing <', insert(stray.start, '<')));
    if (written)
      fixes.push(
        fix('Make it a comment', replace(stray.start, stray.end, `<!-- ${written.replace(/-(?=-)/g, '- ')} -->`)),
      );
    const message = `The text ${excerpt} stands ${this.root ? 'after' : 'before'} the root element, where only comments and processing instructions may.`;
    reporter.at({ source, ...stray }, 'text-outside-root', message, {
      fixes: guessed(fixes, !lacksBracket && hasWords(stray.excerpt)),
    });
  }

  startRoot(name: Name, place: Place): void {
    const { root, reporter } = this;
    if (root && !this.fragment) this.stray = undefined;
    this.markup();
    this.root ??= { name, place: reporter.remember(place) };
    if (!root || this.fragment || this.hasSeveralRoots) return;
    this.hasSeveralRoots = true;
    const message = `${quoted(`<${name.text}>`)} is a second root element. A document has exactly one, which holds all the others.`;
    const related = [{ message: 'The first root element starts here', place: root.place }];
    const wrapper = root.name === name && /..[^sxyh]$/.test(name.local) ? `${name.local}s` : 'root';
    reporter.at(place, 'multiple-roots', message, { related, fixes: this.wrap(wrapper, root.place.start) });
  }

  private wrap(name: string, start: number): Fix[] {
    const { text, streamed } = this.reporter.document;
    if (streamed) return [];
    const end = Math.max(start, text.trimEnd().length);
    const lineEnd = /\r\n|[\r\n]/.exec(text.slice(start, end))?.[0] ?? '';
    return guessed([
      fix(`Wrap it all in <${name}>`, insert(start, `<${name}>${lineEnd}`), insert(end, `${lineEnd}</${name}>`)),
    ]);
  }

  /** Returns whether this declaration is the document's own, and not a later one. `first` is where it should be. */
  declaration(place: Place, first: number, isInside: boolean): boolean {
    const { reporter, stray } = this;
    const { source, start, end } = place;
    const isOwn = !this.hasDeclaration && !this.root && !isInside;
    this.hasDeclaration = true;
    if (start !== first || isInside) {
      const before = stray
        ? quoted(stray.excerpt.trimEnd() || stray.excerpt)
        : this.hasMarkup
          ? 'markup'
          : 'whitespace';
      const written = source.text.slice(start - source.base, end - source.base);
      let mend = fix('Remove this declaration', remove(start, end));
      if (isOwn && this.hasMarkup) {
        const lineEnd = /^\r?\n/.exec(source.text.slice(end - source.base, end - source.base + 2))?.[0] ?? '';
        mend = fix(
          'Move the declaration to the start',
          insert(first, written + lineEnd),
          remove(start, end + lineEnd.length),
        );
      } else if (isOwn) mend = fix(`Remove ${stray ? before.slice(1, -1) : 'the whitespace'}`, remove(first, start));
      const message = isOwn
        ? `The XML declaration must be the very first thing in the file, but ${before} comes before it.`
        : 'An XML declaration can stand only at the very start of a file.';
      reporter.at(place, 'misplaced-declaration', message, {
        fixes: guessed([mend], isOwn && hasWords(stray?.excerpt)),
      });
      if (isOwn) this.stray = undefined;
    }
    this.markup();
    return isOwn;
  }

  finish(end: number): void {
    const { stray, reporter } = this;
    if (this.root || this.fragment) return this.markup();
    const source = reporter.document;
    if (!stray) {
      const message = this.hasMarkup
        ? 'The document has no root element.'
        : 'The document is empty. It needs a root element.';
      return reporter.at({ source, start: end, end }, 'missing-root', message);
    }
    const kind = /^[[{]\s*["{[\d\]}]/.test(stray.excerpt) ? 'This looks like JSON, not XML: it' : 'This is not XML: it';
    reporter.at({ source, ...stray }, 'missing-root', `${kind} has text but no root element.`, {
      fixes: this.wrap('root', stray.start),
    });
  }
}
