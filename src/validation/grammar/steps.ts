/** What is left of a pattern after an attribute, a child or a text: its derivative, as in James Clark's algorithm for RELAX NG. */
import { keyOf, type QualifiedName } from '../schema-element.ts';
import { choice, EMPTY, group, interleave, NEVER, type Pattern, remembered, repeat } from './pattern.ts';

export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** How many parts of a group could come first. */
export const reachOf = (parts: readonly Pattern[]): number =>
  parts.findIndex(({ mayEnd }) => !mayEnd) + 1 || parts.length;

/** `atLeaf` gives what is left of a pattern that has no parts. Attributes come in any order, even in a group. */
function after(pattern: Pattern, atLeaf: (leaf: Pattern) => Pattern, isAttribute: boolean): Pattern {
  if (isAttribute && !pattern.hasAttributes) return NEVER;
  const inner = (part: Pattern) => after(part, atLeaf, isAttribute);
  switch (pattern.kind) {
    case 'choice':
      return choice(pattern.parts.map(inner));
    case 'group':
    case 'interleave': {
      const { kind, parts } = pattern;
      const isOrdered = kind === 'group' && !isAttribute;
      const options = parts.slice(0, isOrdered ? reachOf(parts) : undefined).map((part, index) => {
        const rest = inner(part);
        if (rest === NEVER) return NEVER;
        return (kind === 'group' ? group : interleave)(parts.with(index, rest).slice(isOrdered ? index : 0));
      });
      return choice(options);
    }
    case 'repeat': {
      const { part, least, most } = pattern;
      const rest = inner(part);
      return rest === NEVER ? NEVER : group([rest, repeat(part, Math.max(0, least - 1), most - 1)]);
    }
    default:
      return atLeaf(pattern);
  }
}

export const afterElement = (pattern: Pattern, name: QualifiedName): Pattern =>
  remembered(pattern, `<${keyOf(name)}`, () =>
    after(pattern, (leaf) => (leaf.kind === 'element' && leaf.declaration.name.includes(name) ? EMPTY : NEVER), false),
  );

/** Without a text, any value will do. */
export const afterText = (pattern: Pattern, text?: string): Pattern =>
  after(
    pattern,
    (leaf) => {
      if (leaf.kind === 'text') return leaf;
      return leaf.kind === 'data' && (text === undefined || leaf.type.accepts(text)) ? EMPTY : NEVER;
    },
    false,
  );

export const acceptsValue = (pattern: Pattern, text: string): boolean =>
  (pattern.mayEnd && isBlank(text)) || afterText(pattern, text).mayEnd;

/** Without a value, any will do. */
export const afterAttribute = (pattern: Pattern, name: QualifiedName, value?: string): Pattern =>
  after(
    pattern,
    (leaf) => {
      if (leaf.kind !== 'attribute' || !leaf.declaration.name.includes(name)) return NEVER;
      return value === undefined || acceptsValue(leaf.declaration.value, value) ? EMPTY : NEVER;
    },
    true,
  );

function withoutAttributes(pattern: Pattern, absent: Pattern): Pattern {
  if (!pattern.hasAttributes) return pattern;
  return remembered(pattern, `> ${absent.id}`, () => {
    if (pattern.kind === 'repeat') return repeat(withoutAttributes(pattern.part, absent), pattern.least, pattern.most);
    if (!('parts' in pattern)) return absent;
    return { choice, group, interleave }[pattern.kind](pattern.parts.map((part) => withoutAttributes(part, absent)));
  });
}

export const lacksAttributes = (pattern: Pattern): boolean => withoutAttributes(pattern, NEVER) === NEVER;

/** After the start tag. If attributes are missing, the content is taken as if they were there. */
export const afterStartTag = (pattern: Pattern): Pattern =>
  withoutAttributes(pattern, lacksAttributes(pattern) ? EMPTY : NEVER);
