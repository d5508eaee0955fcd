/** Completion by a schema or a DTD. Without one, or where it leaves all open, the document's own names are offered. */
import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import type { Completion } from '../../../protocol/questions/source.ts';
import { Completer, type Offer } from '../../../validation/grammar/completions.ts';
import { GrammarWalk, type StartTag } from '../../../validation/grammar/walk.ts';
import { Scope } from '../../../xml/parse/scope.ts';
import { analyse } from '../../../xml/repair/analyse.ts';
import { unescapeText } from '../../../xml/text/escapes.ts';
import { DOCUMENT } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { completionsByExample, isInSection, openElementAt } from '../source/typing.ts';
import { grammarFor } from './grammars.ts';

/** How far a tag is read on each side of the cursor. */
const REACH = 4000;
/** Up to this length, the document is parsed again without the tag that is half typed. */
const MOST_REPARSED = 2_000_000;

const NAME = String.raw`[^\s<>"'=/!?&]`;
const ATTRIBUTE = String.raw`\s+(${NAME}+)\s*=\s*("[^"<]*"|'[^'<]*')`;
const BEFORE = new RegExp(
  String.raw`<(?<element>${NAME}*)(?:(?<given>(?:${ATTRIBUTE})*)\s+(?<attribute>${NAME}*)(?:\s*=\s*(?:"(?<double>[^"<]*)|'(?<single>[^'<]*)))?)?$`,
);
const REST_OF_TAG = new RegExp(String.raw`^(?:${ATTRIBUTE})*(?<close>\s*/?>)?`);

/** A start tag with the cursor in it. */
interface Typing {
  readonly kind: 'element' | 'attribute' | 'value';
  readonly start: number;
  readonly end: number;
  readonly isWhole: boolean;
  readonly element: string;
  readonly attribute: string;
  readonly quote: '"' | "'";
  /** The text of its other attributes. */
  readonly others: string;
  /** How much of the word at the cursor stands before it, and how much after. */
  readonly typed: number;
  readonly rest: number;
  /** The word is followed by what a completion would otherwise add. */
  readonly isFollowed: boolean;
}

function typingAt(text: string, offset: number): Typing | undefined {
  const lead = text.slice(Math.max(0, offset - REACH), offset);
  const before = BEFORE.exec(lead.slice(Math.max(0, lead.lastIndexOf('<'))));
  if (!before) return undefined;
  const { element, given = '', attribute, double, single } = before.groups as Partial<Record<string, string>>;
  if (!element && attribute !== undefined) return undefined;
  const [value, quote] = [double ?? single, single === undefined ? '"' : "'"] as const;
  const kind = value !== undefined ? 'value' : attribute !== undefined ? 'attribute' : 'element';
  const after = text.slice(offset, offset + REACH);
  // A name that follows with a value of its own is another attribute's, unless the cursor is inside it.
  const ending = {
    element: `^(${NAME}*)`,
    attribute: attribute ? String.raw`^(${NAME}*)(\s*=\s*(?:"[^"<]*"|'[^'<]*'))?` : '^()',
    value: `^(?:([^${quote}<\n]*)(${quote}))?`,
  }[kind];
  const [own, word = '', follower] = new RegExp(ending).exec(after)!;
  const tail = REST_OF_TAG.exec((kind === 'attribute' && !attribute ? ' ' : '') + after.slice(own.length))!;
  const isWhole = tail.groups!.close !== undefined;
  return {
    kind,
    start: offset - before[0].length,
    end: offset + own.length + tail[0].length - Number(kind === 'attribute' && !attribute && tail[0] !== ''),
    isWhole,
    element: element!,
    attribute: attribute ?? '',
    quote,
    others: given + tail[0],
    typed: (value ?? attribute ?? element!).length,
    rest: kind === 'element' && !isWhole ? 0 : word.length,
    isFollowed: kind === 'element' ? tail[0] !== '' : follower !== undefined,
  };
}

