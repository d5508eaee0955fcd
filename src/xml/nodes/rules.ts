/** What keeps an edited tree well-formed. Each check throws before anything has changed. */
import type { MarkedValue } from '../dtd/attribute-values.ts';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../parse/scope.ts';
import { describeCharacter } from '../syntax/legal-characters.ts';
import { isName, isQualifiedName } from '../text/characters.ts';
import { quoted } from '../text/wording.ts';
import { type Cell, type Inherited, type NodeType, unreadReferenceBelow } from './cell.ts';

/** An edit was refused, because the document would not be well-formed after it. */
export class EditError extends Error {
  override readonly name = 'EditError';
}

export const usesNamespaces = (cell: Cell): boolean => cell.top.parsed?.tree.reading.namespaces ?? true;

export const prefixOf = (name: string): string => name.slice(0, Math.max(0, name.indexOf(':')));

/** For `xmlns` it is '', and for `xmlns:p` it is 'p'. */
export const declaredBy = ({ name }: Cell): string | undefined =>
  name === 'xmlns' ? '' : name.startsWith('xmlns:') ? name.slice(6) : undefined;

export function checkName(type: NodeType, name: string, namespaces = true): void {
  if (typeof name !== 'string' || !isName(name) || (namespaces && !isQualifiedName(name)))
    throw new EditError(`${quoted(String(name))} is not a name in XML.`);
  const isReserved =
    type === 'processing-instruction'
      ? /^xml$|:/i.test(name)
      : type === 'element' && namespaces && name.startsWith('xmlns:');
  if (isReserved)
    throw new EditError(
      `${quoted(name)} cannot be the name of ${type === 'element' ? 'an element' : 'a processing instruction'}.`,
    );
}

/** Returns the value as a parser would read it back. */
export function checkedValue(type: NodeType, value: string): string {
  if (typeof value !== 'string') throw new TypeError('A value must be a string.');
  const isRaw = type === 'comment' || type === 'processing-instruction';
  // Where no reference can stand, what either version of XML forbids is refused.
  const illegal = (
    isRaw ? /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\ufffe\uffff\p{Cs}]/u : /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Cs}]/u
  ).exec(value)?.[0];
  if (illegal) throw new EditError(`XML does not allow ${describeCharacter(illegal.charCodeAt(0))}.`);
  if (type === 'comment' && /--|-$/.test(value)) throw new EditError('A comment may not hold `--`, or end with `-`.');
  if (type === 'processing-instruction' && value.includes('?>'))
    throw new EditError('A processing instruction may not hold `?>`.');
  return !isRaw ? value : (type === 'comment' ? value : value.replace(/^[ \t\r\n]+/, '')).replace(/\r\n?/g, '\n');
}

/** XML 1.1 can refer to control characters, and what holds them cannot move to where they are forbidden. */
export function checkVersion(cell: Cell, parent: Cell): void {
  const isNewer = ({ parsed }: Cell) => parsed?.tree.reading.version === '1.1';
  if (!isNewer(cell) || isNewer(parent.top)) return;
  for (const inner of cell.subtree())
    for (const each of inner.type === 'text' ? [inner] : inner.attributes) checkedValue('text', each.value);
}

/** A reference that was not read can stand only in a document whose DTD might declare it. */
export function checkReferences(cell: Cell, { top }: Cell): void {
  if (top.type !== 'document' || cell.top === top) return;
  const { dtd, entities } = top.parsed!.tree.reading;
  const reference = dtd?.mayHideEntities && !entities.standalone ? undefined : unreadReferenceBelow(cell);
  if (reference)
    throw new EditError(
      `${quoted(reference)} was not read, and this document has no external DTD that could declare it.`,
    );
}

