/** How an event was written. It rides on the event, and on any copy made by spreading it. */
import type { Dtd } from '../dtd/declarations.ts';
import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Version } from '../text/characters.ts';

/** What a writer must know of the document that a run of events was parsed from. Its identity stands for that document. */
export interface DocumentInfo {
  readonly version: Version;
  readonly encoding: string;
  readonly lineEnd: string;
  readonly namespaces: boolean;
  /** The DTD, once the parser has come past it. */
  readonly dtd?: (() => Dtd | undefined) | undefined;
  /** Set where the text is no XML at all, as a stylesheet's result may be. */
  readonly format?: 'html' | 'text' | undefined;
}

export const PLAIN_DOCUMENT_INFO: DocumentInfo = { version: '1.0', encoding: 'utf-8', lineEnd: '\n', namespaces: true };

export interface EventOrigin {
  /** The event as the parser made it. */
  readonly event: XmlEvent;
  readonly documentInfo: DocumentInfo;
  /** Counts its document's events, so that a writer can tell that none is missing from a DOCTYPE or an entity. */
  readonly index: number;
  /** Absent inside a DOCTYPE or an entity, and where nothing will copy it. The event that ends either has the text of the whole. */
  readonly raw: string | undefined;
  readonly isInCdata: boolean;
}

const ORIGIN = Symbol('origin');
const FIRST_NAME = Symbol('first name');

export const originOf = (event: XmlEvent): EventOrigin | undefined => (event as { [ORIGIN]?: EventOrigin })[ORIGIN];

export function setOrigin(origin: EventOrigin): void {
  (origin.event as { [ORIGIN]?: EventOrigin })[ORIGIN] = origin;
}

export const documentInfoOf = (event: XmlEvent): DocumentInfo => originOf(event)?.documentInfo ?? PLAIN_DOCUMENT_INFO;

/** The name that an attribute had in its tag. */
export const firstNameOf = (attribute: Attribute): string =>
  (attribute as { [FIRST_NAME]?: string })[FIRST_NAME] ?? attribute.name;

/** An attribute under another name, which keeps its place, quotes and spelling. */
export function renamedAttribute(attribute: Attribute, name: Partial<Attribute>): Attribute {
  const renamed = { ...attribute, ...name, [FIRST_NAME]: firstNameOf(attribute) };
  return renamed;
}
