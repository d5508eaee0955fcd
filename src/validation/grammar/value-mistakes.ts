/** Mistakes in attributes, and in the text of an element that has no children. */
import { guessed } from '../../xml/diagnostics/diagnostic.ts';
import { XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import { attributeSpan } from '../../xml/tree/places.ts';
import type { QualifiedName } from '../schema-element.ts';
import { isTemporal } from '../xsd/built-in-types.ts';
import { checkEnd } from './child-mistakes.ts';
import { nameFor } from './drafting.ts';
import { attributesIn, declaring, namesOf, neededAttributes, valueTypesIn } from './expectations.ts';
import { nearest } from './mending.ts';
import { type MistakeLog, question } from './mistake-log.ts';
import { choice, NEVER, type Pattern, sameName } from './pattern.ts';
import type { StartTag } from './walk.ts';
import { acceptsValue, afterAttribute, afterStartTag, afterText, isBlank, lacksAttributes } from './steps.ts';
import type { ValueType } from './value-type.ts';

function demandOf(types: readonly ValueType[]): string {
  const demands = types.flatMap(({ name, choices, isEnumeration, patterns, limits }) => {
    if (isEnumeration) return choices.map(({ value }) => (value ? quoted(value) : 'empty'));
    const more = [...patterns.map((each) => `matching ${quoted(each)}`), ...limits];
    return `of the type ${quoted(name)}${more.length > 0 ? ` (${more.join(', ')})` : ''}`;
  });
  return listed([...new Set(demands)]) || 'empty';
}

function badValue(
  log: MistakeLog,
  node: number,
  field: number | undefined,
  subject: string,
  value: string,
  allowed: Pattern,
): void {
  const types = valueTypesIn(allowed);
  const choices = [...new Set(types.flatMap((type) => type.choices.map((each) => each.value)))];
  const near = nearest(value.trim(), choices, (each) => each);
  // A new value would take the place of any comment inside the element.
  const isPlain = field !== undefined || !/<[!?](?!\[)/.test(log.tree.raw(node));
  const offered = !isPlain ? [] : near.length > 0 ? near : choices.length <= 4 ? choices : [];
  const found = isBlank(value) ? (value ? 'only whitespace' : 'empty') : quoted(value);
  const fixes = () =>
    guessed(
      offered.map((each) => log.mender.setValue(node, field, each)),
      near.length !== 1 && choices.length > 1,
    );
  const kind = types.length > 0 && types.every(({ isEnumeration }) => isEnumeration) ? 'enumeration' : 'value';
  log.report(kind, node, `${subject} is ${found}, but must be ${demandOf(types)}.${question(near)}`, fixes, field);
}

function notePadding(
  log: MistakeLog,
  node: number,
  field: number | undefined,
  value: string,
  allowed: () => Pattern,
): void {
  if (/^\s+\S|\S\s+$/.test(value) && valueTypesIn(allowed()).some(isTemporal)) log.padded.push({ node, field });
}

/** Returns what may follow the start tag. */
export function checkAttributes(log: MistakeLog, node: number, tag: StartTag, content: Pattern): Pattern {
  const { reading, mender } = log;
  const attributes = reading.attributesOf(tag);
  let rest = content;
  for (const { name, written, value, field } of attributes) {
    if (reading.grammar.allowsXsi && name.uri === XSI_NAMESPACE) continue;
    const [before, subject] = [rest, `${quoted(written)} on ${log.tag(node)}`];
    const allowed = () => choice(declaring(attributesIn(before), name).map((each) => each.value));
    notePadding(log, node, field, value, allowed);
    if ((rest = afterAttribute(before, name, value)) !== NEVER) continue;
    if ((rest = afterAttribute(before, name)) !== NEVER) {
      badValue(log, node, field, subject, value, allowed());
      continue;
    }
    const free = namesOf(attributesIn(before))
      .map((each) => each.name)
      .filter((each) => attributes.every((own) => !sameName(own.name, each)));
    const near = nearest(name.local, free, ({ local }) => local);
    const spelt = (names: QualifiedName[]) => names.map((each) => log.spelt(node, each, true));
    const known = free.length > 0 ? ` It may have ${listed(spelt(free).map(quoted))}.` : '';
    const span = attributeSpan(log.tree, node, field!);
    const fixes = () => [
      ...guessed(
        near.map((each) => mender.renameAttribute(node, span, written, each)),
        near.length > 1,
      ),
      ...mender.removeAttribute(span, written),
    ];
    log.report('attribute', node, `${subject} is not allowed.${question(spelt(near)) || known}`, fixes, field);
    rest = near.length > 0 ? afterAttribute(before, near[0]) : before;
  }
  for (const each of lacksAttributes(rest) ? neededAttributes(rest) : []) {
    const message = `${log.tag(node)} lacks the required attribute ${quoted(log.spelt(node, nameFor(each), true))}.`;
    log.report('missing-attribute', node, message, () => mender.insertAttribute(node, each));
  }
  return afterStartTag(rest);
}

export function checkValue(log: MistakeLog, node: number, content: Pattern): void {
  const value = log.tree.value(node);
  notePadding(log, node, undefined, value, () => content);
  if (acceptsValue(content, value)) return;
  if (valueTypesIn(content).length > 0) return badValue(log, node, undefined, log.tag(node), value, content);
  const rest = isBlank(value) ? content : afterText(content, value);
  if (rest !== NEVER) return checkEnd(log, node, rest);
  log.report('text', node, `${log.tag(node)} may hold no text.${log.expectation(node, content)}`, () => []);
}