/** The namespaces in scope on a cell. An empty URI undeclares. */
export function bindingsAt(cell: Cell | undefined): Map<string, string> {
  const bindings = new Map<string, string>();
  const add = (prefix: string | undefined, uri: () => string) =>
    prefix === undefined || bindings.has(prefix) || bindings.set(prefix, uri());
  for (const each of cell?.lineage() ?? []) {
    for (const attribute of each.attributes) add(declaredBy(attribute), () => attribute.value);
    for (const [prefix, uri] of each.carried?.namespaces ?? []) add(prefix, () => uri);
  }
  return bindings;
}

/** The namespaces that a cell has from its ancestors, or had when it was detached. */
export const outerBindings = (cell: Cell): ReadonlyMap<string, string> =>
  cell.carried?.namespaces ?? bindingsAt(cell.parent);

export function inheritedBy(cell: Cell): Inherited {
  const xmlAttributes = new Map<string, MarkedValue>();
  const add = (name: string, { value, marked }: MarkedValue) =>
    xmlAttributes.has(name) || xmlAttributes.set(name, { value, marked });
  for (const each of cell.lineage()) {
    for (const attribute of each === cell ? [] : each.attributes)
      if (attribute.name.startsWith('xml:')) add(attribute.name, attribute);
    for (const entry of each.carried?.xmlAttributes ?? []) add(...entry);
  }
  return { namespaces: outerBindings(cell), xmlAttributes };
}

export function uriOf(cell: Cell): string {
  const prefix = prefixOf(cell.name);
  if ((cell.type !== 'element' && cell.type !== 'attribute') || !usesNamespaces(cell)) return '';
  if (cell.type === 'attribute' && (!prefix || prefix === 'xmlns'))
    return declaredBy(cell) === undefined ? '' : XMLNS_NAMESPACE;
  return prefix === 'xml' ? XML_NAMESPACE : (bindingsAt(cell).get(prefix) ?? '');
}

/** Visits each element of a subtree with the prefixes that are declared within the subtree at that point. */
function eachElement(
  root: Cell,
  isDeep: boolean,
  visit: (element: Cell, inner: ReadonlyMap<string, string>) => void,
): void {
  const scopes = new Map<Cell | undefined, ReadonlyMap<string, string>>();
  for (const cell of isDeep ? root.subtree() : [root]) {
    if (cell.type !== 'element') continue;
    const own = cell.attributes.flatMap((attribute) =>
      declaredBy(attribute) === undefined ? [] : [[declaredBy(attribute)!, attribute.value] as const],
    );
    const outer = scopes.get(cell.parent) ?? new Map<string, string>();
    scopes.set(cell, own.length > 0 ? new Map([...outer, ...own]) : outer);
    visit(cell, scopes.get(cell)!);
  }
}

const prefixedAttributes = (element: Cell) =>
  element.attributes.filter((attribute) => attribute.name.includes(':') && declaredBy(attribute) === undefined);

const PREFIX_IN_VALUE = /(?<![\p{L}\p{N}_.-])[\p{L}_][\p{L}\p{N}_.-]*(?=:[\p{L}_*])/gu;

/** Only a schema knows which values are names or paths, as those of `xsi:type` and `select` are. Any might be. */
function prefixesInValues(element: Cell): string[] {
  const attributes = element.attributes.filter((attribute) => declaredBy(attribute) === undefined);
  const texts = [...element.eachChild()].filter(({ type }) => type === 'text');
  const hasBareType = attributes.some(({ name, value }) => name.endsWith(':type') && !value.includes(':'));
  return [...attributes, ...texts]
    .flatMap(({ value }) => (value.includes(':') && value.match(PREFIX_IN_VALUE)) || [])
    .concat(hasBareType ? [''] : []);
}

/**
 * The prefixes that a subtree uses without declaring them, with '' for the default namespace. A prefix in a value counts
 * if `outer` binds it.
 */
