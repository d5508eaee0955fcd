/** The steps that change names and attributes. */
import type { Attribute, XmlEvent } from '../events/events.ts';
import { Filter } from '../machines/filter.ts';
import {
  attributeName,
  declaration,
  declaredPrefix,
  isDeclaration,
  lookUp,
  nameOf,
  type Prefixes,
  type Start,
  withAttributes,
  withValue,
} from '../machines/make.ts';
import { documentInfoOf, renamedAttribute } from '../machines/origin.ts';
import type { Path } from '../machines/path.ts';
import { type End, type Leaf, Selecting } from '../machines/selecting.ts';
import { checkDeclaration, checkedValue, checkName, prefixOf } from '../nodes/rules.ts';
import { type Scope, XML_NAMESPACE } from '../parse/scope.ts';
import type { ExpandedName } from '../parse/values.ts';
import { quoted } from '../text/wording.ts';
import { without } from './shaping.ts';

/** A name in a recipe. Its prefix is the recipe's or else the document's, and is written as the document has it. */
class GivenName {
  private readonly prefix: string;

  constructor(
    private readonly name: string,
    private readonly prefixes: Prefixes,
  ) {
    checkName('attribute', name);
    this.prefix = prefixOf(name);
  }

  private uriIn(scope: Scope): string {
    return lookUp(this.prefixes, this.prefix) ?? scope.uriOf(this.prefix);
  }

  private prefixed(scope: Scope, takesDefault: boolean): ExpandedName {
    const given = nameOf(this.name, this.uriIn(scope));
    if (!given.uri) throw new Error(`The prefix of ${quoted(this.name)} is declared neither in the recipe nor here.`);
    if (scope.uriOf(this.prefix) === given.uri) return given;
    const own = scope.prefixFor(given.uri, takesDefault);
    return own === undefined ? given : nameOf(own ? `${own}:${given.localName}` : given.localName, given.uri);
  }

  forElement(start: Start, scope: Scope): ExpandedName {
    if (!documentInfoOf(start).namespaces) return plain(this.name);
    return this.prefix ? this.prefixed(scope, true) : nameOf(this.name, scope.uriOf(''));
  }

  forAttribute(start: Start, scope: Scope): ExpandedName {
    if (!documentInfoOf(start).namespaces) return plain(this.name);
    return this.prefix ? this.prefixed(scope, false) : attributeName(this.name, () => '');
  }

  findIn({ attributes }: Start, scope: Scope): Attribute | undefined {
    const { localName, uri } = nameOf(this.name, this.prefix && this.uriIn(scope));
    return attributes.find((each) =>
      uri ? each.uri === uri && each.localName === localName : each.name === this.name,
    );
  }
}

const plain = (name: string): ExpandedName => ({ name, prefix: '', localName: name, uri: '' });

const renamed = <Event extends Start | End>(event: Event, { name, prefix, localName, uri }: ExpandedName): Event =>
  name === event.name && uri === event.uri ? event : { ...event, name, prefix, localName, uri };

function refuseDeclaration(name: string | undefined): void {
  if (/^xmlns(:|$)/.test(name ?? ''))
    throw new Error(`${quoted(name!)} declares a namespace. Use set-attribute to change one, or strip-namespaces.`);
}

export class Rename extends Selecting {
  private readonly given: GivenName;
  private readonly starts: Start[] = [];

  constructor(
    path: Path,
    private readonly to: string,
    prefixes: Prefixes,
  ) {
    super(path);
    refuseDeclaration(to);
    this.given = new GivenName(to, prefixes);
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    let changed = isMatch ? renamed(start, this.given.forElement(start, this.scope)) : start;
    if (attributes.length > 0) {
      const name = this.given.forAttribute(start, this.scope);
      const chosen = new Set(attributes);
      const all = start.attributes.map((each) =>
        chosen.has(each) && each.name !== name.name ? renamedAttribute(each, { ...name, specified: true }) : each,
      );
      if (all.filter(({ localName, uri }) => localName === name.localName && uri === name.uri).length > 1)
        throw new Error(`${quoted(`<${start.name}>`)} would have the attribute ${quoted(name.name)} twice.`);
      changed = withAttributes(changed, all);
    }
    if (isMatch) this.starts.push(changed);
    this.emit(changed);
  }

