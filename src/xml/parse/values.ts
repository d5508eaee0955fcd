/** What tokens stand for. Nothing here runs until someone asks for a value. */
import {
  collapseSpaces,
  type MarkedValue,
  needsWork,
  normaliseValue,
  plainExpander,
  UNREAD_MARK,
} from '../dtd/attribute-values.ts';
import type { AttributeDeclaration } from '../dtd/declarations.ts';
import type { Name } from '../syntax/names.ts';
import { sectionBody } from '../syntax/sections.ts';
import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE, Kind, VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import { normaliseLineEnds } from '../text/characters.ts';
import { PREDEFINED } from '../text/escapes.ts';
import { type Scope, XMLNS_NAMESPACE } from './scope.ts';
import type { Expansion, ParseContext } from './sink.ts';

export interface TagAttribute extends MarkedValue {
  readonly name: Name;
  /** Its fields in the token table, or -1 for a default from the DTD. */
  readonly field: number;
  readonly declaration: AttributeDeclaration | undefined;
  /** Whether the declared type changed the value, by dropping spaces. */
  readonly collapsed: boolean;
}

/** A token as written, with its line ends normalised. */
export function tokenText({ source, tokens }: Expansion, row: number): string {
  const written = source.text.slice(tokens.starts[row], tokens.starts[row + 1]);
  return source.dialect === '1.0' && !source.hasReturns ? written : normaliseLineEnds(written, source.dialect);
}

/** The characters that a token of character data stands for. */
export function characterData({ names }: ParseContext, at: Expansion, row: number): string {
  switch (at.tokens.kind(row)) {
    case Kind.CharacterReference:
      return String.fromCodePoint(at.tokens.names[row]);
    case Kind.EntityReference:
      return PREDEFINED.get(names.all[at.tokens.names[row]].text) ?? tokenText(at, row);
    case Kind.Cdata:
      return sectionBody(tokenText(at, row), 9, ']]>');
    default:
      return tokenText(at, row);
  }
}

function markedValueOf({ version, dtd }: ParseContext, at: Expansion, raw: string): string | undefined {
  const marked = normaliseValue(raw, at.source.dialect, version, plainExpander(dtd), UNREAD_MARK);
  return marked.includes(UNREAD_MARK) ? marked : undefined;
}

const rawValue = ({ source, tokens: { attributes } }: Expansion, field: number) =>
  source.text.slice(attributes[field + VALUE_START], attributes[field + VALUE_END]);

/** An attribute's value before its declared type is applied. */
export function untypedValue(reading: ParseContext, at: Expansion, field: number): string {
  const raw = rawValue(at, field);
  return needsWork(raw) ? normaliseValue(raw, at.source.dialect, reading.version, plainExpander(reading.dtd)) : raw;
}

export function attributeAt(
  reading: ParseContext,
  at: Expansion,
  field: number,
  declaration: AttributeDeclaration | undefined,
): TagAttribute {
  const { attributes } = at.tokens;
  const plain = untypedValue(reading, at, field);
  const value = declaration && declaration.type !== 'CDATA' ? collapseSpaces(plain) : plain;
  return {
    name: reading.names.all[attributes[field + ATTRIBUTE_NAME]],
    value,
    marked:
      reading.dtd?.mayHideEntities && plain.includes('&') ? markedValueOf(reading, at, rawValue(at, field)) : undefined,
    field,
    declaration,
    collapsed: value !== plain,
  };
}

/** A start tag's attributes, followed by the defaults for those that it lacks. */
export function attributesOf(reading: ParseContext, at: Expansion, row: number): TagAttribute[] {
  const { names, dtd } = reading;
  const { tokens } = at;
  const list = dtd?.attributeLists.get(names.all[tokens.names[row]].text);
  const found: TagAttribute[] = [];
  for (let field = tokens.firstAttributes[row]; field < tokens.firstAttributes[row + 1]; field += ATTRIBUTE_SIZE) {
    found.push(
      attributeAt(reading, at, field, list?.byName.get(names.all[tokens.attributes[field + ATTRIBUTE_NAME]].text)),
    );
  }
  if (!list?.defaulted.length) return found;
  const specified = new Set(found.map(({ declaration }) => declaration));
  for (const declaration of list.defaulted) {
    if (specified.has(declaration)) continue;
    found.push({
      name: names.intern(declaration.name),
      value: declaration.value!,
      marked: declaration.marked,
      field: -1,
      declaration,
      collapsed: false,
    });
  }
  return found;
}

export interface ExpandedName {
  /** As written, with its prefix. */
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  /** The namespace, or '' for none. */
  readonly uri: string;
}

export function expandName({ namespaces }: ParseContext, name: Name, scope: Scope, isAttribute: boolean): ExpandedName {
  if (!namespaces) return { name: name.text, prefix: '', localName: name.text, uri: '' };
  const prefix = name.prefix?.text ?? '';
  const uri =
    isAttribute && name.declares !== undefined ? XMLNS_NAMESPACE : isAttribute && !prefix ? '' : scope.uriOf(prefix);
  return { name: name.text, prefix, localName: name.local, uri };
}
