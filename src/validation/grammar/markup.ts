/** Writes drafts in the namespaces of the place where they go. */
import { type Scope, XML_NAMESPACE, XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import { escapeAttribute, escapeText } from '../../xml/text/escapes.ts';
import type { QualifiedName } from '../schema-element.ts';
import type { ElementDraft, DraftValue } from './drafting.ts';
import type { Grammar } from './pattern.ts';
import type { ValueChoice } from './value-type.ts';

export interface Style {
  /** Before each inner line, and for each level. */
  readonly lineStart: string;
  readonly indent: string;
  /** `spell` gives a value as it would be written. */
  readonly value: (value: DraftValue, spell: (choice: ValueChoice) => string) => string;
  /** For all but the values. */
  readonly escape?: (markup: string) => string;
}

/** For one tag or one draft, whose top gets the declarations of the prefixes that it needs. */
export class Speller {
  private readonly added = new Map<string, string>();

  constructor(
    private readonly grammar: Grammar,
    private readonly scope: Scope,
  ) {}

  /** Each with a space before it. */
  get declarations(): string {
    return Array.from(this.added, ([uri, prefix]) => ` xmlns:${prefix}="${escapeAttribute(uri)}"`).join('');
  }

  private knownPrefix(uri: string): string | undefined {
    return uri === XML_NAMESPACE ? 'xml' : (this.added.get(uri) ?? this.scope.prefixFor(uri, false));
  }

  private newPrefix(uri: string): string {
    const base = uri === XSI_NAMESPACE ? 'xsi' : (this.grammar.prefixes.get(uri) ?? 'ns');
    const isTaken = (prefix: string) => this.scope.uriOf(prefix) || [...this.added.values()].includes(prefix);
    let prefix = base;
    for (let count = 2; isTaken(prefix); count++) prefix = `${base}${count}`;
    this.added.set(uri, prefix);
    return prefix;
  }

  attribute({ uri, local }: QualifiedName): string {
    return uri ? `${this.knownPrefix(uri) ?? this.newPrefix(uri)}:${local}` : local;
  }

  value({ value, name }: ValueChoice, inherited = this.scope.uriOf('')): string {
    return !name ? value : name.uri === inherited ? name.local : this.attribute(name);
  }

  /** A name that the schema has no prefix for takes the default namespace. Returns that too, as it is inside. */
  element(
    name: QualifiedName,
    inherited = this.scope.uriOf(''),
    takesDefault = false,
  ): [written: string, inner: string] {
    const { uri, local } = name;
    if (uri === inherited || !this.grammar.knowsNamespaces) return [local, inherited];
    const isPrefixed =
      uri !== '' && (this.knownPrefix(uri) !== undefined || (!takesDefault && this.grammar.prefixes.has(uri)));
    return isPrefixed ? [this.attribute(name), inherited] : [local, uri];
  }

  /** The name of an element that is there already, and the declarations that it needs. */
  renamed(name: QualifiedName, takesDefault = false): { written: string; declarations: string } {
    const [written, inner] = this.element(name, undefined, takesDefault);
    return {
      written,
      declarations: (inner === this.scope.uriOf('') ? '' : ` xmlns="${escapeAttribute(inner)}"`) + this.declarations,
    };
  }

  markup(top: ElementDraft, style: Style, isRoot = false): string {
    const { escape = (markup) => markup } = style;
    const write = (draft: ElementDraft, inherited: string, lineStart: string): string => {
      // Children in no namespace would each have to undeclare a default one.
      const takesDefault = isRoot && draft === top && draft.children.every(({ name }) => name.uri !== '');
      const [name, inner] = this.element(draft.name, inherited, takesDefault);
      const attributes = draft.attributes.map(
        ([key, value]) =>
          `${escape(` ${this.attribute(key)}="`)}${style.value(value, (each) => escapeAttribute(this.value(each, inner)))}"`,
      );
      const children = draft.children.map(
        (child) => lineStart + style.indent + write(child, inner, lineStart + style.indent),
      );
      const text = draft.value && style.value(draft.value, (each) => escapeText(this.value(each, inner)));
      const content = children.length > 0 ? children.join('') + lineStart : text;
      const declarations =
        (inner === inherited ? '' : ` xmlns="${escapeAttribute(inner)}"`) + (draft === top ? this.declarations : '');
      return `<${escape(name + declarations)}${attributes.join('')}${content === undefined ? '/>' : `>${content}</${escape(name)}>`}`;
    };
    return write(top, this.scope.uriOf(''), style.lineStart);
  }
}
