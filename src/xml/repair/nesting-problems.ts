/** The wording and the fixes for each way in which tags fail to nest. */
import { type Fix, fix, guessed, type Problem, withRivals } from '../diagnostics/diagnostic.ts';
import { HTML_VOID } from '../syntax/html-names.ts';
import { Kind } from '../syntax/tokens.ts';
import { type Edit, insert, remove, replace } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import type { Habits } from './habits.ts';
import type { Gap } from './missing-end.ts';
import { type TagOutline, TEXT } from './outline.ts';
import { likeness } from './similar-names.ts';

const startTag = (outline: TagOutline, row: number) => quoted(`<${outline.name(row).text}>`);
const endTag = (outline: TagOutline, row: number) => quoted(`</${outline.name(row).text}>`);

function span(outline: TagOutline, row: number) {
  return { start: outline.start(row), end: outline.start(row + 1) };
}

function rename(outline: TagOutline, row: number, name: string): Edit {
  const { text } = outline.name(row);
  const at = outline.start(row) + outline.text(row).indexOf(text);
  return replace(at, at + text.length, name);
}

/** An element's end tag, on a line of its own if its content is. */
function closing(outline: TagOutline, element: number): string {
  const isBlock = /^[ \t]*[\r\n]/.test(
    outline.source.text.slice(outline.start(element + 1), outline.start(element + 1) + 200),
  );
  return `${(isBlock && outline.lineStart(element)) || ''}</${outline.name(element).text}>`;
}

/** In a sentence an element may have ended after any of its words, and nothing tells which. */
function endAfterFirstWord(outline: TagOutline, element: number, contentEnd: number): Fix[] {
  const [start, name] = [outline.start(element + 1), outline.name(element).text];
  const word = /^[^\s<]+?(?=[,.;:]?\s+[^\s<])/.exec(
    outline.source.text.slice(start, Math.min(contentEnd, start + 200)),
  );
  if (!word || outline.symbol(element - 1) !== TEXT) return [];
  return [fix(`Add </${name}> after ${word[0].slice(-16)}`, insert(start + word[0].length, `</${name}>`))];
}

export function unclosed(
  outline: TagOutline,
  habits: Habits,
  { element, before, isEmpty, rival }: Gap,
  noticed: number,
): Problem {
  const { text, id } = outline.name(element);
  const { start, end } = span(outline, element);
  const contentEnd = Math.max(end, outline.contentEnd(before));
  // Only the line break that indents what follows is known to lie outside the element.
  const gap = outline.source.text.slice(contentEnd, outline.start(before));
  const isBetweenWords = gap === ' ' && outline.isStart(before);
  const isPadded = outline.lineStart(element) || /[ \t]$/.test(gap);
  const at = contentEnd + (isBetweenWords ? 0 : isPadded ? gap.replace(/(\r\n?|\n)[ \t]*$/, '').length : gap.length);
  const tag = /[\r\n]/.test(gap.slice(0, at - contentEnd)) ? `</${text}>` : closing(outline, element);
  const isWhole = outline.text(element).endsWith('>');
  if (isEmpty && !isWhole) {
    return {
      code: 'unclosed-tag',
      start,
      end,
      message: `The tag ${quoted(`<${text}`)} lacks its closing \`/>\`.`,
      fixes: [fix('Add />', insert(end, '/>'))],
    };
  }
  const excerpt =
    outline.symbol(before - 1) === TEXT
      ? /[^\s<>]{1,16}$/.exec(outline.source.text.slice(Math.max(end, contentEnd - 16), contentEnd))?.[0]
      : undefined;
  const where = excerpt ? `after ${excerpt}` : `after line ${outline.source.positionAt(contentEnd).line}`;
  const fixes = isEmpty
    ? [fix(`Add </${text}>`, insert(end, `</${text}>`))]
    : [fix(`Add </${text}> ${where}`, insert(at, tag))];
  if (outline.symbol(before - 1) === TEXT && outline.source.text.endsWith(`/${text}>`, contentEnd)) {
    fixes.unshift(fix(`Add the < of </${text}>`, insert(contentEnd - text.length - 2, '<')));
  }
  if (isEmpty) fixes.unshift(fix(`Close <${text}> here with />`, insert(end - 1, '/')));
  if (isWhole && !outline.hasAttributes(element) && outline.symbol(element - 1) === TEXT && habits.count(id) === 0)
    fixes.push(fix(`Treat <${text}> as text`, replace(start, start + 1, '&lt;'), replace(end - 1, end, '&gt;')));
  const rivals = rival
    ? unclosed(outline, habits, rival, noticed).fixes!.slice(0, 1)
    : isEmpty
      ? []
      : endAfterFirstWord(outline, element, contentEnd);
  const reason =
    isEmpty && HTML_VOID.test(text) && habits.count(id) === 0
      ? 'HTML lets it stand alone, but in XML every element must end.'
      : `Its parent ends on line ${outline.line(noticed)}.`;
  const related = [{ message: 'A parser notices it here', place: outline.place(noticed) }];
  return {
    code: 'unclosed-element',
    start,
    end,
    message: `${startTag(outline, element)} is never closed. ${reason}`,
    fixes: rivals.length > 0 ? withRivals(fixes, rivals) : fixes,
    related,
  };
}

