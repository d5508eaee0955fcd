import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import { isDeclaration, type Start, withWords, wordsOf } from '../machines/make.ts';
import type { Path } from '../machines/path.ts';
import { type Leaf, Selecting } from '../machines/selecting.ts';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../parse/scope.ts';
import { withValues } from './values.ts';

/** These say how to read the document, and hold none of its data. */
const isStructural = (attribute: Attribute) =>
  isDeclaration(attribute) ||
  (attribute.uri === XSI_NAMESPACE && /^(type|nil)$/.test(attribute.localName)) ||
  (attribute.uri === XML_NAMESPACE && /^(space|lang)$/.test(attribute.localName));

const masked = (text: string) =>
  text.replace(/(\p{N})|(\p{Lu})|[\p{L}\p{M}\p{So}\p{Co}\p{Cn}]/gu, (_, digit?: string, capital?: string) =>
    digit ? '9' : capital ? 'X' : 'x',
  );

/** Notes what a redaction is to leave as it is. */
export class Sparing extends Selecting {
  readonly spared = new WeakSet<XmlEvent | Attribute>();

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    for (const each of isMatch || this.within > 0 ? start.attributes : attributes) this.spared.add(each);
    this.emit(start);
  }

  protected override characters(run: Run, isMatch: boolean): void {
    for (const event of run) this.leaf(event, isMatch);
  }

  protected override leaf(event: XmlEvent, isMatch: boolean): void {
    if (isMatch || this.within > 0) this.spared.add(event);
    this.emit(event);
  }
}

export class Redact extends Selecting {
  constructor(
    path: Path,
    private readonly masksAll: boolean,
    private readonly spared?: Sparing['spared'],
  ) {
    super(path);
  }

  private isChosen(subject: XmlEvent, isMatch: boolean): boolean {
    return (isMatch || this.masksAll || this.within > 0) && !this.spared?.has(subject);
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    const inside = this.isChosen(start, isMatch) ? start.attributes.filter((each) => !isStructural(each)) : [];
    this.emit(
      withValues(
        start,
        [...inside, ...attributes].filter((each) => !this.spared?.has(each)),
        masked,
      ),
    );
  }

  protected override characters(run: Run, isMatch: boolean): void {
    for (const event of run)
      this.emit(event.type === 'text' && this.isChosen(event, isMatch) ? withWords(event, masked(event.text)) : event);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    this.emit(this.isChosen(event, isMatch) ? withWords(event, masked(wordsOf(event))) : event);
  }

  // Any entity or default may turn out to supply a value that is masked, and its declaration would give that away.
  protected override other(event: XmlEvent): void {
    if (event.type === 'comment' || event.type === 'processingInstruction') return this.leaf(event, false);
    const isDefault =
      event.type === 'attributeDeclaration' && event.attributeType === 'CDATA' && !event.name.startsWith('xml');
    const hasValue =
      (isDefault || event.type === 'entityDeclaration') &&
      event.value !== undefined &&
      masked(event.value) !== event.value;
    this.emit(hasValue ? { ...event, value: masked(event.value) } : event);
  }
}