function tagOf({ element, others }: Typing, outer: Scope): StartTag {
  const attributes = Array.from(others.matchAll(new RegExp(ATTRIBUTE, 'g')), ([, written, value]) => ({
    written,
    value: unescapeText(value.slice(1, -1)),
  }));
  const declared = attributes.filter(({ written }) => /^xmlns(:|$)/.test(written));
  return {
    written: element,
    attributes,
    scope: new Scope(outer, new Map(declared.map(({ written, value }) => [written.slice(6), value]))),
  };
}

async function treeAround(snapshot: Snapshot, { start, end, isWhole }: Typing): Promise<Tree> {
  const { tree } = snapshot;
  const { text } = tree.source;
  if (isWhole || text.length > MOST_REPARSED) return tree;
  return snapshot.run(analyse({ text: text.slice(0, start) + text.slice(end) }, { ...tree.settings, validate: false }));
}

const completionsOf = (
  offers: readonly Offer[],
  kind: Completion['kind'],
  replaces: number,
  isBare: boolean,
): Completion[] =>
  offers.map(({ label, detail, documentation, whole, bare }) => ({
    label,
    kind,
    detail,
    documentation,
    snippet: { text: isBare ? bare : whole, replaces },
  }));

async function inTag(snapshot: Snapshot, typing: Typing, choice: SchemaChoice): Promise<Completion[] | undefined> {
  const { kind, start, isWhole } = typing;
  if (!snapshot.tree.reading.dtd && snapshot.workspace.store.files.size === 1) return undefined;
  const tree = await treeAround(snapshot, typing);
  const grammar = await grammarFor(snapshot, choice, kind === 'element' ? tree : snapshot.tree);
  if (!grammar) return undefined;
  const reading = new GrammarWalk(tree, grammar);
  const completer = new Completer(reading);
  const parent = openElementAt(tree, start) ?? DOCUMENT;
  const tag = tagOf(typing, reading.scopeOf(parent));
  const own = isWhole && tree.span(tree.nodeAt(start)).start === start ? tree.nodeAt(start) : undefined;
  const offers = {
    element: () => completer.elements(parent, start, own),
    attribute: () => completer.attributes(parent, start, tag),
    value: () => completer.attributeValues(parent, start, tag, typing.attribute, typing.quote),
  }[kind]();
  return offers && completionsOf(offers, kind, typing.rest, typing.isFollowed);
}

/** The text of an element that has no children. */
async function inText(snapshot: Snapshot, offset: number, choice: SchemaChoice) {
  const { tree } = snapshot;
  const element = openElementAt(tree, offset);
  const start = element === undefined ? Infinity : tree.firstSpan(element).end;
  if (start > offset || offset - start > 200 || /[<&]/.test(tree.source.text.slice(start, offset))) return undefined;
  const grammar = await grammarFor(snapshot, choice);
  const typed = tree.source.text.slice(start, offset).trimStart().length;
  const rest = /^[^<&\s]*/.exec(tree.source.text.slice(offset, offset + 200))![0].length;
  return (
    grammar && {
      typed,
      items: completionsOf(new Completer(new GrammarWalk(tree, grammar)).textValues(element!), 'value', rest, true),
    }
  );
}

export async function completions(
  snapshot: Snapshot,
  offset: number,
  choice: SchemaChoice = {},
): Promise<{ typed: number; items: Completion[] }> {
  const { tree } = snapshot;
  if (isInSection(tree, offset)) return { typed: 0, items: [] };
  const typing = typingAt(tree.source.text, offset);
  if (!typing) return (await inText(snapshot, offset, choice)) ?? completionsByExample(tree, offset);
  const isReference = /&[^\s;]*$/.test(tree.source.text.slice(offset - typing.typed, offset));
  const items = isReference ? undefined : await inTag(snapshot, typing, choice);
  return items ? { typed: typing.typed, items } : completionsByExample(tree, offset);
}
