/** The named parts of an XSD schema, across all its files. */
import { XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import { keyOf, type QualifiedName, SchemaElement } from '../schema-element.ts';
import { SchemaFile } from '../schema-file.ts';
import type { ValidationRequest } from '../validator.ts';

export const targetNamespaceOf = (file: SchemaFile): string =>
  (file.elements.length > 0 && file.attribute(file.elements[0], 'targetNamespace')?.value) || '';

type Space = 'element' | 'attribute' | 'type' | 'group' | 'attributeGroup';

/** One file, as it is brought in. */
interface Home {
  readonly root: SchemaElement;
  /** A file without a target namespace takes that of the file that includes it. */
  readonly namespace: string;
}

/** An element of XSD's own vocabulary. */
export class Component {
  readonly kind: string;
  private parts: Component[] | undefined;

  constructor(
    readonly element: SchemaElement,
    readonly home: Home,
    /** The named component that it is, or is a part of. */
    readonly top?: Component,
  ) {
    this.kind = element.local;
  }

  /** Each is the same object every time. */
  get children(): Component[] {
    return (this.parts ??= this.element.children
      .filter(({ uri }) => uri === XSD_NAMESPACE)
      .map(
        (child) =>
          new Component(child, this.home, this.top ?? (/^(schema|redefine)$/.test(this.kind) ? undefined : this)),
      ));
  }

  child(...kinds: string[]): Component | undefined {
    return this.children.find(({ kind }) => kinds.includes(kind));
  }

  token(name: string): string | undefined {
    return this.element.token(name);
  }

  /** Of a declaration or a named type. */
  get name(): QualifiedName {
    const form = this.token('form') ?? this.home.root.token(`${this.kind}FormDefault`);
    return { uri: !this.top || form === 'qualified' ? this.home.namespace : '', local: this.token('name') ?? '' };
  }

  resolve(written: string): QualifiedName {
    const { uri, local } = this.element.resolve(written);
    return { uri: uri || (this.home.root.token('targetNamespace') ? '' : this.home.namespace), local };
  }

  /** UBL and its kin write their documentation as records, of which one field is the definition. */
  get documentation(): string | undefined {
    const definitionIn = (each: SchemaElement): SchemaElement | undefined =>
      each.local === 'Definition' ? each : each.children.map(definitionIn).find(Boolean);
    const notes = (this.child('annotation')?.children ?? []).filter(({ kind }) => kind === 'documentation');
    // Maven's schemas give a version that way too.
    const texts = notes
      .filter((note) => note.token('source') !== 'version')
      .map(({ element }) => (definitionIn(element) ?? element).text);
    return texts.join(' ').trim() || undefined;
  }
}

export class Components {
  readonly homes: Home[] = [];
  /** By name. A redefinition comes before what it redefines. */
  private readonly spaces = new Map<string, Map<string, Component[]>>();

  constructor(
    entries: readonly SchemaFile[],
    private readonly findFile: ValidationRequest['find'],
  ) {
    for (const file of entries) this.read(file, '');
  }

  private read(file: SchemaFile, includer: string): void {
    const [root, namespace] = [SchemaElement.rootOf(file), targetNamespaceOf(file) || includer];
    if (!root || this.homes.some((home) => home.root.file === file && home.namespace === namespace)) return;
    const home = { root, namespace };
    this.homes.push(home);
    const { children } = new Component(root, home);
    const links = children.filter(({ kind }) => /^(include|import|redefine)$/.test(kind));
    for (const each of [...children, ...links.flatMap((link) => link.children)].filter((part) => part.token('name'))) {
      const space = this.space(each.kind.endsWith('Type') ? 'type' : each.kind);
      space.set(keyOf(each.name), [...(space.get(keyOf(each.name)) ?? []), each]);
    }
    for (const link of links) {
      const location = link.token('schemaLocation');
      const found = location && this.findFile(file.located(link.element.node, location), file);
      if (found instanceof SchemaFile) this.read(found, link.kind === 'import' ? '' : namespace);
    }
  }

  private space(name: string): Map<string, Component[]> {
    return this.spaces.get(name) ?? this.spaces.set(name, new Map()).get(name)!;
  }

  all(space: Space): Component[] {
    return Array.from(this.space(space).values(), ([first]) => first);
  }

  named(space: Space, name: QualifiedName): Component | undefined {
    return this.space(space).get(keyOf(name))?.[0];
  }

  /** What a name in `from` refers to. Within a redefinition, its own name means what it redefines. */
  find(space: Space, from: Component, written: string | undefined): Component | undefined {
    const versions = (written && this.space(space).get(keyOf(from.resolve(written)))) || [];
    const isRedefining = from.kind !== 'element' && from.top?.element.parent?.local === 'redefine';
    return versions[isRedefining ? versions.indexOf(from.top) + 1 : 0];
  }
}

/** Makes a thing once for each component. One that is made of itself, which is a fault, gets `fallback` there. */
export function oncePer<Result>(
  fallback: Result,
  make: (component: Component) => Result,
): (component: Component) => Result {
  const made = new Map<Component, Result>();
  return (component) => {
    if (!made.has(component)) made.set(component, fallback).set(component, make(component));
    return made.get(component)!;
  };
}
