/** Something around the document: what a server, a protocol, a shell or an earlier, longer file has left there. */
import { type Fix, guessed } from '../../diagnostics/diagnostic.ts';
import { remove, type Span } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { findIslands, isDebris } from '../islands.ts';
import { CLOSE, type DamageRecogniser, MARKUP, POSSIBLE, SURE } from '../reading.ts';

const [SCRIPT, OLD_TAIL, COPY] = ['A script', 'The end of an earlier, longer file', 'A second copy of it'];
const PHP = 'A message from PHP';

/** Headers with a body of their own, as another part of a MIME message has. */
const OTHER_BODY = /^Content-.*\r?\n\r?\n(?!--)[^\r\n]*[\p{L}\p{N}]/imu;

/** What is known to be no part of a document, and what to call it. */
const NOISE: readonly (readonly [RegExp, string])[] = [
  [/\b(?:Warning|Notice|Deprecated|(?:Fatal|Parse) error|Strict Standards)\b[^]*\bline\b/, PHP],
  [/^HTTP\/\d|^[A-Z]+ \S+ HTTP\/\d/m, 'The head of an HTTP message'],
  [/^\(\d+ rows?(?: affected)?\)$|^\d+ rows? (?:in set|selected)/m, 'The frame of a database’s result'],
  [/^--(?=\S*\w)\S{3,}\s*$/m, 'A MIME boundary'],
  [/^Content-(?:Type|Length): /im, 'A header'],
  [/<(?:script|iframe|noscript)\b/i, SCRIPT],
  [/^\s*(?:```|~~~)|^`+$/m, 'A Markdown fence'],
  [/\[\/?(?:code|xml|quote)\b[^\]]*\]|\{(?:code|noformat)\b[^}]*\}/i, 'A forum’s mark for code'],
  [/^(?:\(\S+\) )?(?:\S+@\S+.*?[$#%]|[$%❯➜]|PS .*?>|[A-Z]:\\.*?>|>>>)(?: |$|\w)/m, 'A shell’s prompt'],
  [/This XML file does not appear to have any style/, 'A browser’s banner'],
  [/^\[?\d{2,4}[-/:]\d\d[-/:]\d\d.*\b(?:TRACE|DEBUG|INFO|WARN|ERROR)/m, 'A log'],
  [/^(?:ï»¿|\ufeff|ÿþ)+$/, 'A byte order mark that was read as text'],
];

const OUTSIDE = new Set([
  'text-outside-root',
  'multiple-roots',
  'misplaced-declaration',
  'misplaced-doctype',
  'stray-end-tag',
]);

const rootOf = (island: string) =>
  /<([\p{L}_][^\s<>/]*)/u.exec(island.slice(0, 16_384).replace(/<!--[^]*?-->|<!DOCTYPE[^]*?>/g, ''))?.[1] ?? '';

/** Whether this is what a shorter document leaves of a longer one that it was written over. */
function isOldTail(after: string, document: string): boolean {
  const root = rootOf(document);
  const [tail, ending] = [after.replaceAll('\0', '').trim(), `</${root}>`];
  if (tail === ending || !(tail.endsWith(ending) || ending.endsWith(tail))) return false;
  // A program that has finished an indented document has put its last tag on a line of its own.
  if (/\n[ \t]+</.test(document.slice(0, 16_384)) && !document.endsWith(`\n${ending}`)) return false;
  const opened = tail.match(/<[^/!?<>](?:[^<>]*[^/<>])?>/g)?.length ?? 0;
  return !tail.startsWith('<') || (tail.replaceAll(ending, '').match(/<\//g)?.length ?? 0) > opened;
}

/** The likeliest document first: one that is no debris of HTML, then one with a declaration, then the longest. */
function ranked(text: string): Span[] {
  const weightOf = ({ start, end }: Span) =>
    (isDebris(text.slice(start, end)) ? 0 : text.startsWith('<?xml', start) ? 2 : 1) +
    (end - start) / (text.length + 1);
  return findIslands(text)
    .map((island) => ({ island, weight: weightOf(island) }))
    .toSorted((a, b) => b.weight - a.weight)
    .map(({ island }) => island);
}

/**
 * All but this piece goes. A byte order mark stays, and the only declaration, and the comments and the line end that follow
 * the piece.
 */
function keeping(text: string, { start, end }: Span): { before: Span; after: Span } {
  const opening = text.startsWith('<?xml', start) ? /^\ufeff?/ : /^\ufeff?(?:<\?xml\s[^<>]*\?>\s*)?/;
  const from = opening.exec(text.slice(0, Math.min(start, 4096)))![0].length;
  const kept = /^(?:\s*<!--(?:[^-]|-[^-])*-->)*[ \t]*(?:\r?\n)?/.exec(text.slice(end, end + 4096))![0];
  const hasBefore = /[^ \t\r\n]/.test(text.slice(from, start)) || text.startsWith('<?xml', start);
  const hasAfter = /[^ \t\r\n]/.test(text.slice(end + kept.length));
  return {
    before: { start: from, end: hasBefore ? start : from },
    after: { start: hasAfter ? end + kept.length : text.length, end: text.length },
  };
}

function removal(title: string, { before, after }: ReturnType<typeof keeping>): Fix {
  return {
    title,
    edits: [before, after].filter(({ start, end }) => start < end).map(({ start, end }) => remove(start, end)),
  };
}

/** What the noise is, if that is known. */
function nameOf(document: string, before: string, after: string): string | undefined {
  if (!before.trim() && isOldTail(after, document)) return OLD_TAIL;
  if (document.startsWith('<?xml') && (before + after).trim() === document) return COPY;
  const samples = [before, after].map((noise) => noise.slice(0, 8192).trim());
  return NOISE.find(([pattern]) => samples.some((sample) => pattern.test(sample)))?.[1];
}

export const surroundings: DamageRecogniser = (text, errors, isUnderOther) => {
  if (!errors.some(({ code }) => OUTSIDE.has(code))) return undefined;
  const islands = ranked(text);
  const [island] = islands;
  if (!island) return undefined;
  const around = keeping(text, island);
  const textOf = ({ start, end }: Span) => text.slice(start, end);
  const [document, before, after] = [island, around.before, around.after].map(textOf);
  const known = nameOf(document, before, after);
  const outside = (before + after).trim();
  // Elements with nothing but layout between them are several roots, and no text around one.
  if (!outside || (!known && MARKUP.test(outside) && !hasTextBetween(text, islands))) return undefined;

  const mayBeDebris = !known || known === PHP || known === SCRIPT || document.startsWith('<?xml');
  const others = known === OLD_TAIL || known === COPY ? [] : islands.slice(1);
  const rivals = others.filter((each) => !mayBeDebris || !isDebris(textOf(each)));
  const hasOtherBody = OTHER_BODY.test(before.slice(0, 8192)) || OTHER_BODY.test(after.slice(0, 8192));
  const mayBeMeant =
    hasOtherBody ||
    // Beside a piece of a page, a script may well be meant.
    (known === SCRIPT && !document.startsWith('<?xml')) ||
    (known === OLD_TAIL && after.replaceAll('\0', '').length > document.length);
  const isSure = !!known && rivals.length === 0 && !mayBeMeant;
  const explained = errors.filter(({ start }) => start <= island.start || start >= island.end);
  const own = explained.length === 1 && OUTSIDE.has(explained[0].code) ? explained[0] : undefined;
  // One stray text is what the parser says it is.
  if (own && !isSure && !isUnderOther && !MARKUP.test(outside)) return undefined;
  // End tags behind a piece, which start tags before it would match, are the rest of the same document.
  const ended = /<\s*\/\s*([^\s<>]+)\s*>\s*$/.exec(after.slice(-200))?.[1];
  if (!known && ended && (before.includes(ended) || ended === rootOf(document))) return undefined;

  const noise = before.trim() ? around.before : around.after;
  const where = noise === around.after ? 'after' : after ? 'around' : 'before';
  const excerpt = quoted(textOf(noise).trim());
  const lines = outside.split('\n').length;
  const amount = isSure || lines === 1 ? 'what stands' : `the ${lines} lines`;
  const only = (piece: Span) =>
    `Keep only <${rootOf(textOf(piece))}>, piece ${[island, ...rivals].filter(({ start }) => start <= piece.start).length}`;
  const title =
    known || where === 'around' ? `Remove ${amount} ${where} the document` : `Remove ${excerpt.slice(1, -1)}`;
  const fixes = [
    removal(rivals.length > 0 ? only(island) : title, around),
    ...rivals.slice(0, 3).map((rival) => removal(only(rival), keeping(text, rival))),
  ];
  const stake =
    rivals.length > 0
      ? ` So does ${quoted(`<${rootOf(textOf(rivals[0]))}>`)}, which may be a document too.`
      : hasOtherBody
        ? ' So does the body of another part.'
        : '';
  const start = noise.start + Math.max(0, textOf(noise).search(/[^ \t\r\n]/));
  return {
    code: own?.code ?? 'text-outside-root',
    message: known
      ? `${known} ${isSure || stake ? 'stands' : 'seems to stand'} ${where} the document.${stake}`
      : `The text ${excerpt} stands ${where} the document, and seems to be no part of it.${stake}`,
    start,
    end: start + textOf({ start, end: noise.end }).trimEnd().length,
    fixes: guessed(fixes, !isSure && /[\p{L}\p{N}]{2}|</u.test(outside)),
    price: isSure ? SURE : rivals.length > 0 ? POSSIBLE + CLOSE : 0.99,
    dropsNoise: !!known || rivals.length === 0,
  };
};

function hasTextBetween(text: string, islands: readonly Span[]): boolean {
  let at = 0;
  for (const { start, end } of [...islands.toSorted((a, b) => a.start - b.start), { start: text.length, end: 0 }]) {
    const between = text.slice(at, start).replace(/<!--[^]*?-->/g, '');
    if (/\S/.test(between) && !/<\/|>\s*$/.test(between)) return true;
    at = end;
  }
  return false;
}
