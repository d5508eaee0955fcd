import type { Place } from '../text/source.ts';
import type { ContentModel } from './content-model.ts';

interface Declared {
  readonly name: string;
  readonly place: Place;
  /** §2.9: in the external subset or in a parameter entity, where a standalone document may not depend on it. */
  readonly external: boolean;
}

export interface ExternalId {
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
}

export interface ElementDeclaration extends Declared {
  readonly kind: 'element';
  readonly content: 'empty' | 'any' | 'mixed' | 'children';
  /** The content specification with parameter entities expanded and whitespace removed. */
  readonly specification: string;
  /** For mixed content. */
  readonly allowed?: ReadonlySet<string>;
  /** For element content. */
  readonly model?: ContentModel;
}

export const ATTRIBUTE_TYPES = [
  'CDATA',
  'ID',
  'IDREF',
  'IDREFS',
  'ENTITY',
  'ENTITIES',
  'NMTOKEN',
  'NMTOKENS',
  'NOTATION',
] as const;

export interface AttributeDeclaration extends Declared {
  readonly kind: 'attribute';
  readonly element: string;
  readonly type: (typeof ATTRIBUTE_TYPES)[number] | 'enumeration';
  /** For an enumeration or a notation type. */
  readonly values?: ReadonlySet<string> | undefined;
  readonly mode?: '#REQUIRED' | '#IMPLIED' | '#FIXED' | undefined;
  /** The default, normalised. */
  readonly value?: string | undefined;
  /** See `MarkedValue`. */
  readonly marked?: string | undefined;
}

export interface EntityDeclaration extends Declared, ExternalId {
  readonly kind: 'entity';
  readonly parameter: boolean;
  /** An internal entity's replacement text. */
  readonly value?: string | undefined;
  readonly notation?: string | undefined;
  /** What a relative system identifier is relative to. */
  readonly baseUri: string;
}

export interface NotationDeclaration extends Declared, ExternalId {
  readonly kind: 'notation';
}

export type DtdItem =
  | ElementDeclaration
  | AttributeDeclaration
  | EntityDeclaration
  | NotationDeclaration
  | { readonly kind: 'comment'; readonly text: string; readonly place: Place }
  | { readonly kind: 'instruction'; readonly name: string; readonly data: string; readonly place: Place };

export class AttributeList {
  readonly byName = new Map<string, AttributeDeclaration>();
  readonly defaulted: AttributeDeclaration[] = [];
  readonly required: AttributeDeclaration[] = [];

  add(declaration: AttributeDeclaration): void {
    this.byName.set(declaration.name, declaration);
    if (declaration.value !== undefined) this.defaulted.push(declaration);
    if (declaration.mode === '#REQUIRED') this.required.push(declaration);
  }
}

/** What a DOCTYPE declares. Where a name is declared twice, the first declaration binds and is the one here. */
export class Dtd {
  name = '';
  id: ExternalId = {};
  readonly items: DtdItem[] = [];
  readonly elements = new Map<string, ElementDeclaration>();
  readonly attributeLists = new Map<string, AttributeList>();
  readonly entities = new Map<string, EntityDeclaration>();
  readonly parameterEntities = new Map<string, EntityDeclaration>();
  readonly notations = new Map<string, NotationDeclaration>();
  /** False when a part of it was not read. */
  complete = true;
  /** Whether it has an external subset or refers to a parameter entity, which §4.1 lets a parser leave unread. */
  mayHideEntities = false;

  constructor(readonly place: Place) {}
}

export const referenceTo = (entity: EntityDeclaration): string => `${entity.parameter ? '%' : '&'}${entity.name};`;

export function attributeTypeText({ type, values }: AttributeDeclaration): string {
  if (!values) return type;
  return `${type === 'NOTATION' ? 'NOTATION ' : ''}(${[...values].join('|')})`;
}
