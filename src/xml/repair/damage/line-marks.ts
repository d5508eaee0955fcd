/** Something on every line: numbers, time stamps, or the marks of a diff, a mail, a viewer or a comment. */
import { guessed } from '../../diagnostics/diagnostic.ts';
import { type Edit, remove } from '../../text/edits.ts';
import { escapeRegExp } from '../../text/escapes.ts';
import { quoted } from '../../text/wording.ts';
import { groupsOf } from '../groups.ts';
import { type DamageRecogniser, EVEN, MARKUP } from '../reading.ts';
import { damage, headOf, type Line, linesOf, replacing } from './damage.ts';

const markupLinesOf = (text: string) => linesOf(headOf(text)).filter((line) => MARKUP.test(line.text));

/** The largest group of items with one key. */
const commonest = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] =>
  groupsOf(items, keyOf).reduce((a, b) => (b.length > a.length ? b : a), []);

/** A pattern for the words that stand at one place in many lines, or nothing if they have no shape in common. */
function shapeOf(words: readonly string[]): string | undefined {
  const shapes = words.map((word) => escapeRegExp(word).replace(/[-:]?\d+[-:]?/g, '[-:]?\\d+[-:]?'));
  return shapes.every((shape) => shape === shapes[0]) ? shapes[0].replaceAll('[-:]?[-:]?', '[-:]?') : undefined;
}

/** A compiler's excerpt marks one line with an arrow, and the place in it on the next. */
const CARET_LINE = String.raw`^[ \t]*[|│][ \t]*[\^~].*\r?\n`;

/** What stands before the markup on most lines, with the blanks that always follow it. */
function prefixOf(text: string): { pattern: RegExp; example: string } | undefined {
  const leads = markupLinesOf(text).map((line) => line.text.slice(0, line.text.search(MARKUP)));
  const wordsOf = (lead: string) => (/^[\s>]*>\s*$/.test(lead) ? ['>'] : (lead.match(/\S+/g) ?? []));
  const alike = commonest(leads, (lead) => wordsOf(lead).length);
  const count = wordsOf(alike[0] ?? '').length;
  if (count === 0 || count > 20 || alike[0].length > 300 || alike.length < Math.max(2, leads.length / 2))
    return undefined;
  const shapes = Array.from({ length: count }, (_, index) => shapeOf(alike.map((lead) => wordsOf(lead)[index])));
  // Words that differ from line to line belong to a log only beside its numbers.
  if (shapes.includes(undefined) && !shapes.some((shape) => shape?.includes('\\d'))) return undefined;
  if (alike.some((lead) => lead.includes('&lt;'))) return undefined;
  const gap = Math.min(...alike.map((lead) => lead.length - lead.trimEnd().length));
  // A mail that is quoted inside the document keeps its own marks.
  const depth = Math.max(...alike.map((lead) => lead.split('>').length - 1));
  const body =
    shapes.join() === '>'
      ? `>(?:(?! >{7} ) ?>){0,${depth - 1}}`
      : shapes.map((shape) => shape ?? '[^\\s<]+').join('[^\\S\\r\\n]+');
  const prefix = `[^\\S\\r\\n]*${body}[^\\S\\r\\n]{0,${gap}}`;
  const source = /^\s*\d+\s*[|│]\s*$/.test(alike[0]) ? `${CARET_LINE}|^[>→❯]?${prefix}` : `^${prefix}`;
  return { pattern: new RegExp(source, 'gm'), example: alike[0].trim() };
}

/** A number before plain text is the line's only if it fits between its neighbours. `221 Baker Street` is content. */
function inSequence(text: string, edits: readonly Edit[]): Edit[] {
  const numbers = edits.map(({ start, end }) => Number(/\d+/.exec(text.slice(start, end))?.[0]));
  let last = -1;
  return edits.filter(({ end }, index) => {
    const [number, next] = [numbers[index], numbers.at(index + 1) ?? Infinity];
    if (Number.isNaN(number)) return true;
    const fits = number === last + 1 || (number > last && number < next) || /^[ \t]*</.test(text.slice(end, end + 200));
    if (fits) last = number;
    return fits;
  });
}

