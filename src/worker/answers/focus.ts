import { referenceTo } from '../../xml/dtd/declarations.ts';
import { unwrap } from '../../xml/repair/unwrap.ts';
import { VALUE_END, VALUE_START } from '../../xml/syntax/tokens.ts';
import type { Place } from '../../xml/text/source.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { Paths } from '../../xml/xpath/paths.ts';
import { clipped } from '../colours.ts';
import { ruleFor } from '../grammar-rules.ts';
import { attributeUnder, exactNodeOf, isLeaf, nodeOf, offsetOf } from '../pointing.ts';
import type { Pointer } from '../protocol.ts';
import { addedFileFor, type Snapshot } from '../snapshot.ts';

const SHOWN = 400;

/** The one selection, as every pane draws it. */
export function focus(snapshot: Snapshot, pointer: Pointer) {
  const { tree } = snapshot;
  const { nodes, tokens } = tree;
  const node = nodeOf(snapshot, pointer);
  const token = tokens.rowAt(offsetOf(tree, pointer));
  const isCursor = pointer.start === pointer.end;
  const { start, end } = !isCursor || node === DOCUMENT ? pointer : tree.span(node);
  const elements = nodes.lineage(node).filter((each) => nodes.kind(each) === NodeKind.Element);
  const scope = elements.length > 0 ? nodes.context(elements.at(-1)!).scope : undefined;
  return {
    /** Lighting a whole container for a cursor in its indentation would light most of the page. */
    span:
      isCursor && nodes.kind(exactNodeOf(snapshot, pointer)) === NodeKind.Whitespace && !isLeaf(tree, node)
        ? { start: pointer.start, end: pointer.start }
        : { start, end },
    node,
    token,
    position: tree.source.positionAt(Math.min(pointer.start, tree.source.text.length)),
    rule:
      token < 0
        ? ''
        : ruleFor(tokens.kind(token), tree.source.text.slice(tokens.starts[token], tokens.starts[token] + 12)),
    hiddenDepth: Math.max(0, elements.length - 12),
    open: elements.slice(-12).map((element) => {
      const { start, end } = tree.span(element);
      return { start, end, node: element, name: tree.name(element).text, position: Paths.of(tree).position(element) };
    }),
    namespaces: scope ? [...scope.bindings()].slice(0, 30) : [],
  };
}

function definedAt({ tree, setup }: Snapshot, what: string, place: Place) {
  const file = place.source === tree.source ? undefined : addedFileFor(place.source.uri, setup.files)?.name;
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
  return [
    ...entities,
    ...defaults.map(({ name, declaration }) => definedAt(snapshot, `${name.text} by default`, declaration!.place)),
  ].slice(0, 6);
}

function rawOf(tree: Tree, node: number): string {
  const { nodes } = tree;
  if (nodes.kind(node) === NodeKind.DtdItem) {
    const { source, start, end } = tree.dtdItem(node).place;
    return source.text.slice(start, end);
  }
  if (nodes.kind(node) !== NodeKind.Element) return tree.raw(node);
  const { source, tokens } = nodes.context(node).expansion;
  return source.text.slice(
    tokens.starts[nodes.token(node) + 1],
    tokens.starts[nodes.endToken(node) - (nodes.hasEndTag(node) ? 1 : 0)],
  );
}

function subjectOf(snapshot: Snapshot, pointer: Pointer, limit: number) {
  const { tree } = snapshot;
  const node = nodeOf(snapshot, pointer);
  const index = attributeUnder(tree, node, pointer);
  if (index < 0) return { node, index, attribute: undefined, raw: rawOf(tree, node), value: tree.value(node, limit) };
  const attribute = tree.attributes(node)[index];
  const { attributes } = tree.tokens;
  const raw = tree.source.text.slice(
    attributes[attribute.field + VALUE_START],
    attributes[attribute.field + VALUE_END],
  );
  return { node, index, attribute, raw, value: attribute.value };
}

/** The selected node or attribute, for the foot of the Tree. */
export function details(snapshot: Snapshot, pointer: Pointer) {
  const { tree } = snapshot;
  const { node, index, attribute, raw, value } = subjectOf(snapshot, pointer, SHOWN);
  if (node === DOCUMENT) return undefined;
  const kind = tree.nodes.kind(node);
  const name = kind === NodeKind.Element ? tree.expandedName(node, attribute?.name) : undefined;
  const hasValue = kind < NodeKind.Reference && (!!attribute || isLeaf(tree, node));
  const item = Navigator.of(tree).itemFor(node, index);
  return {
    path: item === undefined ? undefined : Paths.of(tree).byPosition(item),
    isElement: kind === NodeKind.Element,
    isAttribute: !!attribute,
    /** As it is written, for renaming. */
    tagName: name?.name ?? (kind === NodeKind.Instruction ? tree.name(node).text : undefined),
    name: name && (name.uri ? `{${name.uri}}${name.localName}` : name.name),
    raw: kind === NodeKind.Element && !hasValue ? undefined : clipped(raw, SHOWN),
    value: hasValue ? clipped(value, SHOWN) : undefined,
    origins: originsOf(snapshot, node),
    holdsXml: hasValue && raw.length < 2 ** 20 && embedded(snapshot, pointer) !== undefined,
  };
}

/** The whole of the selected node, for copying. */
export function nodeText(snapshot: Snapshot, pointer: Pointer, form: 'value' | 'xml'): string {
  const { node, attribute, raw, value } = subjectOf(snapshot, pointer, form === 'value' ? Infinity : 0);
  if (form === 'value') return value;
  if (attribute)
    return snapshot.tree.source.text.slice(
      snapshot.tree.tokens.attributeStart(attribute.field),
      snapshot.tree.tokens.attributeEnd(attribute.field),
    );
  return snapshot.tree.nodes.kind(node) === NodeKind.Element ? snapshot.tree.raw(node) : raw;
}

/** The XML document that the selected node's value holds, if it holds one. */
export function embedded(snapshot: Snapshot, pointer: Pointer): string | undefined {
  const { value } = subjectOf(snapshot, pointer, Infinity);
  const found = unwrap(value);
  return found.length > 0 && /^\s*</.test(value) ? value.trim() : found[0];
}

export type PathForm = 'byPosition' | 'byId' | 'byLocalName' | 'bookmark';

export function pathText(snapshot: Snapshot, pointer: Pointer, form: PathForm): string {
  const { node, index } = subjectOf(snapshot, pointer, 0);
  return Paths.of(snapshot.tree)[form](form === 'bookmark' ? node : Navigator.of(snapshot.tree).itemFor(node, index)!);
}

/** Paths for a step: to all that are like the selected node, and to it alone. A text stands for its element. */
export function pathsTo(snapshot: Snapshot, pointer: Pointer): string[] {
  const exact = details(snapshot, pointer)?.path?.replace(/\/text\(\)(\[\d+\])?$/, '');
  return exact ? [...new Set([exact.replace(/\[\d+\]/g, ''), exact])] : [];
}
