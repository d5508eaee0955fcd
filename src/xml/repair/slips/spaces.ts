/** Whitespace where none may stand, and none where some must. */
import { fix, guessed } from '../../diagnostics/diagnostic.ts';
import { type Edit, insert, remove, replace } from '../../text/edits.ts';
import { HTML_FLAG } from '../../syntax/html-names.ts';
import { quoted } from '../../text/wording.ts';
import { groupsOf } from '../groups.ts';
import { LIKELY, NAME, pattern, type Reading, type SlipRecogniser, SURE } from '../reading.ts';

const PART = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
const TAG = pattern`<([ \t]*)([/?]?)([ \t]*)(${PART})(?:(\s*):(\s*)(${PART}))?(?=(?:\s+[^\s<>=:]+(?:\s*:\s*${PART})?\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*[/?]?\s*>)`;
const OTHER = pattern`<\s*!\s*(?:--|DOCTYPE|\[\s*CDATA\s*\[)|\?\s+>|--\s+>|\]\s*\]\s*>|/\s+>|(?<=\s${PART})\s*:\s*(?=${PART}\s*=\s*["'])`;

/** A start tag and its end tag with the same space are one slip, and so are many, as a translator leaves them. */
export const spacesInTags: SlipRecogniser = function* (scene) {
  const faults: { name: string; start: number; end: number; edits: Edit[] }[] = [];
  const note = (name: string, written: string, start: number) => {
    const edits = Array.from(written.matchAll(/\s+/g), ({ 0: space, index }) =>
      remove(start + index, start + index + space.length),
    );
    if (edits.length > 0) faults.push({ name, start, end: start + written.length, edits });
  };
  for (const { 0: tag, 4: first, 7: local = '', start } of scene.near(TAG)) note(`${first}:${local}`, tag, start);
  for (const { 0: mark, start } of scene.near(OTHER)) {
    const isMarkup = /^[:\s/]/.test(mark) ? scene.isInTag(start) || /<\s/.test(scene.before(start, 200)) : true;
    if (isMarkup && scene.hasErrorIn({ start: start - 200, end: start + 200 })) note(String(start), mark, start);
  }
  faults.sort((a, b) => a.start - b.start);
  const groups = groupsOf(faults, ({ name }) => name);
  const areTwo = groups.length === 2 && /[\r\n]/.test(scene.text.slice(faults[0].start, faults.at(-1)!.start));
  const isHabit = groups.length > 1 && !(areTwo && faults.length === 2);
  for (const group of isHabit ? [faults, ...groups] : groups) {
    const [{ start, end }] = group;
    const edits = group.flatMap((fault) => fault.edits);
    const more = group.length > 2 ? ` ${group.length - 1} more tags have such spaces.` : '';
    const message = `${quoted(scene.text.slice(start, end))} has a space where XML allows none.${more}`;
    const price = group === faults && groups.length === 2 ? 2 * SURE + 0.3 : SURE;
    yield {
      code: 'malformed-tag',
      start,
      end,
      message,
      fixes: [{ title: `Remove the space${edits.length > 1 ? 's' : ''}`, edits }],
      price,
    };
  }
};

/** A name that a space or a line break has cut in two. All the breaks of a terminal that wraps lines are one slip. */
export const brokenNames: SlipRecogniser = function* (scene): Generator<Reading> {
  const wrapped: Reading[] = [];
  for (const { 1: lead, 2: head, 3: gap, 4: tail, start: at } of scene.near(
    pattern`(</?|\s)(?=(${NAME})(\s+)([\p{L}\p{N}_.:-]+)(?:\s*=\s*["']|\s*/?>|\s+${NAME}\s*=))`,
  )) {
    const [start, isAttribute] = [at + lead.length, lead.trim() === ''];
    const [from, to] = [start + head.length, start + head.length + gap.length];
    const hasValue = /^\s*=/.test(scene.after(to + tail.length, 20));
    if (head.endsWith(':') || tail.startsWith(':')) continue;
    if (isAttribute ? !hasValue || !scene.isInTag(start) : hasValue) continue;
    const joints = ['', '_', '-', ':', '.'];
    const known = joints.find((joint) => scene.knows(head + joint + tail));
    const isWrapped = /^\r?\n$/.test(gap);
    if (known === undefined && !isAttribute && !isWrapped) continue;
    const likeliest = known ?? (isWrapped || /^\p{Lu}/u.test(tail) || head === 'xmlns' ? '' : '_');
    const order = [...new Set([head === 'xmlns' ? ':' : likeliest, '', '_', '-'])];
    const fixes = order.map((joint) => fix(`Write ${head}${joint}${tail}`, replace(from, to, joint)));
    const isSure = known !== undefined || isWrapped || head === 'xmlns';
    const reading: Reading = {
      code: 'invalid-name',
      start,
      end: to + tail.length,
      message: `${quoted(`${head} ${tail}`)} seems to be one name, which cannot hold ${isWrapped ? 'a line break' : 'a space'}.`,
      fixes: isSure ? fixes.slice(0, 1) : guessed(fixes),
      price: isSure ? SURE : HTML_FLAG.test(head) ? 2 : LIKELY,
    };
    if (isWrapped) wrapped.push(reading);
    yield reading;
  }
  if (wrapped.length < 2) return;
  const edits = wrapped.flatMap(({ fixes }) => fixes[0].edits);
  yield {
    ...wrapped[0],
    message: `${wrapped[0].message} It happens ${wrapped.length} times.`,
    fixes: [{ title: 'Join the names', edits }],
  };
};

/** The name of an element that has run into its first attribute. */
export const gluedAttribute: SlipRecogniser = function* (scene) {
  for (const { 1: run, start } of scene.near(pattern`<(${NAME})=["']`)) {
    if (run.length > 100 || !scene.hasErrorIn({ start, end: start + run.length + 2 })) continue;
    const cuts = Array.from({ length: run.length - 1 }, (_, index) => run.length - 1 - index);
    const cut =
      cuts.find((at) => scene.after(start, 20_000).includes(`</${run.slice(0, at)}>`)) ??
      cuts.findLast((at) => scene.knows(run.slice(at).replace(/:.*/, '')) && run.length - at > 1) ??
      cuts.find((at) => /^(?:xmlns|android:|name$|id$|src$|href$)/.test(run.slice(at)));
    if (cut === undefined) continue;
    const message = `A space is missing between ${quoted(run.slice(0, cut))} and its attribute ${quoted(run.slice(cut))}.`;
    const fixes = [fix('Add a space', insert(start + 1 + cut, ' '))];
    yield { code: 'missing-space', start: start + 1, end: start + 1 + run.length, message, fixes, price: SURE };
  }
};
