/** Finds where a document leaves its grammar: one mistake for each cause, with what was expected and how to mend it. */
import { type Fix, guessed, listed, quoted } from '../../xml/diagnostics/diagnostic.ts';
import { XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import type { Span } from '../../xml/text/edits.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import { attributeSpan } from '../../xml/tree/places.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import { keyOf, type QualifiedName } from '../schema-element.ts';
import { isTemporal } from '../xsd/built-in-types.ts';
import { nameFor } from './drafting.ts';
import {
  attributesIn,
  countsOf,
  declaring,
  elementsIn,
  namesOf,
  neededAttributes,
  neededElements,
  skipTo,
  valueTypesIn,
} from './expectations.ts';
import { Speller } from './markup.ts';
import { Mender, nearest } from './mending.ts';
import { choice, type ElementDeclaration, NEVER, type Pattern, sameName } from './pattern.ts';
import type { Reading, Tag } from './reading.ts';
import {
  acceptsValue,
  afterAttribute,
  afterElement,
  afterStartTag,
  afterText,
  isBlank,
  lacksAttributes,
} from './steps.ts';
import type { ValueType } from './value-type.ts';

export interface Mistake extends Span {
  /** A `child` is not allowed where it stands, and at an `end` something is missing. */
  readonly kind: 'child' | 'end' | 'text' | 'value' | 'enumeration' | 'attribute' | 'missing-attribute';
  readonly node: number;
  readonly message: string;
  /** The end of the message, if that asks "Did you mean". */
  readonly suggestion: string;
  readonly fixes: readonly Fix[];
}

export interface Diagnosis {
  readonly mistakes: readonly Mistake[];
  /** The dates and times that have space around them: an element's text, or with a field an attribute's value. */
  readonly padded: readonly { readonly node: number; readonly field: number | undefined }[];
}

const MOST_MISTAKES = 1000;
/** How many siblings are looked at for one that has only been misplaced. */
const NEIGHBOURS = 200;

const ASKING = ' Did you mean ';

const namespaceText = (uri: string) => (uri ? `the namespace ${quoted(uri)}` : 'no namespace');
const question = (options: readonly string[]) => (options.length > 0 ? `${ASKING}${listed(options.map(quoted))}?` : '');

function demandOf(types: readonly ValueType[]): string {
  const demands = types.flatMap(({ name, choices, isEnumeration, patterns, limits }) => {
    if (isEnumeration) return choices.map(({ value }) => (value ? quoted(value) : 'empty'));
    const more = [...patterns.map((each) => `matching ${quoted(each)}`), ...limits];
    return `of the type ${quoted(name)}${more.length > 0 ? ` (${more.join(', ')})` : ''}`;
  });
  return listed([...new Set(demands)]) || 'empty';
}

class Search implements Diagnosis {
  readonly mistakes: Mistake[] = [];
  readonly padded: Diagnosis['padded'][number][] = [];
  /** The elements that are still to be looked into, with what each may hold. */
  private readonly waiting: [node: number, content: Pattern][] = [];
  private readonly tree: Tree;
  private readonly mender: Mender;

  constructor(private readonly reading: Reading) {
    this.tree = reading.tree;
    this.mender = new Mender(reading);
  }

  *run(): Task<Diagnosis> {
    yield* this.checkChildren(DOCUMENT, this.reading.grammar.start);
    for (let next; this.mistakes.length < MOST_MISTAKES && (next = this.waiting.pop());) {
      const [node, content] = next;
      yield* this.checkChildren(node, this.checkAttributes(node, this.reading.tagAt(node), content));
    }
    return { mistakes: this.mistakes.toSorted((a, b) => a.start - b.start), padded: this.padded };
  }

  private tag(node: number): string {
    return quoted(`<${this.tree.name(node).text}>`);
  }

  private spelt(node: number, name: QualifiedName, isAttribute = false): string {
    const speller = new Speller(this.reading.grammar, this.reading.scopeOf(node));
    return isAttribute ? speller.attribute(name) : speller.element(name)[0];
  }

  private tagsOf(node: number, declarations: readonly ElementDeclaration[]): string[] {
    const shown = (each: ElementDeclaration) =>
      each.name.names.length > 0
        ? each.name.names.map((name) => quoted(`<${this.spelt(node, name)}>`))
        : 'an element of another vocabulary';
    return [...new Set(declarations.flatMap(shown))];
  }

  private expectation(parent: number, state: Pattern): string {
    const options = this.tagsOf(
      parent,
      [...neededElements(state).slice(0, 1), ...elementsIn(state, 'next')].filter((each) =>
        elementsIn(state, 'next').includes(each),
      ),
    );
    const ending = state.mayEnd && parent !== DOCUMENT ? `the end of ${this.tag(parent)}` : '';
    return options.length > 0 || ending ? ` Expected ${[listed(options), ending].filter(Boolean).join(', or ')}.` : '';
  }

  private report(kind: Mistake['kind'], node: number, message: string, fixes: () => Fix[], field?: number): void {
    const span = field === undefined ? this.tree.firstSpan(node) : attributeSpan(this.tree, node, field);
    const canMend = this.mender.isWritten(node) && (field ?? 0) >= 0;
    if (this.mistakes.length < MOST_MISTAKES)
      this.mistakes.push({
        kind,
        node,
        ...span,
        message,
        suggestion: message.slice(message.includes(ASKING) ? message.lastIndexOf(ASKING) : Infinity),
        fixes: canMend ? fixes() : [],
      });
  }

  private badValue(node: number, field: number | undefined, subject: string, value: string, allowed: Pattern): void {
    const types = valueTypesIn(allowed);
    const choices = [...new Set(types.flatMap((type) => type.choices.map((each) => each.value)))];
    const near = nearest(value.trim(), choices, (each) => each);
    const offered = near.length > 0 ? near : choices.length <= 4 ? choices : [];
    const found = isBlank(value) ? (value ? 'only whitespace' : 'empty') : quoted(value);
    const fixes = () =>
      guessed(
        offered.map((each) => this.mender.setValue(node, field, each)),
        near.length !== 1 && choices.length > 1,
      );
    const kind = types.length > 0 && types.every(({ isEnumeration }) => isEnumeration) ? 'enumeration' : 'value';
    this.report(kind, node, `${subject} is ${found}, but must be ${demandOf(types)}.${question(near)}`, fixes, field);
  }

  private notePadding(node: number, field: number | undefined, value: string, allowed: () => Pattern): void {
    if (/^\s+\S|\S\s+$/.test(value) && valueTypesIn(allowed()).some(isTemporal)) this.padded.push({ node, field });
  }

  /** Returns what may follow the start tag. */
  private checkAttributes(node: number, tag: Tag, content: Pattern): Pattern {
    const { reading, mender } = this;
    const attributes = reading.attributesOf(tag);
    let rest = content;
    for (const { name, written, value, field } of attributes) {
      if (reading.grammar.allowsXsi && name.uri === XSI_NAMESPACE) continue;
      const [before, subject] = [rest, `${quoted(written)} on ${this.tag(node)}`];
      const allowed = () => choice(declaring(attributesIn(before), name).map((each) => each.value));
      this.notePadding(node, field, value, allowed);
      if ((rest = afterAttribute(before, name, value)) !== NEVER) continue;
      if ((rest = afterAttribute(before, name)) !== NEVER) {
        this.badValue(node, field, subject, value, allowed());
        continue;
      }
      const free = namesOf(attributesIn(before))
        .map((each) => each.name)
        .filter((each) => attributes.every((own) => !sameName(own.name, each)));
      const near = nearest(name.local, free, ({ local }) => local);
      const spelt = (names: QualifiedName[]) => names.map((each) => this.spelt(node, each, true));
      const known = free.length > 0 ? ` It may have ${listed(spelt(free).map(quoted))}.` : '';
      const span = attributeSpan(this.tree, node, field!);
      const fixes = () => [
        ...guessed(
          near.map((each) => mender.renameAttribute(node, span, written, each)),
          near.length > 1,
        ),
        ...mender.removeAttribute(span, written),
      ];
      this.report('attribute', node, `${subject} is not allowed.${question(spelt(near)) || known}`, fixes, field);
      rest = near.length > 0 ? afterAttribute(before, near[0]) : before;
    }
    for (const each of lacksAttributes(rest) ? neededAttributes(rest) : []) {
      const message = `${this.tag(node)} lacks the required attribute ${quoted(this.spelt(node, nameFor(each), true))}.`;
      this.report('missing-attribute', node, message, () => mender.insertAttribute(node, each));
    }
    return afterStartTag(rest);
  }

  private checkValue(node: number, content: Pattern): void {
    const value = this.tree.value(node);
    this.notePadding(node, undefined, value, () => content);
    if (acceptsValue(content, value)) return;
    if (valueTypesIn(content).length > 0) return this.badValue(node, undefined, this.tag(node), value, content);
    const rest = isBlank(value) ? content : afterText(content, value);
    if (rest !== NEVER) return this.checkEnd(node, rest);
    this.report('text', node, `${this.tag(node)} may hold no text.${this.expectation(node, content)}`, () => []);
  }

  private checkEnd(node: number, state: Pattern): void {
    const missing = neededElements(state);
    if (missing.length === 0 || node === DOCUMENT) return;
    const isOneOfMany =
      elementsIn(state, 'next').filter(
        (each) => neededElements(afterElement(state, nameFor(each))).length < missing.length,
      ).length > 1;
    const lack =
      missing.length === 1 && isOneOfMany
        ? `ends too early.${this.expectation(node, state)}`
        : `lacks ${listed(this.tagsOf(node, missing), 'and')}.`;
    this.report('end', node, `${this.tag(node)} ${lack}`, () =>
      guessed(this.mender.insertElements(node, missing, undefined), missing.length === 1 && isOneOfMany),
    );
  }

  private *checkChildren(parent: number, whole: Pattern): Task<void> {
    const { reading, tree } = this;
    const children = reading.childrenOf(parent);
    yield;
    if (children.length === 0) return this.checkValue(parent, whole);
    const siblings = new Siblings(parent, children, whole);
    const inner: [number, Pattern][] = [];
    let hasStrayText = parent === DOCUMENT;
    for (const child of tree.nodes.children(parent)) {
      if (tree.nodes.kind(child) === NodeKind.Element) {
        const before = siblings.state;
        const name = this.takeChild(siblings, child);
        for (const each of siblings.followers.get(child) ?? [])
          siblings.state = skipTo(siblings.state, each)?.rest ?? siblings.state;
        const { declarations, content } = reading.positionOf(
          reading.instanceOf(reading.tagAt(child), name),
          before,
          whole,
        );
        if (declarations.length > 0) inner.push([child, content]);
        if (++siblings.index % 256 === 0) yield;
      } else if (
        !hasStrayText &&
        tree.nodes.kind(child) !== NodeKind.Whitespace &&
        tree.isCharacterData(child) &&
        !isBlank(tree.value(child))
      ) {
        const rest = afterText(siblings.state, tree.value(child));
        hasStrayText = rest === NEVER;
        if (hasStrayText)
          this.report(
            'text',
            parent,
            `${this.tag(parent)} may hold no text there, but has ${quoted(tree.value(child).trim())}.`,
            () => [],
          );
        else siblings.state = rest;
      }
    }
    this.checkEnd(parent, siblings.state);
    for (const each of inner.toReversed()) this.waiting.push(each);
  }

  /** Moves past a child. Returns the name that it is taken for. */
  private takeChild(siblings: Siblings, child: number): QualifiedName {
    const name = this.reading.nameAt(child);
    const { state } = siblings;
    siblings.statesBefore.push(state);
    const rest = siblings.excused.has(child) ? state : afterElement(state, name);
    if (rest !== NEVER || this.mistakes.length >= MOST_MISTAKES) {
      siblings.state = rest === NEVER ? state : rest;
      return name;
    }
    if (declaring(elementsIn(siblings.whole, 'all'), name).length === 0)
      return this.unknownChild(siblings, child, name);
    if (skipTo(state, name)) this.earlyChild(siblings, child, name);
    else this.lateChild(siblings, child, name);
    return name;
  }

  private unknownChild(siblings: Siblings, child: number, name: QualifiedName): QualifiedName {
    const { parent, state, whole } = siblings;
    const { mender } = this;
    const nearAmong = (pattern: Pattern, which: 'next' | 'all') =>
      nearest(
        name.local,
        namesOf(elementsIn(pattern, which)).map((each) => each.name),
        ({ local }) => local,
      );
    const near =
      [nearAmong(state, 'next'), nearAmong(state, 'all'), nearAmong(whole, 'all')].find(({ length }) => length > 0) ??
      [];
    const where = parent === DOCUMENT ? 'as the root' : `in ${this.tag(parent)}`;
    const message =
      near[0]?.local === name.local
        ? `${this.tag(child)} is in ${namespaceText(name.uri)}, but the schema expects it in ${namespaceText(near[0].uri)}.`
        : `${this.tag(child)} is not allowed ${where}.${question(near.map((each) => this.spelt(child, each))) || this.expectation(parent, state)}`;
    const fixes = () => [
      ...guessed(
        near.map((each) => mender.rename(child, each)),
        near.length > 1,
      ),
      ...(parent === DOCUMENT ? [] : mender.remove(child)),
    ];
    this.report('child', child, message, fixes);
    if (near.length === 0) return name;
    siblings.state = skipTo(state, near[0])?.rest ?? state;
    // The children of an element in a wrong namespace are mostly in that one too.
    return near[0].uri === name.uri ? near[0] : name;
  }

  /** Something must come before it: either that is missing, or it comes later. */
  private earlyChild(siblings: Siblings, child: number, name: QualifiedName): void {
    const { reading, mender } = this;
    const { parent, state, children, index } = siblings;
    const { missing, rest } = skipTo(state, name)!;
    const later = children.slice(index + 1, index + NEIGHBOURS);
    const overtaken = later.filter((each) => missing.some((wanted) => wanted.name.includes(reading.nameAt(each))));
    const names = listed(this.tagsOf(parent, missing), 'and');
    if (missing.length === 0 || overtaken.length === 0) {
      siblings.state = rest;
      const message =
        missing.length > 0
          ? `${this.tag(parent)} lacks ${names}, which must come before ${this.tag(child)}.`
          : `${this.tag(child)} is not allowed here.`;
      return this.report('child', child, message, () =>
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
    const message = `${this.tag(child)} comes too early: ${names} must come before it.`;
    this.report('child', child, message, () =>
      last !== undefined && mender.isWritten(last) ? [mender.move(child, 'after', last)] : [],
    );
    if (last !== undefined) siblings.owe(last, name);
    else {
      siblings.state = rest;
      for (const each of overtaken) siblings.excused.add(each);
    }
  }

  /** It is known, but nothing could let it stand here. */
  private lateChild(
    { parent, state, whole, children, index, statesBefore }: Siblings,
    child: number,
    name: QualifiedName,
  ): void {
    const { reading, mender } = this;
    const from = Math.max(0, index - NEIGHBOURS);
    const earlier = children.slice(from, index).map((each) => reading.nameAt(each));
    const [, most] = countsOf(whole, 'element', name);
    if (most > 0 && earlier.filter((each) => keyOf(each) === keyOf(name)).length >= most) {
      const message = `${this.tag(parent)} may hold only ${most === 1 ? 'one' : most} ${this.tag(child)}.`;
      return this.report('child', child, message, () => mender.remove(child));
    }
    const fitsAt = (at: number) =>
      earlier.slice(at).reduce(afterElement, afterElement(statesBefore[from + at], name)) !== NEVER;
    const at = earlier.findLastIndex((_, each) => fitsAt(each));
    const other = children[from + at];
    if (at < 0)
      return this.report(
        'child',
        child,
        `${this.tag(child)} is not allowed here.${this.expectation(parent, state)}`,
        () => mender.remove(child),
      );
    const message = `${this.tag(child)} comes too late: it must come before ${this.tag(other)}.`;
    this.report('child', child, message, () => (mender.isWritten(other) ? [mender.move(child, 'before', other)] : []));
  }
}

/** The way through one element's children. */
class Siblings {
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

export const diagnose = (reading: Reading): Task<Diagnosis> => new Search(reading).run();
