/** The XML declaration and the DOCTYPE, for a writer that cannot copy them because a filter has changed them. */
import type { XmlEvent } from '../events/events.ts';
import { checkedValue } from '../nodes/rules.ts';
import { escapeAttribute } from '../text/escapes.ts';
import { escapeEntityValue } from '../write/dtd-excerpt.ts';
import { documentInfoOf } from './origin.ts';

export function declarationText({ version, encoding, standalone }: XmlEvent<'declaration'>): string {
  const rest = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  return `<?xml version="${version}"${encoding ? ` encoding="${encoding}"` : ''}${rest}?>`;
}

export function markupText(event: XmlEvent<'comment' | 'processingInstruction'>): string {
  if (event.type === 'comment') return `<!--${checkedValue('comment', event.text)}-->`;
  return `<?${event.target}${event.data && ' '}${checkedValue('processing-instruction', event.data)}?>`;
}

const literal = (text: string) => (text.includes('"') ? `'${text}'` : `"${text}"`);

function identifier({ publicId, systemId }: { publicId: string | undefined; systemId: string | undefined }): string {
  const system = systemId === undefined ? '' : ` ${literal(systemId)}`;
  return publicId === undefined ? system && ` SYSTEM${system}` : ` PUBLIC ${literal(publicId)}${system}`;
}

export function itemText(event: XmlEvent): string | undefined {
  switch (event.type) {
    case 'elementDeclaration':
      return `<!ELEMENT ${event.name} ${event.model}>`;
    case 'attributeDeclaration': {
      const { element, name, attributeType, mode, value } = event;
      const parts = [element, name, attributeType, mode, value !== undefined && `"${escapeAttribute(value)}"`];
      return `<!ATTLIST ${parts.filter(Boolean).join(' ')}>`;
    }
    case 'entityDeclaration': {
      const value = event.value && escapeEntityValue(event.value);
      const body =
        value === undefined ? identifier(event) + (event.notation ? ` NDATA ${event.notation}` : '') : ` "${value}"`;
      return `<!ENTITY ${event.parameter ? '% ' : ''}${event.name}${body}>`;
    }
    case 'notationDeclaration':
      return `<!NOTATION ${event.name}${identifier(event)}>`;
    case 'comment':
    case 'processingInstruction':
      return markupText(event);
    default:
      return undefined;
  }
}

/** What the external subset holds is said to stand at the DOCTYPE's head. */
export const isInternal = ({ line, start }: XmlEvent, head: XmlEvent): boolean => line === 0 || start !== head.start;

/** The DOCTYPE as its head, its declarations and its end. What the external subset holds stays there. */
export function doctypeParts(head: XmlEvent<'startDoctype'>, items: readonly XmlEvent[]): string[] {
  const lines = items.filter((item) => isInternal(item, head)).flatMap((item) => itemText(item) ?? []);
  // A parameter entity reference has no event, but it is what lets the document use entities that were not read.
  if (head.systemId === undefined && documentInfoOf(head).dtd?.()?.mayHideEntities)
    lines.push('<!ENTITY % unread "">', '%unread;');
  const opening = `<!DOCTYPE ${head.name}${identifier(head)}`;
  return lines.length === 0 ? [`${opening}>`] : [`${opening} [`, ...lines.flatMap((line) => ['\n  ', line]), '\n]>'];
}
