import { NOWHERE } from '../machines/make.ts';
import { itemText } from '../machines/prolog-text.ts';
import { escapeAttribute } from '../text/escapes.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { requireWellFormed } from '../write/rendering.ts';
import { type Group, type Usage, usagesOf } from './usage.ts';

function groupText({ names, isOptional, repeats }: Group): string {
  return (
    (names.length > 1 ? `(${names.join(' | ')})` : names[0]) +
    (repeats ? (isOptional ? '*' : '+') : isOptional ? '?' : '')
  );
}

function modelOf({ children, hasText, hasContent, groups }: Usage): string {
  if (children.size === 0) return hasContent ? '(#PCDATA)' : 'EMPTY';
  if (hasText) return `(#PCDATA | ${[...children.keys()].join(' | ')})*`;
  return groups.length === 1 && groups[0].names.length > 1
    ? groupText(groups[0])
    : `(${groups.map(groupText).join(', ')})`;
}

/** The general entities of the document's own DTD, which it needs under any other. */
export function entityDeclarations({ reading: { dtd } }: Tree): string[] {
  return [...(dtd?.entities.values() ?? [])]
    .filter(({ notation }) => !notation)
    .map(({ name, value, publicId, systemId }) =>
      itemText({
        type: 'entityDeclaration',
        ...NOWHERE,
        name,
        value,
        publicId,
        systemId,
        parameter: false,
        notation: undefined,
      })!,
    );
}

/** A DTD that the document is valid against. It keeps the entities and the defaults of the one that it has. */
export function* draftDtd(tree: Tree): Task<string> {
  requireWellFormed(tree, 'A draft');
  const usages = yield* usagesOf(tree, {
    element: (node) => tree.name(node).text,
    attribute: (_, { name }) => name.text,
  });
  const blocks = Array.from(usages, ([element, usage]) => {
    const attributes = Array.from(usage.attributes, ([name, { count }]) => {
      const value = tree.reading.dtd?.attributeLists.get(element)?.byName.get(name)?.value;
      return `\n  ${name} ${name === 'xml:space' ? '(default | preserve)' : 'CDATA'} ${value === undefined ? (count === usage.count ? '#REQUIRED' : '#IMPLIED') : `"${escapeAttribute(value)}"`}`;
    });
    return `<!ELEMENT ${element} ${modelOf(usage)}>${attributes.length > 0 ? `\n<!ATTLIST ${element}${attributes.join('')}>` : ''}`;
  });
  const declaration = tree.reading.version === '1.1' ? '<?xml version="1.1" encoding="UTF-8"?>\n' : '';
  return `${declaration}${[entityDeclarations(tree).join('\n'), ...blocks].filter(Boolean).join('\n\n')}\n`;
}