export const linePrefixes: DamageRecogniser = (text) => {
  const prefix = prefixOf(text);
  if (!prefix) return undefined;
  const { pattern, example } = prefix;
  const areNumbers = /^\W{0,2}\d+\W{0,3}$/.test(example);
  const [what, title] = areNumbers
    ? ['its number', 'Remove the line numbers']
    : example.startsWith('>')
      ? ['`>`, as in a quoted mail', 'Remove the quote marks']
      : [`something like ${quoted(example)}`, 'Remove it from each line'];
  const reading = damage('line-marks', `Each line starts with ${what}, which is no part of the XML.`, {
    title,
    edits: areNumbers ? inSequence(text, replacing(text, pattern)) : replacing(text, pattern),
  });
  // Inside the root such marks are legal text, so taking them out may leave as many errors. Before its end tag they are no content.
  const lastLine = /^[^<\r\n]+(?=<\/[^<>]*>[^<]*(?![^]))/m.exec(text.slice(-2000))?.[0];
  return reading && lastLine?.trim() && !lastLine.replace(pattern, '').trim() ? { ...reading, price: EVEN } : reading;
};

/** A copy from a page that shows code can have each number on a line of its own. */
export const numberLines: DamageRecogniser = (text) => {
  if (!/^\s*\d+\.?[ \t]*[\r\n]\s*</.test(headOf(text))) return undefined;
  let next = parseInt(text);
  const edits = replacing(text, /^[ \t]*(\d+)\.?[ \t]*(?:\r\n?|\n|$)/gm, (line, number) =>
    Number(number) === next && ++next ? '' : line,
  );
  const mend = { title: 'Remove the line numbers', edits };
  return edits.length > 2 ? damage('line-marks', 'Line numbers stand between the lines.', mend) : undefined;
};

export const lineSuffixes: DamageRecogniser = (text) => {
  const lines = markupLinesOf(text);
  const tails = lines.map(
    (line) => /(?<=>)(?: {0,200}[^<>]{1,12}|[ \t]*<br ?\/?>)$/i.exec(line.text)?.[0].trim() ?? '',
  );
  const alike = commonest(tails, String);
  if (!alike[0] || alike.length < Math.max(2, lines.length * 0.6) || tails[0] !== alike[0]) return undefined;
  const reading = damage('line-marks', `Each line ends with ${quoted(alike[0])}, which is no part of the XML.`, {
    title: 'Remove it from each line',
    edits: replacing(text, new RegExp(`[ \\t]{0,200}${escapeRegExp(alike[0])}(?=[ \\t]*$)`, 'gm')),
  });
  // One sign behind every line, the root's start tag included, is no content, though it is legal there.
  return reading && alike.length >= Math.max(3, lines.length - 1) && /^[+\\|$¶↵]$/.test(alike[0])
    ? { ...reading, price: EVEN }
    : reading;
};

const FOLD = String.raw`[-+−–▼▶►▾▸⊟⊞][ \t\u00a0]*(?=<(?:!--|!\[|[\p{L}_]))`;

export const viewerMarks: DamageRecogniser = (text) => {
  const head = headOf(text);
  const root = head.search(/<[\p{L}_]/u);
  if (root < 0 || !new RegExp(FOLD, 'u').test(head.slice(0, root + 2))) return undefined;
  const isOneLine = !/[\r\n]/.test(head.slice(root).trimEnd());
  return damage('line-marks', 'A viewer has put its marks for folding before the tags.', {
    title: 'Remove the marks',
    edits: replacing(text, new RegExp(`(?<=(?:^|${isOneLine ? '' : '\\?'}>)[^\\S\\r\\n]{0,200})${FOLD}`, 'gmu')),
  });
};

const DIFF_HEADER =
  /^(?:diff -|index \w+\.\.|--- [^<]*$|\+\+\+ [^<]*$|@@ |\\ No newline|(?:new|deleted) file mode|Index: |={20,}$)/;

export const diffMarks: DamageRecogniser = (text) => {
  if (!/^(?:\+\s*<|@@ .* @@)/m.test(headOf(text))) return undefined;
  const lines = linesOf(text);
  const body = lines.filter((line) => !DIFF_HEADER.test(line.text));
  const marked = body.every((line) => /^(?:[-+ ]|$)/.test(line.text)) ? /^[-+ ]/ : /^[-+]/;
  const without = (side: string) =>
    lines.flatMap((line: Line) =>
      line.text.startsWith(side) || DIFF_HEADER.test(line.text)
        ? [remove(line.start, line.next)]
        : marked.test(line.text)
          ? [remove(line.start, line.start + 1)]
          : [],
    );
  const message = 'This is a diff, whose marks are no part of the XML.';
  if (!body.some((line) => line.text.startsWith('-')))
    return damage('line-marks', message, { title: 'Remove the marks of the diff', edits: without('-') });
  const sides = [
    { title: 'Keep the new version', edits: without('-') },
    { title: 'Keep the old version', edits: without('+') },
  ];
  return damage('line-marks', message, ...guessed(sides));
};