export function freePrefixes(root: Cell, outer: ReadonlyMap<string, string>): Set<string> {
  const free = new Set<string>();
  eachElement(root, true, (element, inner) => {
    for (const { name } of [element, ...prefixedAttributes(element)])
      if (!inner.has(prefixOf(name))) free.add(prefixOf(name));
    for (const prefix of outer.size > 0 ? prefixesInValues(element) : [])
      if (!inner.has(prefix) && outer.get(prefix)) free.add(prefix);
  });
  free.delete('xml');
  return free;
}

/** With `isFinal` false a prefix may still be unbound, since the subtree may yet be put where it is bound. */
export function checkNamespaces(root: Cell, outer: ReadonlyMap<string, string>, isFinal: boolean, isDeep = true): void {
  eachElement(root, isDeep, (element, inner) => {
    const resolve = ({ name }: Cell) => {
      const prefix = prefixOf(name);
      const uri = prefix === 'xml' ? XML_NAMESPACE : (inner.get(prefix) ?? outer.get(prefix));
      if (!isQualifiedName(name)) throw new EditError(`${quoted(name)} is not a name under namespaces.`);
      if (prefix && !uri && isFinal)
        throw new EditError(`The prefix ${quoted(prefix)} of ${quoted(name)} would not be declared.`);
      return `${name.slice(prefix.length)} ${uri || prefix}`;
    };
    resolve(element);
    const names = prefixedAttributes(element).map(resolve);
    if (new Set(names).size < names.length)
      throw new EditError(`${quoted(`<${element.name}>`)} would have one attribute under two prefixes.`);
  });
}

export function checkDeclaration(prefix: string, uri: string): void {
  const isWrong =
    prefix === 'xmlns' ||
    uri === XMLNS_NAMESPACE ||
    (prefix === 'xml') !== (uri === XML_NAMESPACE) ||
    (prefix !== '' && uri === '');
  if (isWrong)
    throw new EditError(
      `${prefix ? `The prefix ${quoted(prefix)}` : 'The default namespace'} cannot be bound to ${uri ? quoted(uri) : 'nothing'}.`,
    );
}

/** Whether `parent` may gain and lose these children. */
export function checkChildren(
  parent: Cell,
  added: readonly Cell[],
  removed: readonly Cell[],
  before: Cell | undefined,
): void {
  if (parent.type !== 'element' && parent.type !== 'document')
    throw new EditError(`A ${parent.type} node cannot have children.`);
  const ancestors = new Set(parent.lineage());
  for (const cell of [...added, ...removed]) {
    if (ancestors.has(cell)) throw new EditError('A node cannot be put inside itself.');
    if (['document', 'attribute', 'namespace'].includes(cell.type))
      throw new EditError(`A node of type ${cell.type} cannot be a child.`);
    if (cell.type === 'declaration' || cell.type === 'doctype')
      throw new EditError(`The ${cell.type} decides how the rest is read, and stays where it is.`);
  }
  if (parent.type !== 'document' || added.length + removed.length === 0) return;
  if (added.length > 0 && before?.type === 'declaration')
    throw new EditError('Nothing can come before the XML declaration.');
  const children = [...parent.eachChild()];
  const isElement = ({ type }: Cell) => type === 'element';
  const precedesDoctype = before && children.slice(children.indexOf(before)).some(({ type }) => type === 'doctype');
  if (precedesDoctype && added.some(({ type }) => type !== 'comment' && type !== 'processing-instruction'))
    throw new EditError('Only comments and processing instructions can come before the DOCTYPE.');
  if (parent.parsed!.tree.parser.settings.fragment) return;
  const roots = new Set([...children.filter((child) => !removed.includes(child)), ...added].filter(isElement)).size;
  if (roots !== 1 && roots !== children.filter(isElement).length && (roots === 0 || added.some(isElement)))
    throw new EditError('A document must have exactly one root element.');
  if (
    added.some(
      (cell) => cell.type === 'generator' || (cell.type === 'text' && (cell.isCdata || /[^ \t\n]/.test(cell.value))),
    )
  )
    throw new EditError('Text cannot stand outside the root element.');
}