export function mismatched(outline: TagOutline, habits: Habits, start: number, end: number): Problem {
  const [opened, closed] = [outline.name(start), outline.name(end)];
  const hint = {
    case: ' Names are case-sensitive.',
    prefix: ' The prefix must be the same in both.',
    spelling: '',
    none: '',
  }[likeness(opened, closed) ?? 'none'];
  const fixes = [
    fix(`Write </${opened.text}>`, rename(outline, end, opened.text)),
    fix(`Write <${closed.text}>`, rename(outline, start, closed.text)),
  ];
  const isStartWrong =
    habits.count(opened.id) === 0 && habits.count(closed.id) > 0 && likeness(opened, closed) !== undefined;
  // Either spelling could be the right one, unless the rest of the document uses just one of them.
  const isTold = habits.count(opened.id) > 0 !== habits.count(closed.id) > 0;
  const isGuess = likeness(opened, closed) === undefined || (likeness(opened, closed) === 'spelling' && !isTold);
  const [blamed, other] = isStartWrong ? [start, end] : [end, start];
  const tags = isStartWrong
    ? [startTag(outline, start), endTag(outline, end)]
    : [endTag(outline, end), startTag(outline, start)];
  return {
    code: 'mismatched-end-tag',
    ...span(outline, blamed),
    message: `${tags[0]} does not match ${tags[1]} on line ${outline.line(other)}.${hint}`,
    fixes: guessed(isStartWrong ? fixes.toReversed() : fixes, isGuess),
    related: [{ message: `The element ${isStartWrong ? 'ends' : 'starts'} here`, place: outline.place(other) }],
  };
}

export function missingSlash(outline: TagOutline, start: number, end: number): Problem {
  return {
    code: 'missing-slash',
    ...span(outline, end),
    message: `This ${startTag(outline, end)} starts a second element. It looks like the end tag of the first, without its \`/\`.`,
    fixes: [fix(`Write </${outline.name(end).text}>`, insert(outline.start(end) + 1, '/'))],
    related: [{ message: 'The element starts here', place: outline.place(start) }],
  };
}

/** `first` and `second` are the two end tags, in the order in which they stand. */
export function crossed(outline: TagOutline, inner: number, first: number, second: number): Problem {
  const [outerName, innerName] = [outline.name(first).text, outline.name(second).text];
  const swap = fix('Swap the end tags', rename(outline, first, innerName), rename(outline, second, outerName));
  const split = fix(
    `Close <${innerName}> and open it again`,
    replace(
      outline.start(first),
      outline.start(first + 1),
      `</${innerName}>${outline.text(first)}${outline.text(inner)}`,
    ),
  );
  return {
    code: 'crossed-tags',
    ...span(outline, first),
    message: `${endTag(outline, first)} comes before ${endTag(outline, second)}, but ${startTag(outline, inner)} started later, so it must end first.`,
    fixes: outline.contentEnd(second) > outline.start(first + 1) ? guessed([swap, split]) : [swap],
    related: [{ message: `<${innerName}> ends here`, place: outline.place(second) }],
  };
}

/** The first of the elements just before an end tag that are indented as its children would be. */
function firstOrphan(outline: TagOutline, from: number, endTag: number): number | undefined {
  const indent = outline.indent(endTag);
  let orphan: number | undefined;
  let hasLevelSibling = false;
  for (let row = from; indent >= 0 && row < endTag; row = outline.next(row)) {
    if (outline.symbol(row) === undefined || outline.symbol(row) === TEXT || outline.indent(row) < 0) continue;
    orphan = outline.indent(row) > indent ? (orphan ?? row) : undefined;
    hasLevelSibling ||= outline.indent(row) === indent;
  }
  // Level with its parent, it is likelier a second copy of some end tag.
  return hasLevelSibling || from === 0 || outline.indent(from - 1) < indent ? orphan : undefined;
}

