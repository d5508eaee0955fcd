import type { XmlEvent } from '../events/events.ts';
import { originOf } from '../machines/origin.ts';
import { writer } from '../machines/writer.ts';
import { PREDEFINED } from '../text/escapes.ts';

/**
 * Writes one document for a stylesheet to read. Its entities and defaults are written out, so that the engine sees what
 * our parser saw, with the same files read or left unread, and has no file to read for it.
 */
export class StandaloneWriter {
  /** The first place that refers to an entity that was not read. The text lacks all such references. */
  unread: XmlEvent | undefined;
  private readonly writer = writer();
  private readonly attributes = new Set<string>();
  private readonly entities = new Set(PREDEFINED.keys());
  private isInDoctype = false;

  get text(): string {
    return this.writer.result;
  }

  write(event: XmlEvent): void {
    if (event.type === 'startDoctype' || event.type === 'endDoctype') {
      this.isInDoctype = event.type === 'startDoctype';
      // A copy is not written as it was, with all its declarations.
      this.writer.receive({ ...event });
    } else if (this.isInDoctype) this.declare(event);
    else if (event.type === 'skippedEntity') this.unread ??= event;
    else {
      if (event.type === 'startElement' && this.refersToUnread(originOf(event)?.raw ?? '')) this.unread ??= event;
      this.writer.receive(event);
    }
  }

  /** A reference in an attribute's value has no event of its own. */
  private refersToUnread(tag: string): boolean {
    return !!tag.match(/&[^#;]+;/g)?.some((reference) => !this.entities.has(reference.slice(1, -1)));
  }

  /** Of the DTD, a stylesheet can still see the attributes' types, by `id()`, and the unparsed entities. */
  private declare(event: XmlEvent): void {
    if (event.type === 'entityDeclaration' && !event.parameter) this.entities.add(event.name);
    // With no line, a declaration of the external subset is written into the internal one.
    if (event.type === 'entityDeclaration' && event.notation !== undefined) this.writer.receive({ ...event, line: 0 });
    if (event.type !== 'attributeDeclaration' || this.attributes.has(`${event.element} ${event.name}`)) return;
    this.attributes.add(`${event.element} ${event.name}`);
    if (event.attributeType !== 'CDATA') this.writer.receive({ ...event, line: 0, mode: '#IMPLIED', value: undefined });
  }
}
