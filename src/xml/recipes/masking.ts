/** What a redaction lets through. Each rule names what stays, so that anything unforeseen is masked. */
import type { XmlEvent } from '../events/events.ts';
import { Filter } from '../machines/filter.ts';
import { isInternal } from '../machines/prolog-text.ts';
import { isName, isQualifiedName } from '../text/characters.ts';
import { encodingNamed } from '../text/encodings.ts';
import { PREDEFINED } from '../text/escapes.ts';

/** All but blanks, punctuation, currency signs and the symbols of ASCII. */
const MASKED = /[^\t\n\r\p{Z}\p{P}\p{Sc}+<=>^`|~]/gu;

export const isMaskable = (text: string): boolean => text.search(MASKED) >= 0;

export const masked = (text: string): string =>
  text.replace(MASKED, (character) => (/\p{N}/u.test(character) ? '9' : /\p{Lu}/u.test(character) ? 'X' : 'x'));

const STRUCTURAL_VALUES = new Map<string, (value: string) => boolean>([
  ['xml:space', (value) => /^(default|preserve)$/.test(value)],
  ['xml:lang', (value) => /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-([A-Za-z]{2}|\d{3}))?$/.test(value)],
  ['xsi:nil', (value) => /^(true|false|0|1)$/.test(value)],
  ['xsi:type', (value) => isName(value) && isQualifiedName(value)],
]);

/** Whether a value says how to read the document, and holds none of its data. `name` has the usual prefix. */
export const isStructural = (name: string, value: string): boolean =>
  /^xmlns(:|$)/.test(name) || !!STRUCTURAL_VALUES.get(name)?.(value);

/**
 * Masks the XML declaration and the DOCTYPE, whatever a redaction's path is, since any entity or default may supply a value
 * that is masked. The DOCTYPE is always written anew from its events, so that nothing is copied that the parser passed
 * over, such as a second declaration of a name.
 */
export class PrologMask extends Filter {
  /** How many values it has masked. */
  count = 0;
  private head: XmlEvent | undefined;

  private mask<Text extends string | undefined>(text: Text): Text {
    if (text === undefined || !isMaskable(text)) return text;
    this.count++;
    return masked(text) as Text;
  }

  private identified<Event extends { publicId: string | undefined; systemId: string | undefined }>(
    event: Event,
  ): Event {
    return { ...event, publicId: this.mask(event.publicId), systemId: this.mask(event.systemId) };
  }

  protected override take(event: XmlEvent): void {
    if (event.type === 'startDoctype') this.head = event;
    const result = this.head ? this.inDoctype(event, this.head) : this.outside(event);
    if (event.type === 'endDoctype') this.head = undefined;
    if (result) this.emit(result);
  }

  private outside(event: XmlEvent): XmlEvent {
    if (event.type !== 'declaration') return event;
    const version = event.version === '1.1' ? '1.1' : '1.0';
    const encoding = event.encoding && encodingNamed(event.encoding) ? event.encoding : undefined;
    return version === event.version && encoding === event.encoding ? event : { ...event, version, encoding };
  }

  private inDoctype(event: XmlEvent, head: XmlEvent): XmlEvent | undefined {
    if (event.type === 'startDoctype') return this.identified(event);
    if (event.type === 'endDoctype' || event.type === 'diagnostic') return event;
    // The external subset cannot be found under its masked name, so the writer must not rely on its defaults.
    if (!isInternal(event, head)) return undefined;
    switch (event.type) {
      case 'elementDeclaration':
        return event;
      case 'notationDeclaration':
        return this.identified(event);
      case 'entityDeclaration':
        return PREDEFINED.has(event.name) && !event.parameter
          ? undefined
          : { ...this.identified(event), value: this.mask(event.value) };
      case 'attributeDeclaration': {
        const { name, attributeType, value } = event;
        const each = (text: string) => (isStructural(name, text) ? text : this.mask(text));
        const choices = attributeType.startsWith('(') ? attributeType.slice(1, -1).split('|').map(each) : undefined;
        return {
          ...event,
          attributeType: choices ? `(${[...new Set(choices)].join('|')})` : attributeType,
          value: value && each(value),
        };
      }
      case 'comment':
        return { ...event, text: this.mask(event.text) };
      case 'processingInstruction':
        return { ...event, data: this.mask(event.data) };
      default:
        return undefined;
    }
  }
}
