/** Start tags for the writer: which attributes one needs, and how to spell it so that only the changes show. */
import type { Attribute } from '../events/events.ts';
import { checkDeclaration, checkedValue, checkName, prefixOf } from '../nodes/rules.ts';
import { Scope } from '../parse/scope.ts';
import type { Version } from '../text/characters.ts';
import { quoted } from '../text/wording.ts';
import { REFERS_TO_ENTITY, type Speller } from '../write/spelling.ts';
import { declaration, declaredPrefix, isDeclaration, nameOf, type Start, withValue } from './make.ts';
import { type DocumentInfo, firstNameOf, renamedAttribute } from './origin.ts';

/** The values that the written DTD gives an element's attributes, by name. */
export type Defaults = ReadonlyMap<string, string | undefined> | undefined;

const isBound = ({ name, uri }: { name: string; uri: string }, scope: Scope) => scope.uriOf(prefixOf(name)) === uri;

/** Whether a tag means in this place what it meant where it was parsed. Most do. */
export function isSettled(start: Start, scope: Scope, defaults: Defaults): boolean {
  return (
    !defaults &&
    start.attributes.every((each) => each.specified && !isDeclaration(each)) &&
    start.attributes.every((each) => !each.prefix || isBound(each, scope)) &&
    isBound(start, scope)
  );
}

/** The attributes to write, so that every name has its namespace and no default is lost, and the scope that they make. */
export function attributesToWrite(
  start: Start,
  outer: Scope,
  defaults: Defaults,
  namespaces: boolean,
): { attributes: Attribute[]; scope: Scope } {
  const isImplied = (each: Attribute) =>
    !each.specified &&
    (defaults?.get(each.name) ?? (isDeclaration(each) ? outer.uriOf(declaredPrefix(each)) : undefined)) === each.value;
  const attributes = start.attributes.filter((each) => !isImplied(each));
  if (!namespaces) return { attributes, scope: outer };

  const declared = new Map<string, string>();
  for (const [name, value] of defaults ?? [])
    if (value !== undefined && /^xmlns(:|$)/.test(name)) declared.set(name.slice(6), value);
  for (const each of attributes) if (isDeclaration(each)) declared.set(declaredPrefix(each), each.value);
  const uriOf = (prefix: string) => declared.get(prefix) ?? outer.uriOf(prefix);
  const used = new Set<string>();
  const bind = (name: string, uri: string) => {
    const prefix = prefixOf(name);
    used.add(prefix);
    // A prefix that was given no namespace takes the one that it has here.
    if (prefix && !uri && !uriOf(prefix)) throw new Error(`The prefix of ${quoted(name)} is not declared.`);
    if (uriOf(prefix) === uri || (prefix && !uri)) return;
    checkDeclaration(prefix, uri);
    declared.set(prefix, uri);
    const at = attributes.findIndex((each) => isDeclaration(each) && declaredPrefix(each) === prefix);
    if (at < 0) attributes.push(declaration(prefix, uri));
    else attributes[at] = withValue(attributes[at], uri);
  };

  bind(start.name, start.uri);
  attributes.forEach((each, index) => {
    if (isDeclaration(each) || !each.name.includes(':')) return;
    let { prefix } = nameOf(each.name, '');
    for (let count = 2; each.uri && used.has(prefix) && uriOf(prefix) !== each.uri; count++)
      prefix = each.prefix + count;
    if (!each.name.startsWith(`${prefix}:`))
      attributes[index] = renamedAttribute(each, nameOf(`${prefix}:${each.localName}`, each.uri));
    bind(attributes[index].name, each.uri);
  });
  return { attributes, scope: declared.size > 0 ? new Scope(outer, declared) : outer };
}

const ATTRIBUTE = /([ \t\r\n\x85\u2028]+)([^ \t\r\n\x85\u2028=]+)([^"']*(?:"[^"]*"|'[^']*'))/gy;

export interface Spelling {
  /** The tag as it was written, and what the parser made of it. */
  readonly model: { readonly raw: string; readonly event: Start } | undefined;
  readonly keepsReferences: boolean;
  readonly documentInfo: DocumentInfo;
  readonly speller: Speller;
}

/** Refuses characters that this version of XML has no way to write. */
export function writable(text: string, version: Version): string {
  checkedValue('text', version === '1.1' ? text.replace(/[\x01-\x1f]/g, '') : text);
  return text;
}

/** A start tag up to and with the blanks before its `>` or `/>`. */
export function tagHead(
  name: string,
  attributes: readonly Attribute[],
  { model, keepsReferences, documentInfo, speller }: Spelling,
): string {
  const { namespaces, version } = documentInfo;
  const rest = model?.raw.slice(1 + model.event.name.length) ?? '';
  const parts = [...rest.matchAll(ATTRIBUTE)];
  const places = new Map(parts.map((part, index) => [part[2], index]));
  const names = new Set<string>();
  if (name !== model?.event.name) checkName('element', name, namespaces);

  const spelled = attributes.map((attribute) => {
    const key = attribute.prefix && attribute.uri ? `{${attribute.uri}}${attribute.localName}` : attribute.name;
    if (names.size === names.add(key).size)
      throw new Error(`${quoted(`<${name}>`)} would have the attribute ${quoted(attribute.name)} twice.`);
    const place = places.get(firstNameOf(attribute)) ?? -1;
    const before = place < 0 ? undefined : model!.event.attributes[place];
    if (attribute.name !== before?.name) checkName('attribute', attribute.name, namespaces);
    const isAsWritten =
      before?.value === attribute.value && (keepsReferences || !REFERS_TO_ENTITY.test(parts[place][3]));
    const value = isAsWritten ? attribute.value : writable(attribute.value, version);
    return { name: attribute.name, value, marked: attribute.marked ?? before?.marked, place, isAsWritten };
  });
  const written = parts.map((part) => ({ gap: part[1], rest: part[3] }));
  const closing = rest.slice(parts.reduce((length, [text]) => length + text.length, 0));
  return `<${speller.name(name)}${speller.attributes(spelled, written)}${closing.replace(/\/?>$/, '')}`;
}
