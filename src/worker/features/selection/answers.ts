import type { Pointer } from '../../../protocol/pointer.ts';
import { LONGEST_DETAIL, type PathForm } from '../../../protocol/questions/selection.ts';
import { referenceTo } from '../../../xml/dtd/declarations.ts';
import { unwrap } from '../../../xml/repair/unwrap.ts';
import { Kind } from '../../../xml/syntax/tokens.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { escapeAttribute } from '../../../xml/text/escapes.ts';
import type { Place } from '../../../xml/text/source.ts';
import { DOCUMENT, NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { Paths } from '../../../xml/xpath/paths.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { isSentence, wordsOf } from '../outline/sentence.ts';
import { ruleFor } from './grammar-rules.ts';
import { parserState } from './parser-state.ts';
import { exactNodeOf, isLeaf, knownNodeOf, nodeOf, offsetOf } from './pointing.ts';
import { hasValue, rowsIn, type Subject, subjectOf, valueOf } from './subject.ts';

export function focus(snapshot: Snapshot, pointer: Pointer) {
  const { tree } = snapshot;
  const { nodes, tokens } = tree;
  const node = nodeOf(snapshot, pointer);
  const token = tokens.rowAt(offsetOf(tree, pointer));
  const isCursor = pointer.start === pointer.end;
  const { start, end } = !isCursor || node === DOCUMENT ? pointer : tree.span(node);
  const elements = nodes.lineage(node).filter((each) => nodes.kind(each) === NodeKind.Element);
  const subject = subjectOf(snapshot, pointer);
  const isElement =
    nodes.kind(node) === NodeKind.Element && tree.span(node).start === start && tree.span(node).end === end;
  // An end tag has closed its element, and a reference has not yet opened those of its entity.
  const isOpen = (element: number) =>
    knownNodeOf(snapshot, pointer) !== undefined ||
    !(
      nodes.context(element).expansion.use ||
      (tokens.kind(token) === Kind.EndTag && nodes.hasEndTag(element) && nodes.endToken(element) === token + 1)
    );
  return {
    /** Lighting a whole container for a cursor in its indentation would light most of the page. */
    span:
      pointer.isGap ||
      (isCursor && nodes.kind(exactNodeOf(snapshot, pointer)) === NodeKind.Whitespace && !isLeaf(tree, node))
        ? { start: pointer.start, end: pointer.start }
        : { start, end },
    tags: isElement ? [tree.firstSpan(node), tree.endTagSpan(node)] : undefined,
    node,
    attribute: subject?.attribute?.name.text,
    /** The rows of the selected text. */
    text: subject?.text,
    /** For a node that an entity brought in: it and its descendants, which no span tells from the entity's others. */
    inEntity: nodes.context(node).expansion.use && { from: node, to: nodes.after(node) },
    token,
    position: tree.source.positionAt(Math.min(pointer.start, tree.source.text.length)),
    rule:
      token < 0
        ? ''
        : ruleFor(tokens.kind(token), tree.source.text.slice(tokens.starts[token], tokens.starts[token] + 12)),
    open: elements.slice(-12).map((element) => {
      const { start, end } = tree.span(element);
      return { start, end, node: element, name: tree.name(element).text, position: Paths.of(tree).position(element) };
    }),
    parser: parserState(tree, elements.findLast(isOpen) ?? DOCUMENT),
  };
}

function definedAt({ tree, parsed }: Snapshot, what: string, place: Place) {
  const file = place.source === tree.source ? undefined : parsed.resolver.answerTo(place.source.uri).path;
  return { what, file, start: place.start, end: place.end, line: place.source.positionAt(place.start).line };
}

/** The declarations that a node's text, or its attributes, came from. */
function originsOf(snapshot: Snapshot, node: number) {
  const { tree } = snapshot;
  const { nodes } = tree;
  if (nodes.kind(node) === NodeKind.DtdItem) return [definedAt(snapshot, 'declared', tree.dtdItem(node).place)];
  const parts = Array.from(
    { length: isLeaf(tree, node) ? nodes.after(node) - node : 1 },
    (_, i) => nodes.context(node + i).expansion.entity,
  );
  const entities = [...new Set(parts)].flatMap((entity) =>
    entity ? [definedAt(snapshot, `from ${referenceTo(entity)}`, entity.place)] : [],
  );
  const defaults = nodes.kind(node) === NodeKind.Element ? tree.attributes(node).filter(({ field }) => field < 0) : [];
  const included = parts.map((_, i) => tree.includedFrom(node + i)).find(Boolean);
  return [
    ...(included ? [definedAt(snapshot, 'included', included)] : []),
    ...entities,
    ...defaults.map(({ name, declaration }) => definedAt(snapshot, `${name.text} by default`, declaration!.place)),
  ].slice(0, 6);
}

/** The value as it is written. */
function rawOf(tree: Tree, { node, attribute, text }: Subject): string {
  const { nodes } = tree;
  const { source, tokens } = nodes.context(node).expansion;
  if (attribute) {
    const { field, value } = attribute;
    if (field < 0) return value;
    const { start, end } = tokens.valueSpan(field);
    return source.text.slice(start, end);
  }
  if (text && text.to > text.from + 1) {
    const span = { start: tree.span(text.from).start, end: tree.span(text.to - 1).end };
    const isInElementOfEntity = nodes.context(nodes.parent(node)).expansion.use;
    return isInElementOfEntity
      ? rowsIn(text)
          .map((row) => tree.raw(row))
          .join('')
      : tree.source.text.slice(span.start, span.end);
  }
  if (nodes.kind(node) === NodeKind.DtdItem) {
    const { place } = tree.dtdItem(node);
    return place.source.text.slice(place.start, place.end);
  }
  if (nodes.kind(node) !== NodeKind.Element) return tree.raw(node);
  return source.text.slice(
    tokens.starts[nodes.token(node) + 1],
    tokens.starts[nodes.endToken(node) - (nodes.hasEndTag(node) ? 1 : 0)],
  );
}

export function details(snapshot: Snapshot, pointer: Pointer) {
  const { tree } = snapshot;
  const subject = subjectOf(snapshot, pointer);
  if (!subject) return undefined;
  const { node, item, attribute } = subject;
  const kind = tree.nodes.kind(node);
  const name = kind === NodeKind.Element ? tree.expandedName(node, attribute?.name) : undefined;
  const isValued = hasValue(tree, subject);
  const raw = rawOf(tree, subject);
  const path = item === undefined ? undefined : Paths.of(tree).byPosition(item);
  return {
    path,
    /** The path has prefixes, which another tool knows only if it is told their namespaces. */
    needsBindings: /[/@](?!xml:)[^/@[(:]+:(?!:)/.test(path ?? ''),
    isElement: kind === NodeKind.Element,
    isAttribute: !!attribute,
    /** As it is written, for renaming. */
    tagName: name?.name ?? (kind === NodeKind.Instruction ? tree.name(node).text : undefined),
    name: name && (name.uri ? `{${name.uri}}${name.localName}` : name.name),
    raw: kind === NodeKind.Element && !isValued ? undefined : clipped(raw, LONGEST_DETAIL),
    value: isValued ? clipped(valueOf(tree, subject, LONGEST_DETAIL), LONGEST_DETAIL) : undefined,
    sentence: !isValued && isSentence(tree, node) ? wordsOf(tree, node, LONGEST_DETAIL) : undefined,
    origins: originsOf(snapshot, node),
    holdsXml: isValued && raw.length < 2 ** 20 && embedded(snapshot, pointer) !== undefined,
  };
}

export function nodeText(snapshot: Snapshot, pointer: Pointer, form: 'value' | 'xml'): string | undefined {
  const { tree } = snapshot;
  const subject = subjectOf(snapshot, pointer);
  if (!subject || form === 'value') return subject && valueOf(tree, subject);
  const { node, attribute } = subject;
  if (!attribute) return tree.nodes.kind(node) === NodeKind.Element ? tree.raw(node) : rawOf(tree, subject);
  const { source, tokens } = tree.nodes.context(node).expansion;
  if (attribute.field < 0) return `${attribute.name.text}="${escapeAttribute(attribute.value)}"`;
  const { start, end } = tokens.attributeSpan(attribute.field);
  return source.text.slice(start, end);
}

export function embedded(snapshot: Snapshot, pointer: Pointer): string | undefined {
  const value = nodeText(snapshot, pointer, 'value') ?? '';
  const found = unwrap(value);
  return found.length > 0 && /^\s*</.test(value) ? value.trim() : found[0];
}

export function pathText(snapshot: Snapshot, pointer: Pointer, form: PathForm): string | undefined {
  const subject = subjectOf(snapshot, pointer);
  if (subject?.item === undefined) return undefined;
  return Paths.of(snapshot.tree)[form](form === 'bookmark' ? subject.node : subject.item);
}

export function pathsTo(snapshot: Snapshot, pointer: Pointer): string[] {
  const exact = details(snapshot, pointer)?.path?.replace(/\/text\(\)(\[\d+\])?$/, '');
  return exact ? [...new Set([exact.replace(/\[\d+\]/g, ''), exact])] : [];
}
