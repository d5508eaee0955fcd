/** Comments, CDATA sections and processing instructions: markup that runs to a closing delimiter. */
import { fix, guessed } from '../diagnostics/diagnostic.ts';
import { GREATER } from '../text/characters.ts';
import { insert, replace } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import { type Cursor, END } from './cursor.ts';
import { checkCharacters } from './legal-characters.ts';

/** [15] Comment, at `<!--`. Returns its end. */
export function readComment(cursor: Cursor, start: number): number {
  const hyphens = cursor.find('--', start + 4);
  const end = hyphens !== END && cursor.code(hyphens + 2) === GREATER ? hyphens + 3 : readBrokenComment(cursor, start);
  checkCharacters(cursor, start + 4, end);
  return end;
}

function readBrokenComment(cursor: Cursor, start: number): number {
  const body = start + 4;
  let close = cursor.find('-->', body);
  const reopen = cursor.findOrEnd('<!--', body);
  if (close === END) return readUnclosedComment(cursor, start, reopen);
  const nested = reopen < close;
  if (nested) {
    // Commenting out a block that has comments in it leaves one `-->` more than those need.
    let depth = 1;
    const outer = [...cursor.ahead(body, 16384).matchAll(/<!--|-->/g)].find(
      ([mark]) => (depth += mark === '-->' ? -1 : 1) === 0,
    );
    if (!outer) return readUnclosedComment(cursor, start, reopen);
    close = body + outer.index;
  }
  const runs = [...cursor.text.slice(body, close).matchAll(/-{2,}|-$/g)];
  const rewritten = (spell: (run: string) => string) =>
    runs.map(({ 0: run, index }) => {
      const at = body + index;
      return replace(at, at + run.length, spell(run) + (at + run.length === close ? ' ' : ''));
    });
  const first = body + runs[0].index;
  const message = nested
    ? 'Comments cannot nest, because a comment may not hold `--`.'
    : runs[0][0] === '-'
      ? 'A comment may not end with `--->`.'
      : 'A comment may not hold `--`.';
  const single = { title: 'Use one hyphen', edits: rewritten(() => '-') };
  const spaced = { title: 'Put spaces between the hyphens', edits: rewritten((run) => run.split('').join(' ')) };
  const isDash = runs.every(
    ({ 0: run, index }) => run === '--' && /^\s--\s$/.test(cursor.text.slice(body + index - 1, body + index + 3)),
  );
  cursor.report(
    'hyphens-in-comment',
    first,
    first + runs[0][0].length,
    message,
    ...(isDash ? [single, spaced] : [spaced, single]),
  );
  return close + 3;
}

function readUnclosedComment(cursor: Cursor, start: number, limit: number): number {
  const body = start + 4;
  const text = cursor.text.slice(body, limit);
  const startsWithMarkup = /^\s*</.test(text);
  const markup = text.search(startsWithMarkup ? /(?<=\S[^\S\r\n]{0,80})[\r\n]\s{0,200}</ : /<[/?!]?[\p{L}_[]/u);
  const reach = markup < 0 ? text : text.slice(0, markup);
  const nearMiss = /(?:--!|-- |[-–—])>|--(?=\s*$)/.exec(reach);
  const at = nearMiss ? body + nearMiss.index : cursor.spaceStart(body + reach.length, body);
  const end = at + (nearMiss?.[0].length ?? 0);
  const pad = !nearMiss && (cursor.isSpace(body) || cursor.text[at - 1] === '-') ? ' ' : '';
  const message = 'This comment is never closed with `-->`.';
  cursor.report(
    'unclosed-comment',
    start,
    body,
    message,
    ...guessed([fix('Add -->', replace(at, end, `${pad}-->`))], !nearMiss && startsWithMarkup),
  );
  return end;
}

/** [18] CDSect, at `<![CDATA[`. `parent` is the name in the last start tag. */
export function readCdata(cursor: Cursor, start: number, parent: string): number {
  const body = start + 9;
  const close = cursor.unclosedSections?.has(start) ? END : cursor.find(']]>', body);
  let end = close + 3;
  if (close === END) {
    const parentEnd = cursor.ahead(body, 65536).indexOf(`</${parent}>`);
    // HTML's end tags belong to the section, which then runs to the end of a text that is cut short.
    const holdsMarkup = /<[^/]/.test(cursor.text.slice(body, cursor.findOrEnd('</', body)));
    const isCutShort = holdsMarkup && !/>\s*$/.test(cursor.ahead(body, 65536));
    end = parentEnd >= 0 ? body + parentEnd : cursor.findOrEnd(isCutShort ? ']]>' : '</', body);
    const content = cursor.spaceStart(end, body);
    const nearMiss = /\]\]$|\] ?\]? ?>$/.exec(cursor.text.slice(Math.max(body, content - 5), content));
    if (nearMiss) end = content;
    const mend = fix('Add ]]>', replace(end - (nearMiss?.[0].length ?? 0), end, ']]>'));
    cursor.report(
      'unclosed-cdata',
      start,
      body,
      'This CDATA section is never closed with `]]>`.',
      ...guessed([mend], parentEnd < 0 && !nearMiss),
    );
  }
  checkCharacters(cursor, body, end);
  return end;
}

/** [16] PI, at `<?` and a name. Returns its end. */
export function readInstruction(cursor: Cursor, start: number): number {
  const targetEnd = cursor.nameEnd(start + 2);
  const target = cursor.text.slice(start + 2, targetEnd);
  const close = cursor.find('?>', targetEnd);
  let end = close + 2;
  if (close === END) {
    const greater = cursor.findOrEnd('>', targetEnd);
    const less = cursor.findOrEnd('<', targetEnd);
    end = greater < less ? greater + 1 : cursor.spaceStart(less, targetEnd);
    const mend = greater < less ? insert(greater, '?') : insert(end, cursor.text[end - 1] === '?' ? '>' : '?>');
    const message = `The processing instruction ${quoted(`<?${target}`)} is never closed with \`?>\`.`;
    cursor.report('malformed-instruction', start, targetEnd, message, fix('Close it with ?>', mend));
  } else if (close > targetEnd && !cursor.isSpace(targetEnd)) {
    const message = `A space must follow the target ${quoted(target)} of a processing instruction.`;
    cursor.report(
      'malformed-instruction',
      targetEnd,
      targetEnd + 1,
      message,
      fix('Add a space', insert(targetEnd, ' ')),
    );
  }
  checkCharacters(cursor, start + 2, end);
  return end;
}

/** The text between a section's delimiters. The closing one may be missing. */
export function sectionBody(written: string, opening: number, closing: string): string {
  const closed = written.length >= opening + closing.length && written.endsWith(closing);
  return written.slice(opening, closed ? -closing.length : undefined);
}

/** A processing instruction's target and data, from text whose line ends are normalised. */
export function instructionParts(written: string): { target: string; data: string } {
  const body = sectionBody(written, 2, '?>');
  const gap = /[ \t\r\n]+|$/.exec(body)!;
  return { target: body.slice(0, gap.index), data: body.slice(gap.index + gap[0].length) };
}
