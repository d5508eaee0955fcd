import type { XmlEvent } from '../events/events.ts';
import { hold } from './holding.ts';

/**
 * Where several versions of one document meet. The first flows through, and the others wait, to follow as documents
 * inside it just before the end of its root.
 */
export class Junction {
  private waiting: XmlEvent[][];
  /** The first version's events from the end of its root on. */
  private tail: XmlEvent[] = [];
  private depth = 0;
  private ended = 0;

  constructor(
    private readonly count: number,
    private readonly emit: (event: XmlEvent) => void,
  ) {
    this.waiting = Array.from({ length: count }, () => []);
  }

  take(inlet: number, event: XmlEvent): void {
    if (inlet > 0) hold(this.waiting[inlet], event);
    else {
      this.depth += event.type === 'startElement' ? 1 : event.type === 'endElement' ? -1 : 0;
      const isPastRoot = event.type === 'endDocument' || (event.type === 'endElement' && this.depth === 0);
      if (isPastRoot || this.tail.length > 0) hold(this.tail, event);
      else this.emit(event);
    }
    if (event.type !== 'endDocument' || ++this.ended < this.count) return;
    const held = [...this.waiting, this.tail];
    [this.waiting, this.tail, this.ended] = [this.waiting.map(() => []), [], 0];
    for (const events of held) for (const each of events) this.emit(each);
  }
}
