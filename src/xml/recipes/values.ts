/** The steps that change text and values. */
import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import { make, type Start, textIn, withAttributes, withValue, withWords, wordsOf } from '../machines/make.ts';
import type { Path } from '../machines/path.ts';
import { type End, type Leaf, Selecting } from '../machines/selecting.ts';
import { checkedValue } from '../nodes/rules.ts';
import { applyEdits, type Edit, replace } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';

export function withValues(start: Start, chosen: readonly Attribute[], change: (value: string) => string): Start {
  if (chosen.length === 0) return start;
  const wanted = new Set(chosen);
  return withAttributes(
    start,
    start.attributes.map((each) => (wanted.has(each) ? withValue(each, change(each.value)) : each)),
  );
}

export class SetText extends Selecting {
  /** What the matched element held, for as long as that is only text. */
  private content: XmlEvent[] | undefined;

  constructor(
    path: Path,
    private readonly value: string,
  ) {
    super(path);
    checkedValue('text', value);
  }

  private put(old: Run | undefined): void {
    const { value } = this;
    if (old && textIn(old) === value && !old.some(({ type }) => type === 'skippedEntity'))
      return old.forEach((event) => this.emit(event));
    const [open, close] = ['startCdata', 'endCdata'].map((type) => old?.find((event) => event.type === type));
    const first = old?.find((event) => event.type === 'text');
    const text = first ? withWords(first, value) : make.text(value);
    for (const event of !value ? [] : open && close ? [open, text, close] : [text]) this.emit(event);
  }

  protected override pass(event: XmlEvent): void {
    if (this.within > 0) this.content = undefined;
    else this.emit(event);
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    this.pass(withValues(start, attributes, () => this.value));
    if (isMatch && this.within === 0) this.content = [];
  }

  protected override close(end: End, isMatch: boolean): void {
    if (isMatch && this.within === 0) this.put(this.content);
    this.pass(end);
  }

  protected override characters(run: Run, isMatch: boolean): void {
    if (this.within > 0) this.content &&= [...this.content, ...run];
    else if (isMatch) this.put(run);
    else super.characters(run, isMatch);
  }

  /** Inside a match, this is an empty CDATA section or the edge of an entity, which leave the content only text. */
  protected override other(event: XmlEvent): void {
    if (this.within > 0 && event.type !== 'diagnostic') this.content?.push(event);
    else this.emit(event);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    this.pass(isMatch && this.within === 0 ? withWords(event, this.value) : event);
  }
}

function regexOf(pattern: string, flags: string): RegExp {
  const unknown = /[^gimsu]/.exec(flags)?.[0];
  if (unknown) throw new Error(`There is no flag ${quoted(unknown)}. The flags are i, m and s.`);
  const all = `g${['i', 'm', 's'].filter((flag) => flags.includes(flag)).join('')}`;
  try {
    return new RegExp(pattern, `${all}u`);
  } catch {
    // Unicode mode refuses needless escapes such as \-, which people do write.
    return new RegExp(pattern, all);
  }
}

function expanded(template: string, match: RegExpExecArray): string {
  return template.replace(/\$(?:([$&])|(\d\d?)|<([^>]*)>)/g, (whole, sign?: string, digits?: string, name?: string) => {
    if (sign) return sign === '$' ? '$' : match[0];
    if (name !== undefined) return match.groups ? (match.groups[name] ?? '') : whole;
    const number = Number(digits) < match.length ? digits! : digits![0];
    return Number(number) > 0 && Number(number) < match.length
      ? (match[Number(number)] ?? '') + digits!.slice(number.length)
      : whole;
  });
}

/** Shares out edits of a run's text among its events, so that the references and sections between them stay as written. */
function edited(run: Run, edits: readonly Edit[]): Run {
  const last = run.findLast(({ type }) => type === 'text');
  let [offset, next] = [0, 0];
  return run.map((event) => {
    if (event.type !== 'text') return event;
    const [from, to] = [offset, (offset += event.text.length)];
    const own: Edit[] = [];
    for (; next < edits.length && (edits[next].start < to || event === last); next++) {
      const { start, end, text } = edits[next];
      own.push(replace(Math.max(0, start - from), Math.min(end, to) - from, start >= from ? text : ''));
      if (end > to) break;
    }
    return withWords(event, applyEdits(event.text, own));
  });
}

export class ReplaceText extends Selecting {
  private readonly regex: RegExp;

  constructor(
    path: Path,
    pattern: string,
    private readonly template: string,
    flags = '',
  ) {
    super(path);
    this.regex = regexOf(pattern, flags);
    checkedValue('text', template);
  }

  private editsOf(text: string): Edit[] {
    const all = Array.from(text.matchAll(this.regex), (match) =>
      replace(match.index, match.index + match[0].length, expanded(this.template, match)),
    );
    return all.filter((edit) => edit.text !== text.slice(edit.start, edit.end));
  }

  private readonly changed = (text: string) => applyEdits(text, this.editsOf(text));

  protected override open(start: Start, _isMatch: boolean, attributes: readonly Attribute[]): void {
    this.emit(withValues(start, attributes, this.changed));
  }

  protected override characters(run: Run, isMatch: boolean): void {
    const edits = isMatch || this.within > 0 ? this.editsOf(textIn(run)) : [];
    super.characters(edits.length > 0 ? edited(run, edits) : run, isMatch);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    this.emit(isMatch ? withWords(event, this.changed(wordsOf(event))) : event);
  }
}
