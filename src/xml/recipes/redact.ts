import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import { type Start, textIn, withWords, wordsOf } from '../machines/make.ts';
import type { Path } from '../machines/path.ts';
import { type Leaf, Selecting } from '../machines/selecting.ts';
import { XSI_NAMESPACE } from '../parse/scope.ts';
import { isMaskable, isStructural, masked, PrologMask } from './masking.ts';
import { withValues } from './values.ts';

const usualName = ({ name, prefix, localName, uri }: Attribute) =>
  uri === XSI_NAMESPACE ? `xsi:${localName}` : prefix === 'xsi' ? `{${uri}}${localName}` : name;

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
  private readonly prolog = new PrologMask();
  private count = 0;

  constructor(
    path: Path,
    private readonly masksAll: boolean,
    private readonly spared?: Sparing['spared'],
  ) {
    super(path);
    this.prolog.outlet = (event) => this.emit(event);
  }

  /** How many values it has masked: attributes, texts, comments and instructions, and apart from those the DTD's. */
  get masked(): { readonly inContent: number; readonly inDoctype: number } {
    return { inContent: this.count, inDoctype: this.prolog.count };
  }

  private isChosen(subject: XmlEvent, isMatch: boolean): boolean {
    return (isMatch || this.masksAll || this.within > 0) && !this.spared?.has(subject);
  }

  private readonly mask = (text: string): string => {
    if (isMaskable(text)) this.count++;
    return masked(text);
  };

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    const inside = this.isChosen(start, isMatch)
      ? start.attributes.filter((each) => !isStructural(usualName(each), each.value))
      : [];
    const chosen = [...inside, ...attributes].filter((each) => !this.spared?.has(each));
    this.emit(withValues(start, chosen, this.mask));
  }

  protected override characters(run: Run, isMatch: boolean): void {
    const isChosen = this.isChosen(run[0], isMatch);
    if (isChosen && isMaskable(textIn(run))) this.count++;
    for (const event of run)
      this.emit(isChosen && event.type === 'text' ? withWords(event, masked(event.text)) : event);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    this.emit(this.isChosen(event, isMatch) ? withWords(event, this.mask(wordsOf(event))) : event);
  }

  protected override other(event: XmlEvent): void {
    this.prolog.receive(event);
  }
}