/** `twin` is an empty tag of the same name that the end tag may have been meant for. */
export function stray(
  outline: TagOutline,
  habits: Habits,
  row: number,
  twin: number | undefined,
  firstSibling: number,
): Problem {
  const { text } = outline.name(row);
  const { start, end } = span(outline, row);
  const isAlone = /^[ \t]*(?:[\r\n]|$)/.test(outline.source.text.slice(end, end + 200));
  const from = Math.max(0, start - ((isAlone && outline.lineStart(row)?.length) || 0));
  const fixes: Fix[] = [fix(`Remove </${text}>`, remove(from, end))];
  let first = row;
  while (first > 0 && outline.symbol(first - 1) === TEXT) first--;
  const content = outline.source.text.slice(outline.start(first), start);
  if (twin !== undefined) {
    const slash = outline.start(twin + 1) - 2;
    const mend = fix(`Remove the / from <${text}/>`, remove(slash, slash + 1));
    fixes.splice(outline.contentEnd(row) > slash + 2 ? 0 : 1, 0, mend);
  } else if (content.trim() && !HTML_VOID.test(text)) {
    const at = outline.start(first) + content.length - content.trimStart().length;
    const lacksBracket = content.trimStart().startsWith(text) && content.includes('>');
    const isOwnLine = lacksBracket || /^\s*[\r\n]/.test(content);
    fixes.splice(
      isOwnLine ? 0 : 1,
      0,
      lacksBracket ? fix(`Add < before ${text}`, insert(at, '<')) : fix(`Add <${text}>`, insert(at, `<${text}>`)),
    );
  }
  const orphan = twin === undefined ? firstOrphan(outline, firstSibling, row) : undefined;
  if (orphan !== undefined) {
    fixes.unshift(
      fix(
        `Add <${text}> before line ${outline.line(orphan)}`,
        insert(outline.contentEnd(orphan), `${outline.lineStart(row)}<${text}>`),
      ),
    );
  } else if (twin === undefined) {
    const isEmptyKind =
      HTML_VOID.test(text) || /^(true|false)$/.test(text) || habits.isAlwaysEmpty(outline.name(row).id);
    fixes.splice(isEmptyKind ? 0 : fixes.length, 0, fix(`Write <${text}/>`, replace(start, end, `<${text}/>`)));
  }
  const reason =
    twin === undefined
      ? `no ${startTag(outline, row)} is open here`
      : `the ${quoted(`<${text}/>`)} on line ${outline.line(twin)} has closed itself`;
  // An end tag behind text, or far from any other of its name, may as well have lost its start tag.
  const isSecondCopy = outline.source.text.endsWith(`</${text}>`, outline.contentEnd(row));
  const isGuess = twin === undefined && !HTML_VOID.test(text) && !isSecondCopy && !fixes[0].title.startsWith('Add < ');
  const message = `${endTag(outline, row)} closes nothing: ${reason}.`;
  return { code: 'stray-end-tag', start, end, message, fixes: guessed(fixes, isGuess) };
}

/** `cut` is the row of markup that the end of the text cuts through, if there is any. */
export function truncated(outline: TagOutline, open: readonly number[], cut: number | undefined): Problem {
  const { tokens, source } = outline;
  const end = outline.contentEnd(tokens.count);
  const closings = open
    .toReversed()
    .map((element) => closing(outline, element))
    .join('');
  const kind = cut === undefined ? undefined : tokens.kind(cut);
  const sectionEnd =
    kind === Kind.Cdata ? ']]>' : kind === Kind.Comment ? ' -->' : kind === Kind.Instruction ? '?>' : '';
  const from =
    cut === undefined || sectionEnd ? end : closings.startsWith('<') ? outline.start(cut) : outline.contentEnd(cut);
  const innermost = open.at(-1)!;
  const action = open.length > 1 ? `the ${open.length} open elements` : `<${outline.name(innermost).text}>`;
  const dropped = source.text.slice(from, end).trim();
  const title =
    dropped && !closings.trim().startsWith(dropped)
      ? `Drop ${quoted(dropped).slice(1, -1)} and close ${action}`
      : `Close ${action}`;
  const others = open.length > 1 ? ` and ${open.length - 1} element${open.length > 2 ? 's' : ''} around it` : '';
  return {
    code: 'truncated-document',
    start: cut === undefined ? end - 1 : outline.start(cut),
    end,
    message: `The document ends with ${startTag(outline, innermost)}${others} still open. It may have been cut short.`,
    fixes: guessed([fix(title, replace(from, end, sectionEnd + closings))], open.length > 1 || cut !== undefined),
    related: [{ message: `<${outline.name(innermost).text}> starts here`, place: outline.place(innermost) }],
  };
}
