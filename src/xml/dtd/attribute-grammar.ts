import { checkValue } from '../syntax/attribute-value.ts';
import { detached } from '../text/characters.ts';
import { quoted } from '../text/wording.ts';
import { checkingExpander, collapseSpaces, normaliseValue, UNREAD_MARK } from './attribute-values.ts';
import { ATTRIBUTE_TYPES, type AttributeDeclaration } from './declarations.ts';
import type { DtdInput } from './input.ts';
import { readColonlessName, readQualifiedName } from './name-grammar.ts';

/** [53] AttDef, after its leading space. */
export function readAttributeDefinition(input: DtdInput, element: string, external: boolean): AttributeDeclaration {
  const { frame } = input;
  const start = frame.at;
  const name = readQualifiedName(input, "an attribute's name or `>`");
  const namePlace = input.reporter.remember(input.place(start, frame.at));
  input.requireSpace("the attribute's type");
  const type = input.takeKeyword(ATTRIBUTE_TYPES) ?? 'enumeration';
  if (type === 'NOTATION') input.requireSpace('the list of notations');
  const values =
    type === 'NOTATION' || type === 'enumeration' ? readEnumeration(input, type === 'NOTATION') : undefined;

  input.requireSpace('`#REQUIRED`, `#IMPLIED`, `#FIXED` or a default value');
  const mode = input.takeKeyword(['#REQUIRED', '#IMPLIED', '#FIXED']);
  if (mode === '#FIXED') input.requireSpace('the fixed value');
  let value = mode && mode !== '#FIXED' ? undefined : readDefault(input, name, external, !mode);
  if (value !== undefined && type !== 'CDATA') value = collapseSpaces(value);
  const marked = value?.includes(UNREAD_MARK) ? value : undefined;
  value = value?.replaceAll(UNREAD_MARK, '&');
  const place = input.frame === frame ? input.reporter.remember(input.place(start, frame.at)) : namePlace;
  return { kind: 'attribute', element, name, type, values, mode, value, marked, place, external };
}

/** [58] NotationType or [59] Enumeration */
function readEnumeration(input: DtdInput, ofNotations: boolean): Set<string> {
  if (!input.take('(')) input.expected(ofNotations ? '`(`' : "an attribute's type, such as `CDATA`, `ID` or `(a|b)`");
  const values = new Set<string>();
  do {
    input.skipSpace();
    const value = ofNotations ? readColonlessName(input, "a notation's name") : detached(input.name('a value', true));
    const place = input.place(input.frame.at - value.length, input.frame.at);
    if (values.has(value)) input.invalid(place, 'invalid-declaration', `${quoted(value)} stands twice in this list.`);
    values.add(value);
    input.skipSpace();
  } while (input.take('|'));
  if (!input.take(')')) input.expected('`|` or `)` in the list of values');
  return values;
}

function readDefault(input: DtdInput, name: string, external: boolean, mayBeKeyword: boolean): string {
  const { start, end } = input.literal(
    mayBeKeyword ? '`#REQUIRED`, `#IMPLIED`, `#FIXED` or a default value' : 'the fixed value',
  );
  const { cursor } = input.frame;
  checkValue(cursor, start, end, name);
  input.flush();
  const expander = checkingExpander(input.entities, cursor.source, cursor.source.base + start, external);
  return detached(
    normaliseValue(cursor.text.slice(start, end), cursor.source.dialect, input.version, expander, UNREAD_MARK),
  );
}
