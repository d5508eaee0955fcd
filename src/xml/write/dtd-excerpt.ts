import { attributeTypeText, type Dtd } from '../dtd/declarations.ts';
import { PREDEFINED } from '../text/escapes.ts';
import { spellValue } from './spelling.ts';

/** An entity's replacement text as a literal between double quotes. */
export const escapeEntityValue = (value: string): string =>
  value.replace(/[&%"\u2028]|[^\P{Cc}\t\n]/gu, (character) => `&#${character.charCodeAt(0)};`);

/**
 * A DOCTYPE under which a piece of a document reads as it did in its place. It has only the declarations that the piece
 * needs, so its cost follows the piece. It names an external subset that is never read, so that a reference which was not
 * read is no error here either.
 */
export function doctypeExcerpt(dtd: Dtd | undefined, piece: string, withDefaults: boolean): string {
  const [entities, lists]: string[][] = [[], []];
  const seen = new Set<string>();
  for (const pending = dtd ? [piece] : []; pending.length > 0;) {
    for (const [written, sign, name] of pending.pop()!.matchAll(/([<&])([^ \t\r\n<>&;/]+)/g)) {
      if (seen.size === seen.add(written).size) continue;
      const text = sign === '&' && !PREDEFINED.has(name) ? dtd!.entities.get(name)?.value : undefined;
      if (text !== undefined) {
        entities.push(`<!ENTITY ${name} "${escapeEntityValue(text)}">`);
        pending.push(text);
      }
      for (const attribute of (sign === '<' && dtd!.attributeLists.get(name)?.byName.values()) || []) {
        const { value, marked } = attribute;
        const fallback = withDefaults && value !== undefined ? `"${spellValue({ value, marked }, '"')}"` : '#IMPLIED';
        lists.push(`<!ATTLIST ${name} ${attribute.name} ${attributeTypeText(attribute)} ${fallback}>`);
      }
    }
  }
  return `<!DOCTYPE excerpt SYSTEM "unread.dtd" [${lists.join('')}${entities.join('')}]>`;
}
