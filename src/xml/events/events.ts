import type { Diagnostic } from '../diagnostics/diagnostic.ts';

/** Where an event comes from in the document. For what an entity or an external DTD holds, that is the reference to it. */
interface Positioned {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
}

interface Named {
  /** As written, with its prefix. */
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  /** The namespace, or '' for none. */
  readonly uri: string;
}

export interface Attribute extends Named {
  /** Normalised, with references expanded. */
  readonly value: string;
  /** False for a default from the DTD. */
  readonly specified: boolean;
  /** @internal See `MarkedValue`. */
  readonly marked?: string | undefined;
}

interface Identified {
  readonly name: string;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

type Nothing = Record<never, never>;

/** What each type of event carries, besides its type and its position. */
export interface EventData {
  startDocument: Nothing;
  endDocument: Nothing;
  declaration: {
    readonly version: string;
    readonly encoding: string | undefined;
    readonly standalone: boolean | undefined;
  };
  startDoctype: Identified;
  endDoctype: Nothing;
  elementDeclaration: { readonly name: string; readonly model: string };
  attributeDeclaration: {
    readonly element: string;
    readonly name: string;
    readonly attributeType: string;
    readonly mode: '#REQUIRED' | '#IMPLIED' | '#FIXED' | undefined;
    readonly value: string | undefined;
  };
  entityDeclaration: Identified & {
    readonly parameter: boolean;
    readonly value: string | undefined;
    readonly notation: string | undefined;
  };
  notationDeclaration: Identified;
  startPrefixMapping: { readonly prefix: string; readonly uri: string };
  endPrefixMapping: { readonly prefix: string };
  /** The attributes include namespace declarations. */
  startElement: Named & { readonly attributes: readonly Attribute[] };
  endElement: Named;
  /** One run of text may come as several events. `ignorable` is whitespace where the DTD allows only elements. */
  text: { readonly text: string; readonly ignorable: boolean };
  startCdata: Nothing;
  endCdata: Nothing;
  comment: { readonly text: string };
  processingInstruction: { readonly target: string; readonly data: string };
  startEntity: { readonly name: string };
  endEntity: { readonly name: string };
  skippedEntity: { readonly name: string };
  diagnostic: { readonly diagnostic: Diagnostic };
  /** @internal A part of the source that no step of a recipe can touch. Only its origin has their text. */
  stretch: Nothing;
}

export type EventType = keyof EventData;

/** Events are never changed or reused, so a handler may keep them. */
export type XmlEvent<Type extends EventType = EventType> = {
  [Each in Type]: { readonly type: Each } & Positioned & EventData[Each];
}[Type];

/** A method for each type of event that is of interest. Returning `'stop'` ends the parse. */
export type Handler<State = undefined> = {
  readonly [Type in EventType]?: (event: XmlEvent<Type>, state: State) => unknown;
};
