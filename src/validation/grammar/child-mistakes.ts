/** Mistakes in which children an element has, and in their order. */
import { guessed } from '../../xml/diagnostics/diagnostic.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { keyOf, type QualifiedName } from '../schema-element.ts';
import { nameFor } from './drafting.ts';
import { countsOf, declaring, elementsIn, namesOf, neededElements, skipTo } from './expectations.ts';
import { nearest } from './mending.ts';
import { type MistakeLog, question } from './mistake-log.ts';
import { NEVER, type Pattern } from './pattern.ts';
import { afterElement } from './steps.ts';

/** How many siblings are looked at for one that has only been misplaced. */
const NEIGHBOURS = 200;

const namespaceText = (uri: string) => (uri ? `the namespace ${quoted(uri)}` : 'no namespace');

/** The way through one element's children. */
export class Siblings {
  index = 0;
  state: Pattern;
  readonly statesBefore: Pattern[] = [];
  /** Those that an earlier mistake has accounted for. */
  readonly excused = new Set<number>();
  /** For a child, the misplaced ones that are taken to follow it. */
  readonly followers = new Map<number, QualifiedName[]>();

  constructor(
    readonly parent: number,
    readonly children: readonly number[],
    readonly whole: Pattern,
  ) {
    this.state = whole;
  }

  owe(after: number, name: QualifiedName): void {
    this.followers.set(after, [...(this.followers.get(after) ?? []), name]);
  }
}

export function checkEnd(log: MistakeLog, node: number, state: Pattern): void {
  const missing = neededElements(state);
  if (missing.length === 0 || node === DOCUMENT) return;
  const isOneOfMany =
    elementsIn(state, 'next').filter(
      (each) => neededElements(afterElement(state, nameFor(each))).length < missing.length,
    ).length > 1;
  const lack =
    missing.length === 1 && isOneOfMany
      ? `ends too early.${log.expectation(node, state)}`
      : `lacks ${listed(log.tagsOf(node, missing), 'and')}.`;
  log.report('end', node, `${log.tag(node)} ${lack}`, () =>
    guessed(log.mender.insertElements(node, missing, undefined), missing.length === 1 && isOneOfMany),
  );
}

/** Moves past a child. Returns the name that it is taken for. */
export function takeChild(log: MistakeLog, siblings: Siblings, child: number): QualifiedName {
  const name = log.reading.nameAt(child);
  const { state } = siblings;
  siblings.statesBefore.push(state);
  const rest = siblings.excused.has(child) ? state : afterElement(state, name);
  if (rest !== NEVER || log.isFull) {
    siblings.state = rest === NEVER ? state : rest;
    return name;
  }
  if (declaring(elementsIn(siblings.whole, 'all'), name).length === 0) return unknownChild(log, siblings, child, name);
  if (skipTo(state, name)) earlyChild(log, siblings, child, name);
  else lateChild(log, siblings, child, name);
  return name;
}

function unknownChild(log: MistakeLog, siblings: Siblings, child: number, name: QualifiedName): QualifiedName {
  const { parent, state, whole } = siblings;
  const { mender } = log;
  const nearAmong = (pattern: Pattern, which: 'next' | 'all') =>
    nearest(
      name.local,
      namesOf(elementsIn(pattern, which)).map((each) => each.name),
      ({ local }) => local,
    );
  const near =
    [nearAmong(state, 'next'), nearAmong(state, 'all'), nearAmong(whole, 'all')].find(({ length }) => length > 0) ?? [];
  const where = parent === DOCUMENT ? 'as the root' : `in ${log.tag(parent)}`;
  const message =
    near[0]?.local === name.local
      ? `${log.tag(child)} is in ${namespaceText(name.uri)}, but the schema expects it in ${namespaceText(near[0].uri)}.`
      : `${log.tag(child)} is not allowed ${where}.${question(near.map((each) => log.spelt(child, each))) || log.expectation(parent, state)}`;
  const fixes = () => [
    ...guessed(
      near.map((each) => mender.rename(child, each)),
      near.length > 1,
    ),
    ...(parent === DOCUMENT ? [] : mender.remove(child)),
  ];
  log.report('child', child, message, fixes);
  if (near.length === 0) return name;
  siblings.state = skipTo(state, near[0])?.rest ?? state;
  // The children of an element in a wrong namespace are mostly in that one too.
  return near[0].uri === name.uri ? near[0] : name;
}

/** Something must come before it: either that is missing, or it comes later. */
function earlyChild(log: MistakeLog, siblings: Siblings, child: number, name: QualifiedName): void {
  const { reading, mender } = log;
  const { parent, state, children, index } = siblings;
  const { missing, rest } = skipTo(state, name)!;
  const later = children.slice(index + 1, index + NEIGHBOURS);
  const overtaken = later.filter((each) => missing.some((wanted) => wanted.name.includes(reading.nameAt(each))));
  const names = listed(log.tagsOf(parent, missing), 'and');
  if (missing.length === 0 || overtaken.length === 0) {
    siblings.state = rest;
    const message =
      missing.length > 0
        ? `${log.tag(parent)} lacks ${names}, which must come before ${log.tag(child)}.`
        : `${log.tag(child)} is not allowed here.`;
    return log.report('child', child, message, () =>
      missing.length > 0 ? mender.insertElements(parent, missing, child) : [],
    );
  }
  // It belongs after the siblings that go on from here, as far as it can still follow them.
  let [ahead, last] = [state, undefined as number | undefined];
  for (const each of later) {
    ahead = afterElement(ahead, reading.nameAt(each));
    if (!skipTo(ahead, name)) break;
    if (afterElement(ahead, name) !== NEVER) last = each;
  }
  const message = `${log.tag(child)} comes too early: ${names} must come before it.`;
  log.report('child', child, message, () =>
    last !== undefined && mender.isWritten(last) ? [mender.move(child, 'after', last)] : [],
  );
  if (last !== undefined) siblings.owe(last, name);
  else {
    siblings.state = rest;
    for (const each of overtaken) siblings.excused.add(each);
  }
}

/** It is known, but nothing could let it stand here. */
function lateChild(
  log: MistakeLog,
  { parent, state, whole, children, index, statesBefore }: Siblings,
  child: number,
  name: QualifiedName,
): void {
  const { reading, mender } = log;
  const from = Math.max(0, index - NEIGHBOURS);
  const earlier = children.slice(from, index).map((each) => reading.nameAt(each));
  const [, most] = countsOf(whole, 'element', name);
  if (most > 0 && earlier.filter((each) => keyOf(each) === keyOf(name)).length >= most) {
    const message = `${log.tag(parent)} may hold only ${most === 1 ? 'one' : most} ${log.tag(child)}.`;
    return log.report('child', child, message, () => mender.remove(child));
  }
  const fitsAt = (at: number) =>
    earlier.slice(at).reduce(afterElement, afterElement(statesBefore[from + at], name)) !== NEVER;
  const at = earlier.findLastIndex((_, each) => fitsAt(each));
  const other = children[from + at];
  if (at < 0)
    return log.report('child', child, `${log.tag(child)} is not allowed here.${log.expectation(parent, state)}`, () =>
      mender.remove(child),
    );
  const message = `${log.tag(child)} comes too late: it must come before ${log.tag(other)}.`;
  log.report('child', child, message, () => (mender.isWritten(other) ? [mender.move(child, 'before', other)] : []));
}
