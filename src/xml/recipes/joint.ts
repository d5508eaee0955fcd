import type { XmlEvent } from '../events/events.ts';
import { Filter } from '../machines/filter.ts';
import { documentInfoOf } from '../machines/origin.ts';
import type { Host } from './host.ts';

/** The place after a step, under that step's id. The one before a list's first step ends in 0. */
export class Joint extends Filter {
  count = 0;
  /** Why what has come through is not a document. */
  flaw: string | undefined;
  private depth = 0;
  private roots = 0;
  private isXml = true;
  private readonly watch: ((event: XmlEvent) => void) | undefined;

  constructor(
    readonly id: string,
    private readonly host: Host,
    private readonly onFlaw?: (event: XmlEvent) => void,
  ) {
    super();
    this.watch = host.watcher?.(id);
  }

  get isWatched(): boolean {
    return !!this.watch;
  }

  // A joint cannot fail, so it needs no guard of its own.
  override receive(event: XmlEvent): void {
    const { type } = event;
    if (type === 'diagnostic') {
      const { severity, message, start, end, line, column } = event.diagnostic;
      // What the parser has to say is no remark of a step.
      if (this.id !== '0' && severity !== 'info')
        this.host.remark({
          step: this.id,
          severity,
          message,
          ...(line > 0 && !event.diagnostic.uri && { start, end, line, column }),
        });
      return;
    }
    this.count++;
    this.watch?.(event);
    if (this.depth === 0) this.outside(event);
    if (type === 'startElement') this.depth++;
    else if (type === 'endElement') this.depth--;
    this.outlet(event);
  }

  private outside(event: XmlEvent): void {
    const { type } = event;
    if (type === 'startDocument') this.isXml = !documentInfoOf(event).format;
    else if (type === 'startElement' && ++this.roots > 1) this.flaw ??= 'more than one root element';
    else if (type === 'endDocument' && this.roots === 0) this.flaw ??= 'no root element';
    else if (type === 'startCdata' || (type === 'text' && /[^ \t\n]/.test(event.text)))
      this.flaw ??= 'text outside the root element';
    if (this.flaw && this.isXml) this.onFlaw?.(event);
  }
}
