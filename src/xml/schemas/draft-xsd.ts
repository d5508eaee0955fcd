import { XSD_NAMESPACE, XSI_NAMESPACE } from '../parse/scope.ts';
import { escapeAttribute } from '../text/escapes.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { requireWellFormed } from '../write/rendering.ts';
import { type Group, type Usage, usagesOf } from './usage.ts';

/** Stands for every name in another namespace. One in no namespace starts with a space, and an attribute in the target's with a colon. */
const OTHER = '#other';

const nested = (open: string, lines: readonly string[]): string[] =>
  lines.length === 0
    ? [`<xs:${open}/>`]
    : [`<xs:${open}>`, ...lines.map((line) => `  ${line}`), `</xs:${open.split(' ')[0]}>`];

const occurs = ({ isOptional, repeats }: Group) =>
  `${isOptional ? ' minOccurs="0"' : ''}${repeats ? ' maxOccurs="unbounded"' : ''}`;

class Drafter {
  private readonly typeNames = new Map<string, string>();

  constructor(
    private readonly usages: ReadonlyMap<string, Usage>,
    /** The elements that name their own type, and the types of the target namespace that they name. */
    private readonly typed: ReadonlySet<Usage>,
    private readonly named: ReadonlySet<string>,
  ) {
    const taken = new Set(named);
    for (const [key, usage] of usages) {
      if (typed.has(usage) || (usage.children.size === 0 && usage.attributes.size === 0 && usage.hasContent)) continue;
      let name = `${key.trim()}Type`;
      while (taken.has(name)) name += '_';
      taken.add(name);
      this.typeNames.set(key, name);
    }
  }

  element(key: string, rest = ''): string {
    if (key === OTHER) return `<xs:any namespace="##other" processContents="skip"${rest}/>`;
    const usage = this.usages.get(key)!;
    const type = this.typeNames.get(key) ?? `xs:${this.typed.has(usage) ? 'anyType' : usage.values.type}`;
    return `<xs:element name="${key.trim()}" type="${type}"${key.startsWith(' ') ? ' form="unqualified"' : ''}${usage.isNillable ? ' nillable="true"' : ''}${rest}/>`;
  }

  private attributes(usage: Usage): string[] {
    const own = [...usage.attributes].filter(([key]) => key !== OTHER);
    const lines = own.map(
      ([key, { type, count }]) =>
        `<xs:attribute name="${key.replace(':', '')}" type="xs:${type}"${key.startsWith(':') ? ' form="qualified"' : ''}${count === usage.count ? ' use="required"' : ''}/>`,
    );
    return usage.attributes.has(OTHER)
      ? [...lines, '<xs:anyAttribute namespace="##other" processContents="skip"/>']
      : lines;
  }

  private type(name: string, usage: Usage): string[] {
    const attributes = this.attributes(usage);
    if (usage.children.size === 0)
      return nested(
        `complexType name="${name}"`,
        usage.hasContent
          ? nested('simpleContent', nested(`extension base="xs:${usage.values.type}"`, attributes))
          : attributes,
      );
    const groups = usage.hasText
      ? [{ names: [...usage.children.keys()], isOptional: true, repeats: true }]
      : usage.groups;
    const particles = groups.flatMap((group) =>
      group.names.length === 1
        ? this.element(group.names[0], occurs(group))
        : nested(
            `choice${occurs(group)}`,
            group.names.map((key) => this.element(key)),
          ),
    );
    return nested(`complexType name="${name}"${usage.hasText ? ' mixed="true"' : ''}`, [
      ...nested('sequence', particles),
      ...attributes,
    ]);
  }

  get types(): string[] {
    const anything = [
      ...nested('sequence', ['<xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/>']),
      '<xs:anyAttribute processContents="skip"/>',
    ];
    return [
      ...[...this.typeNames].flatMap(([key, name]) => ['', ...this.type(name, this.usages.get(key)!)]),
      ...[...this.named].flatMap((name) => ['', ...nested(`complexType name="${name}" mixed="true"`, anything)]),
    ];
  }
}

/** A schema for the root's namespace that the document is valid against. Whatever is in another namespace is let through. */
export function* draftXsd(tree: Tree): Task<string> {
  requireWellFormed(tree, 'A draft');
  const roots = [...tree.nodes.children(0)].filter((node) => tree.nodes.kind(node) === NodeKind.Element);
  if (roots.length !== 1 || !tree.reading.namespaces)
    throw new Error('An XSD describes a document with one root, read with namespaces.');
  const target = tree.expandedName(roots[0]).uri;
  const [typed, named] = [new Set<Usage>(), new Set<string>()];
  const keyOf = (node: number) => {
    const { localName, uri } = tree.expandedName(node);
    return uri === target ? localName : uri ? OTHER : ` ${localName}`;
  };
  const usages = yield* usagesOf(tree, {
    element: keyOf,
    isOpaque: (key) => key === OTHER,
    attribute(node, { name, value }, usage) {
      if (name.declares !== undefined) return undefined;
      const { localName, uri } = tree.expandedName(node, name);
      if (uri !== XSI_NAMESPACE) return !uri ? localName : uri === target ? `:${localName}` : OTHER;
      if (localName === 'nil' && /^\s*(true|1)\s*$/.test(value)) usage.nils++;
      if (localName === 'nil') usage.isNillable = true;
      if (localName !== 'type') return undefined;
      const [, prefix = '', type] = /^\s*(?:(.*):)?(.*?)\s*$/s.exec(value)!;
      typed.add(usage);
      if (tree.nodes.context(node).scope.uriOf(prefix) === target) named.add(type);
      return undefined;
    },
  });
  const drafter = new Drafter(usages, typed, named);
  const namespaces =
    target &&
    `\n  targetNamespace="${escapeAttribute(target)}"\n  xmlns="${escapeAttribute(target)}"\n  elementFormDefault="qualified"`;
  const body = [drafter.element(keyOf(roots[0])), ...drafter.types].map((line) => line && `  ${line}`);
  return `<xs:schema xmlns:xs="${XSD_NAMESPACE}"${namespaces}>\n${body.join('\n')}\n</xs:schema>\n`;
}