  protected override close(end: End, isMatch: boolean): void {
    this.emit(isMatch ? renamed(end, this.starts.pop()!) : end);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    if (!isMatch || event.type === 'comment' || event.target === this.to) return this.emit(event);
    checkName('processing-instruction', this.to);
    this.emit({ ...event, target: this.to });
  }
}

export class SetAttribute extends Selecting {
  private readonly given: GivenName;

  constructor(
    path: Path,
    name: string,
    private readonly value: string,
    prefixes: Prefixes,
  ) {
    super(path);
    this.given = new GivenName(name, prefixes);
    checkedValue('attribute', value);
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    if (!isMatch && attributes.length === 0) return this.emit(start);
    const { given, value, scope } = this;
    const old = given.findIn(start, scope);
    const all = old
      ? start.attributes.map((each) => (each === old ? withValue(each, value) : each))
      : [...start.attributes, { ...given.forAttribute(start, scope), value, specified: true }];
    this.emit(withAttributes(start, all));
  }
}

/** Sets a namespace declaration, which moves every name that it governs into that namespace. */
export class SetDeclaration extends Selecting {
  private readonly governed: (Start | undefined)[] = [];

  constructor(
    path: Path,
    private readonly prefix: string,
    private readonly uri: string,
  ) {
    super(path);
    checkDeclaration(prefix, checkedValue('attribute', uri));
  }

  protected override open(start: Start, isMatch: boolean): void {
    const { prefix, uri } = this;
    const own = start.attributes.find((each) => isDeclaration(each) && declaredPrefix(each) === prefix);
    const moved = <Named extends Start | Attribute>(named: Named): Named =>
      named.prefix === prefix && named.uri !== uri ? { ...named, uri } : named;
    const attributes = start.attributes.map((each) =>
      each === own ? withValue(each, uri) : prefix ? moved(each) : each,
    );
    if (isMatch && !own) attributes.push({ ...declaration(prefix, uri), specified: true });
    this.governed.push(
      isMatch || (this.governed.at(-1) && !own) ? withAttributes(moved(start), attributes) : undefined,
    );
    this.emit(this.governed.at(-1) ?? start);
  }

  protected override close(end: End): void {
    this.emit(renamed(end, this.governed.pop() ?? end));
  }
}

export class RemoveAttribute extends Selecting {
  private readonly given: GivenName | undefined;

  /** Without a name, the path must end in the attributes. */
  constructor(path: Path, name: string | undefined, prefixes: Prefixes) {
    super(path);
    refuseDeclaration(name);
    this.given = name ? new GivenName(name, prefixes) : undefined;
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    if (isMatch && !this.given)
      throw new Error('It matches an element, so it needs the `name` of the attribute to remove.');
    const named = isMatch || attributes.length > 0 ? this.given?.findIn(start, this.scope) : undefined;
    this.emit(without(start, this.given ? (named ? [named] : []) : attributes));
  }
}

export class StripNamespaces extends Filter {
  protected override take(event: XmlEvent): void {
    if (event.type !== 'startElement')
      return this.emit(event.type === 'endElement' ? renamed(event, plain(event.localName)) : event);
    const kept = event.attributes.filter((each) => !isDeclaration(each));
    const taken = new Set(kept.map(({ name }) => name));
    const attributes = kept.map((each) => {
      if (!each.prefix || each.uri === XML_NAMESPACE) return each;
      let name = each.localName;
      while (taken.has(name) || name === 'xmlns') name = `${each.prefix}_${name}`;
      taken.add(name);
      return renamedAttribute(each, { ...plain(name), specified: true });
    });
    this.emit(withAttributes(renamed(event, plain(event.localName)), attributes));
  }
}
