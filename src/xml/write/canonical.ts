/** Canonical XML 1.0 and Exclusive XML Canonicalization 1.0, of a document or of one element's subtree. */
import { unreadReferenceIn } from '../dtd/attribute-values.ts';
import { XML_NAMESPACE } from '../parse/scope.ts';
import { Kind } from '../syntax/tokens.ts';
import { DOCUMENT, NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import type { WriteOptions } from './options.ts';
import { type Rendering, requireRead, requireWellFormed, unreadError } from './rendering.ts';

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};
export const canonicalText = (text: string): string => text.replace(/[&<>\r]/g, (character) => ESCAPES[character]);
export const canonicalValue = (text: string): string => text.replace(/[&<"\t\n\r]/g, (character) => ESCAPES[character]);

/** This differs from JavaScript's order where a surrogate meets U+E000 or above. */
export function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function attributesText(tree: Tree, element: number, inheritsXml: boolean): string {
  const named = (owner: number) =>
    tree
      .attributes(owner)
      .flatMap(({ name, value, marked }) =>
        name.declares !== undefined && tree.reading.namespaces
          ? []
          : [{ ...tree.expandedName(owner, name), value, marked }],
      );
  const attributes = named(element);
  for (const ancestor of inheritsXml ? tree.nodes.lineage(element).toReversed().slice(1) : []) {
    attributes.push(
      ...named(ancestor).filter(
        ({ uri, name }) => uri === XML_NAMESPACE && !attributes.some((own) => own.name === name),
      ),
    );
  }
  const unread = attributes.map(unreadReferenceIn).find(Boolean);
  if (unread) throw unreadError('Canonical XML', unread);
  return attributes
    .toSorted((a, b) => byCodePoint(a.uri, b.uri) || byCodePoint(a.localName, b.localName))
    .map(({ name, value }) => ` ${name}="${canonicalValue(value)}"`)
    .join('');
}

/** The prefixes whose declarations an element may have to carry. */
function prefixesToConsider(
  tree: Tree,
  element: number,
  isApex: boolean,
  inclusive: ReadonlySet<string> | undefined,
): Iterable<string> {
  const { nodes } = tree;
  const { scope } = nodes.context(element);
  const fresh = isApex
    ? [...scope.bindings().keys()]
    : scope === nodes.context(nodes.parent(element)).scope
      ? []
      : [...scope.declared.keys()];
  if (!inclusive) return fresh;
  const used = tree
    .attributes(element)
    .flatMap(({ name }) => (name.prefix && name.declares === undefined ? [name.prefix.text] : []));
  return new Set([tree.name(element).prefix?.text ?? '', ...used, ...fresh.filter((prefix) => inclusive.has(prefix))]);
}

export function* renderCanonical(tree: Tree, root: number, options: WriteOptions): Task<Rendering> {
  requireWellFormed(tree, 'Canonical XML');
  const { nodes } = tree;
  const isExclusive = options.mode === 'exc-c14n';
  const inclusive = isExclusive
    ? new Set(options.inclusivePrefixes?.map((prefix) => (prefix === '#default' ? '' : prefix)))
    : undefined;
  const skipsRoot = root === DOCUMENT || !!options.contentOnly;
  const isApex = (node: number) => (skipsRoot ? nodes.parent(node) : node) === root;
  /** A node's number for its start, and the complement of that for an element's end. */
  const steps = new Int32Array((nodes.after(root) - root) * 2);
  let count = 0;
  const declarations = new Map<number, string>();
  const rendered = new Map<string, string>();
  const open: { element: number; hidden: [string, string][] }[] = [];
  let firstElement = Infinity;

  const closeUpTo = (next: number) => {
    while (open.length > 0 && nodes.after(open[open.length - 1].element) <= next) {
      const { element, hidden } = open.pop()!;
      for (const [prefix, uri] of hidden) rendered.set(prefix, uri);
      steps[count++] = ~element;
    }
  };
  for (let node = skipsRoot ? root + 1 : root; node < nodes.after(root); node++) {
    if (node % 4096 === 0) yield;
    closeUpTo(node);
    const kind = nodes.kind(node);
    requireRead(tree, node, 'Canonical XML');
    if (kind >= NodeKind.Declaration || (kind === NodeKind.Comment && !options.comments)) continue;
    steps[count++] = node;
    if (kind !== NodeKind.Element) continue;
    firstElement = Math.min(firstElement, node);
    const { scope } = nodes.context(node);
    const prefixes = tree.reading.namespaces ? [...prefixesToConsider(tree, node, isApex(node), inclusive)] : [];
    const changed = prefixes
      .filter((prefix) => prefix !== 'xml' && (rendered.get(prefix) ?? '') !== scope.uriOf(prefix))
      .toSorted(byCodePoint);
    open.push({ element: node, hidden: changed.map((prefix) => [prefix, rendered.get(prefix) ?? '']) });
    for (const prefix of changed) rendered.set(prefix, scope.uriOf(prefix));
    if (changed.length > 0)
      declarations.set(
        node,
        changed.map((prefix) => ` xmlns${prefix && ':'}${prefix}="${canonicalValue(scope.uriOf(prefix))}"`).join(''),
      );
  }
  closeUpTo(Infinity);

  const outsideRoot = (node: number, text: string) =>
    nodes.parent(node) !== DOCUMENT || root !== DOCUMENT || tree.parser.settings.fragment
      ? text
      : node < firstElement
        ? `${text}\n`
        : `\n${text}`;
  return {
    count,
    encoding: 'utf-8',
    piece(index) {
      const node = steps[index];
      if (node < 0) return `</${tree.name(~node).text}>`;
      if (nodes.kind(node) === NodeKind.Element) {
        return `<${tree.name(node).text}${declarations.get(node) ?? ''}${attributesText(tree, node, !isExclusive && isApex(node))}>`;
      }
      const value = tree.value(node);
      if (nodes.kind(node) === NodeKind.Comment) return outsideRoot(node, `<!--${value}-->`);
      return nodes.kind(node) === NodeKind.Instruction
        ? outsideRoot(node, `<?${tree.name(node).text}${value && ' '}${value}?>`)
        : canonicalText(value);
    },
    origin: (index) => (steps[index] < 0 ? tree.endTagSpan(~steps[index]) : tree.firstSpan(steps[index])),
    kind(index) {
      const kind = steps[index] < 0 ? undefined : nodes.kind(steps[index]);
      if (kind === undefined || kind === NodeKind.Element) return kind === undefined ? Kind.EndTag : Kind.StartTag;
      return kind === NodeKind.Comment ? Kind.Comment : kind === NodeKind.Instruction ? Kind.Instruction : Kind.Text;
    },
  };
}
