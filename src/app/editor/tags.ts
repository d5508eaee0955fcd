/**
 * What the typing aids need to know of the tags around the cursor. Like the colours, they must come with the keystroke,
 * before the worker has seen it, so this looks at the text itself. It decides nothing about the verdict.
 */
import type { Span } from '../../xml/text/edits.ts';

export const NAME_CHARACTERS = '[\\w:.\\u00b7-\\uffff-]';

/** The name is empty in the middle of a renaming, as in `<>x</>`. */
const TAG = `<(/?)(${NAME_CHARACTERS}+|(?=>|\\s+${NAME_CHARACTERS}+\\s*=))((?:[\\s/](?:[^<>"']|"[^<"]*"|'[^<']*')*)?)>`;
/** Tags are not looked for inside these, also while they are not yet closed. A DOCTYPE's head ends at its `[`. */
const OTHER_MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<![A-Z](?:[^<>["']|"[^"]*(?:"|$)|'[^']*(?:'|$))*/
    .source;
const MARKUP = new RegExp(`${OTHER_MARKUP}|${TAG}`, 'g');

export interface Tag extends Span {
  readonly kind: 'start' | 'end' | 'empty';
  readonly name: string;
}

/** The text on each side of a place. A long document is cut, and then what lies beyond is not known. */
export interface Surroundings {
  readonly before: string;
  readonly after: string;
  readonly isCutBefore?: boolean;
  readonly isCutAfter?: boolean;
}

function* tagsIn(text: string): Generator<Tag> {
  for (const { 0: written, 1: slash, 2: name, 3: rest, index } of text.matchAll(MARKUP)) {
    if (name !== undefined)
      yield {
        kind: slash ? 'end' : rest.endsWith('/') ? 'empty' : 'start',
        name,
        start: index,
        end: index + written.length,
      };
  }
}

/** Takes a tag into the list of open ones. An end tag also closes what was left open inside. False for a stray one. */
function nest(open: Tag[], tag: Tag): boolean {
  if (tag.kind === 'start') open.push(tag);
  if (tag.kind !== 'end') return true;
  const index = open.findLastIndex(({ name }) => name === tag.name);
  if (index >= 0) open.length = index;
  return index >= 0;
}

/** The tag that a text ends with, if it ends with one, and the start tags that are open before that tag. */
function lastTagOf(text: string): { tag: Tag; open: Tag[] } | undefined {
  const open: Tag[] = [];
  for (const tag of tagsIn(text)) {
    if (tag.end === text.length) return { tag, open };
    nest(open, tag);
  }
  return undefined;
}

/** The end tags that close what was open before this text. */
function* outerEndTagsIn(text: string): Generator<Tag, undefined> {
  const open: Tag[] = [];
  for (const tag of tagsIn(text)) if (!nest(open, tag)) yield tag;
}

/** How many more end tags of this name follow than the innermost open elements of this name need. */
function surplusOf(name: string, open: readonly Tag[], after: string): number {
  let surplus = open.findLastIndex((tag) => tag.name !== name) + 1 - open.length;
  for (const tag of outerEndTagsIn(after)) if (tag.name !== name || ++surplus > 0) break;
  return surplus;
}

const indentOfLine = (line: string) => /^[ \t]*/.exec(line)![0].length;

/** The end tag for the start tag that ends here, if nothing closes it yet. */
export function missingEndTag({ before, after, isCutAfter }: Surroundings): string | undefined {
  const { tag, open = [] } = lastTagOf(before) ?? {};
  if (tag?.kind !== 'start' || !/^[^\d.-]/.test(tag.name) || surplusOf(tag.name, [...open, tag], after) >= 0)
    return undefined;
  // Its end tag may lie beyond the cut. Then the lines that follow are its content, and are indented deeper.
  const nextLine = /^[ \t]*\n(?:[ \t]*\n)*(.*)/.exec(after)?.[1] ?? '';
  const ownLine = before.slice(before.lastIndexOf('\n', tag.start) + 1);
  const isClosedBeyond =
    isCutAfter && indentOfLine(nextLine) > indentOfLine(ownLine) && !outerEndTagsIn(after).next().value;
  return isClosedBeyond ? undefined : `</${tag.name}>`;
}

/**
 * Where the end tag that ends here is followed by itself once too often: the length of that twin, with the blanks before
 * it. Past a cut, an element of the same name may be open that the twin belongs to, so that is not certain.
 */
export function twinEndTag({
  before,
  after,
  isCutBefore,
}: Surroundings): { length: number; isCertain: boolean } | undefined {
  const { tag, open = [] } = lastTagOf(before) ?? {};
  if (tag?.kind !== 'end') return undefined;
  const twin = /^\s*<\/([^\s<>]+)\s*>/.exec(after);
  nest(open, tag);
  if (twin?.[1] !== tag.name || surplusOf(tag.name, open, after) <= 0) return undefined;
  return { length: twin[0].length, isCertain: !isCutBefore || open.some(({ name }) => name !== tag.name) };
}

/** The indentation of the start tag that the end tag which ends here closes. */
export function startTagIndent({ before }: Surroundings): string | undefined {
  const { tag, open = [] } = lastTagOf(before) ?? {};
  const start = tag?.kind === 'end' ? open.findLast(({ name }) => name === tag.name)?.start : undefined;
  return start === undefined ? undefined : /^[ \t]*/.exec(before.slice(before.lastIndexOf('\n', start) + 1, start))![0];
}

/** Whether the quote that ends here has closed an attribute's value, and the same quote follows. */
export function isQuoteDoubled({ before, after }: Surroundings): boolean {
  return (
    after[0] === before.at(-1) &&
    /=\s*("[^"]*"|'[^']*')$/.test(before.slice(before.lastIndexOf('<'))) &&
    !!lastTagOf(`${before}>`)
  );
}

/**
 * For a tag's name that starts here: where the same name starts in the element's other tag, counted from here. It is
 * 'beyond' where only the text past a cut could tell.
 */
export function partnerOfName({ before, after, isCutBefore, isCutAfter }: Surroundings): number | 'beyond' | undefined {
  const opening = before.endsWith('</') ? '</' : '<';
  const own = new RegExp(`^${TAG}`).exec(opening + after)?.[0].slice(opening.length);
  const { tag, open = [] } = (own !== undefined && lastTagOf(before + own)) || {};
  if (!tag || tag.kind === 'empty' || tag.start !== before.length - opening.length) return undefined;
  const rest = after.slice(own!.length);
  if (tag.kind === 'end') {
    const partner = open.at(-1);
    if (!partner) return isCutBefore ? 'beyond' : undefined;
    return partner.name === tag.name ? partner.start + 1 - before.length : undefined;
  }
  const partner = outerEndTagsIn(rest).next().value;
  if (!partner) return isCutAfter ? 'beyond' : undefined;
  // While it is not closed, the end tag that follows may be that of a parent with the same name.
  const isParents = open.at(-1)?.name === tag.name && !isCutAfter && surplusOf(tag.name, [...open, tag], rest) < 0;
  return partner.name === tag.name && !isParents ? own!.length + partner.start + 2 : undefined;
}
