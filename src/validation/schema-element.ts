import type { Span } from '../xml/text/edits.ts';
import type { Place } from '../xml/text/source.ts';
import { NodeKind } from '../xml/tree/node-table.ts';
import { valueSpan } from '../xml/tree/places.ts';
import type { SchemaFile } from './schema-file.ts';

export interface QualifiedName {
  readonly uri: string;
  readonly local: string;
}

export const keyOf = ({ uri, local }: QualifiedName): string => `{${uri}}${local}`;

/** An element of a schema, for code that reads what the schema means. */
export class SchemaElement {
  readonly uri: string;
  readonly local: string;
  private values: Map<string, string> | undefined;

  constructor(
    readonly file: SchemaFile,
    readonly node: number,
  ) {
    ({ uri: this.uri, localName: this.local } = file.tree.expandedName(node));
  }

  static rootOf = (file: SchemaFile): SchemaElement | undefined =>
    file.elements.length > 0 ? new SchemaElement(file, file.elements[0]) : undefined;

  /** Its child elements, and the texts between them. */
  get content(): (SchemaElement | string)[] {
    const { tree } = this.file;
    return [...tree.nodes.children(this.node)].flatMap<SchemaElement | string>((node) => {
      if (tree.nodes.kind(node) === NodeKind.Element) return new SchemaElement(this.file, node);
      return tree.isCharacterData(node) ? tree.value(node) : [];
    });
  }

  get children(): SchemaElement[] {
    return this.content.filter((each) => typeof each !== 'string');
  }

  get parent(): SchemaElement | undefined {
    const parent = this.file.tree.nodes.parent(this.node);
    return parent > 0 ? new SchemaElement(this.file, parent) : undefined;
  }

  get text(): string {
    return this.file.tree.value(this.node);
  }

  /** As written. */
  get tag(): string {
    return `<${this.file.tree.name(this.node).text}>`;
  }

  attribute(name: string): string | undefined {
    this.values ??= new Map(this.file.tree.attributes(this.node).map((each) => [each.name.text, each.value]));
    return this.values.get(name);
  }

  /** An attribute whose value is a name or a keyword, around which space does not count. */
  token(name: string): string | undefined {
    return this.attribute(name)?.trim();
  }

  tokens(name: string): string[] {
    return this.attribute(name)?.match(/\S+/g) ?? [];
  }

  /** Of an attribute's value, or else of the start tag. */
  span(attribute?: string): Span {
    const { file, node } = this;
    const field = attribute === undefined ? undefined : file.attribute(node, attribute)?.field;
    return field === undefined ? file.tree.firstSpan(node) : valueSpan(file.tree, node, field);
  }

  get place(): Place {
    return { source: this.file.tree.source, ...this.span() };
  }

  /** A qualified name that is written here. `unprefixed` takes the place of the default namespace. */
  resolve(name: string, unprefixed?: string): QualifiedName {
    const colon = name.indexOf(':');
    const { scope } = this.file.tree.nodes.context(this.node);
    const uri = colon < 0 ? (unprefixed ?? scope.uriOf('')) : scope.uriOf(name.slice(0, colon));
    return { uri, local: name.slice(colon + 1) };
  }
}

/** By namespace, the first prefix that one of these elements has for it. */
export const prefixesIn = (elements: readonly SchemaElement[]): Map<string, string> =>
  new Map(
    elements
      .flatMap(({ file, node }) => [...file.tree.nodes.context(node).scope.bindings()])
      .flatMap(([prefix, uri]) => (prefix ? [[uri, prefix] as const] : []))
      .toReversed(),
  );
