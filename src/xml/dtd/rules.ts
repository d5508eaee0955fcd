/** What the standard asks of the declarations themselves. */
import { isName, isNameToken } from '../text/characters.ts';
import { listed, quoted } from '../text/wording.ts';
import {
  type AttributeDeclaration,
  AttributeList,
  type ElementDeclaration,
  type EntityDeclaration,
  type NotationDeclaration,
  referenceTo,
} from './declarations.ts';
import type { DtdInput } from './input.ts';

type Declaration = ElementDeclaration | AttributeDeclaration | EntityDeclaration | NotationDeclaration;

const firstDeclared = (first: Declaration) => ({
  related: [{ message: 'It is first declared here', place: first.place }],
});

/** Adds a declaration to the DTD, unless an earlier one binds. */
export function declare(input: DtdInput, declaration: Declaration): void {
  const { dtd, reporter, entities } = input;
  const { name, place } = declaration;
  if (declaration.kind === 'element' || declaration.kind === 'notation') {
    const first = (declaration.kind === 'element' ? dtd.elements : dtd.notations).get(name);
    if (first) {
      return input.invalid(
        place,
        'invalid-declaration',
        `The ${declaration.kind} ${quoted(name)} is declared twice.`,
        firstDeclared(first),
      );
    }
    if (declaration.kind === 'element') dtd.elements.set(name, declaration);
    else dtd.notations.set(name, declaration);
    return void dtd.items.push(declaration);
  }
  // §5.1: an unread parameter entity might have declared the same name first.
  if (!dtd.complete && !entities.standalone) return;
  const first =
    declaration.kind === 'attribute'
      ? dtd.attributeLists.get(declaration.element)?.byName.get(name)
      : (declaration.parameter ? dtd.parameterEntities : dtd.entities).get(name);
  if (first) {
    // Declaring a name ahead of another file's declaration is how a DTD is customised.
    if (first.place.source !== place.source || (first.kind === 'entity' && first.parameter && first.external)) return;
    const message = `The ${declaration.kind} ${quoted(name)} is declared twice. The first declaration counts.`;
    return reporter.at(place, 'repeated-declaration', message, firstDeclared(first));
  }
  if (declaration.kind === 'entity')
    (declaration.parameter ? dtd.parameterEntities : dtd.entities).set(name, declaration);
  else {
    if (!dtd.attributeLists.has(declaration.element)) dtd.attributeLists.set(declaration.element, new AttributeList());
    dtd.attributeLists.get(declaration.element)!.add(declaration);
  }
  dtd.items.push(declaration);
}

/** What a value would have to be to suit its attribute's type, or undefined if it does. */
export function unmetType(
  { type, values }: AttributeDeclaration,
  value: string,
  namespaces: boolean,
): string | undefined {
  if (values) return values.has(value) ? undefined : listed([...values].slice(0, 1000).map(quoted));
  if (type === 'CDATA') return undefined;
  const isList = type.endsWith('S');
  const words = isList ? value.split(' ') : [value];
  if (type.startsWith('NMTOKEN')) {
    return words.every(isNameToken) ? undefined : `${isList ? 'words' : 'one word'} of name characters (${type})`;
  }
  if (!words.every(isName))
    return `${isList ? 'a list of names' : 'a name'}, which starts with a letter or \`_\` (${type})`;
  return namespaces && value.includes(':') ? `free of colons (${type} under namespaces)` : undefined;
}

/** The validity constraints that need the whole DTD. */
export function checkDeclarations(input: DtdInput): void {
  const { dtd } = input;
  const invalid = ({ place }: Declaration, message: string) => input.invalid(place, 'invalid-declaration', message);
  const checkNotation = (user: Declaration, name: string) => {
    if (!dtd.notations.has(name)) invalid(user, `The notation ${quoted(name)} is not declared.`);
  };
  for (const entity of dtd.entities.values()) if (entity.notation !== undefined) checkNotation(entity, entity.notation);
  for (const [element, list] of dtd.attributeLists) {
    const types = new Set<string>();
    for (const attribute of list.byName.values()) {
      const { name, type, value, values } = attribute;
      if ((type === 'ID' || type === 'NOTATION') && types.has(type)) {
        invalid(attribute, `${quoted(`<${element}>`)} can have only one attribute of type ${type}.`);
      }
      types.add(type);
      const unmet = value === undefined ? undefined : unmetType(attribute, value, input.namespaces);
      if (type === 'ID' && value !== undefined)
        invalid(attribute, `The ID attribute ${quoted(name)} cannot have a default value.`);
      else if (unmet) invalid(attribute, `The default of ${quoted(name)} is ${quoted(value!)}, but must be ${unmet}.`);
      if (
        name === 'xml:space' &&
        !(type === 'enumeration' && [...values!].every((word) => word === 'default' || word === 'preserve'))
      ) {
        invalid(attribute, '`xml:space` must be declared as a list of `default`, `preserve` or both.');
      }
      if (type !== 'NOTATION') continue;
      for (const notation of values!) checkNotation(attribute, notation);
      if (dtd.elements.get(element)?.content === 'empty') {
        invalid(attribute, `${quoted(`<${element}>`)} is EMPTY, so it cannot have an attribute of type NOTATION.`);
      }
    }
  }
}

/** Mentions what the document's own subset declares in vain. A shared DTD is expected to declare more than is used. */
export function reportUnused(
  { dtd, entities, reporter }: DtdInput,
  usedElements: ReadonlySet<string> | undefined,
): void {
  if (!dtd.complete || !entities.complete) return;
  for (const item of dtd.items) {
    let unused: string | undefined;
    if (item.kind === 'entity' && !item.external && !entities.used.has(item) && item.notation === undefined) {
      unused = /^(lt|gt|amp|apos|quot)$/.test(item.name) ? undefined : referenceTo(item);
    } else if (item.kind === 'element' && !item.external && usedElements?.has(item.name) === false)
      unused = `<${item.name}>`;
    if (unused) reporter.at(item.place, 'unused-declaration', `${quoted(unused)} is declared but never used.`);
  }
}
