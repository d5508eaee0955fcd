/** A DTD as patterns, for help with writing. The parser stays the judge of validity. */
import type { AttributeDeclaration, Dtd, ElementDeclaration } from '../../xml/dtd/declarations.ts';
import {
  anyNumberOf,
  ANYTHING,
  attribute,
  choice,
  data,
  element,
  EMPTY,
  type Grammar,
  group,
  interleave,
  onlyName,
  optional,
  type Pattern,
  repeat,
  TEXT,
} from '../grammar/pattern.ts';
import { enumeration } from '../grammar/value-type.ts';
import { builtInType } from '../xsd/built-in-types.ts';

/** A deeper content model gets no help, since patterns are walked by recursion. */
const MOST_NESTING = 200;

const COUNTS: Readonly<Record<string, [least: number, most: number]>> = {
  '?': [0, 1],
  '*': [0, Infinity],
  '+': [1, Infinity],
};

const nameOf = (local: string) => onlyName({ uri: '', local });

function attributeOf({ name, place, type, values, mode, value }: AttributeDeclaration): Pattern {
  const choices = mode === '#FIXED' ? [value!] : values && [...values];
  const allowed = choices
    ? enumeration(choices.map((each) => ({ value: each })))
    : builtInType(type === 'CDATA' ? 'string' : type, type);
  const pattern = attribute({ name: nameOf(name), place, defaultValue: value, value: data(allowed) });
  return mode === '#REQUIRED' ? pattern : optional(pattern);
}

/** If it does not declare the root that its DOCTYPE names, any element may be the root. */
export function dtdGrammar(dtd: Dtd): Grammar {
  const elements = new Map<string, Pattern>();
  const comments = new Map(dtd.items.map((item, index) => [item, dtd.items[index - 1]]));

  function childrenOf({ content, specification }: ElementDeclaration): Pattern {
    if (content === 'empty') return EMPTY;
    if (content === 'any') return anyNumberOf(choice([TEXT, ...elements.values()]));
    const open = [{ parts: [] as Pattern[], isChoice: false }];
    for (const [token] of specification.matchAll(/[()|,?*+]|[^()|,?*+]+/g)) {
      const top = open.at(-1)!;
      if (token === '(' && open.push({ parts: [], isChoice: false }) > MOST_NESTING) return ANYTHING;
      if (token === ')') open.at(-2)!.parts.push((open.pop()!.isChoice ? choice : group)(top.parts));
      else if (token === '|') top.isChoice = true;
      else if (Object.hasOwn(COUNTS, token)) top.parts.push(repeat(top.parts.pop()!, ...COUNTS[token]));
      else if (token === '#PCDATA') top.parts.push(TEXT);
      else if (token !== '(' && token !== ',')
        top.parts.push(elements.get(token) ?? element({ name: nameOf(token), content: () => ANYTHING }));
    }
    return open[0].parts[0];
  }

  for (const declaration of dtd.elements.values()) {
    const { name, place, specification } = declaration;
    const before = comments.get(declaration);
    const attributes = dtd.attributeLists.get(name)?.byName.values() ?? [];
    let content: Pattern | undefined;
    const pattern = element({
      name: nameOf(name),
      place,
      typeName: specification,
      documentation: () => (before?.kind === 'comment' ? before.text : undefined),
      content: () => (content ??= interleave([...Array.from(attributes, attributeOf), childrenOf(declaration)])),
    });
    elements.set(name, pattern);
  }
  const start = elements.get(dtd.name) ?? choice([...elements.values()]);
  return { start, knowsNamespaces: false, allowsXsi: false, prefixes: new Map() };
}
