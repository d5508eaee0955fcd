/** An XSD schema as patterns, for help with writing. libxml2 stays the judge of validity. XML Schema 1.0, Part 1, §3. */
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import {
  anyNumberOf,
  ANYTHING,
  attribute,
  choice,
  data,
  element,
  EMPTY,
  type Grammar,
  group,
  type Instance,
  interleave,
  type NameClass,
  NEVER,
  onlyName,
  optional,
  type Pattern,
  repeat,
  TEXT,
} from '../grammar/pattern.ts';
import { enumeration, type ValueType } from '../grammar/value-type.ts';
import { keyOf, prefixesIn, type QualifiedName } from '../schema-element.ts';
import { builtInType } from './built-in-types.ts';
import { type Component, type Components, oncePer } from './components.ts';
import { restricted } from './derived-types.ts';
import { ANY_VALUE, SimpleTypes, withFacets } from './simple-types.ts';

interface Attributes {
  /** By name. A prohibited one is `EMPTY`. */
  readonly uses: ReadonlyMap<string, Pattern>;
  readonly wildcards: readonly NameClass[];
}

interface Type extends Attributes {
  readonly children: Pattern;
  readonly isMixed: boolean;
  readonly value?: ValueType | undefined;
}

const NO_ATTRIBUTES: Attributes = { uses: new Map(), wildcards: [] };
const NOTHING: Type = { ...NO_ATTRIBUTES, children: EMPTY, isMixed: false };
const ANY_TYPE: Type = { ...NOTHING, children: ANYTHING };

/** Each count is a state of its own, so a larger limit is left to the validator. */
const MOST_COUNTED = 5000;

const isTrue = (component: Component | undefined, name: string) => /^(true|1)$/.test(component?.token(name) ?? '');
const derivationIn = (type: Component) =>
  (type.child('simpleContent', 'complexContent') ?? type).child('extension', 'restriction');
const xsi = (local: string, type: ValueType) =>
  optional(attribute({ name: onlyName({ uri: XSI_NAMESPACE, local }), value: data(type) }));

function wildcardOf(any: Component): NameClass {
  const { namespace } = any.home;
  const words = any.element.attribute('namespace') === undefined ? ['##any'] : any.element.tokens('namespace');
  const uris = words.map((word) => (word === '##targetNamespace' ? namespace : word === '##local' ? '' : word));
  const isOpen = words[0] === '##any' || words[0] === '##other';
  const includes = ({ uri }: QualifiedName) =>
    words[0] === '##any' || (isOpen ? uri !== '' && uri !== namespace : uris.includes(uri));
  return { names: [], includes, namespaces: isOpen ? ['urn:example:other'] : uris };
}

const withFixed = (type: ValueType, value: string | undefined) =>
  value === undefined ? type : restricted(type, [{ facet: 'enumeration', value }]);

export class XsdGrammar implements Grammar {
  readonly knowsNamespaces = true;
  readonly allowsXsi = true;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly start: Pattern;
  private readonly simple: SimpleTypes;
  /** For an element or a type, those that name it as their head or their base. */
  private readonly heirs = new Map<Component, Component[]>();

  constructor(private readonly components: Components) {
    this.simple = new SimpleTypes(components);
    this.prefixes = prefixesIn(components.homes.map(({ root }) => root));
    for (const each of [...components.all('element'), ...components.all('type')]) {
      const elder = each.kind === 'element' ? this.headOf(each) : this.baseOf(each);
      if (elder) (this.heirs.get(elder) ?? this.heirs.set(elder, []).get(elder)!).push(each);
    }
    this.start = choice(
      components
        .all('element')
        .filter((each) => !isTrue(each, 'abstract'))
        .map(this.elementOf),
    );
  }

  private headOf(declaration: Component): Component | undefined {
    return this.components.find('element', declaration, declaration.token('substitutionGroup'));
  }

  private baseOf(type: Component): Component | undefined {
    const derivation = derivationIn(type);
    return derivation && this.components.find('type', derivation, derivation.token('base'));
  }

  /** It and its heirs that a document may use in its place. `blockers` may forbid ways of deriving. */
  private standIns(elder: Component, ...blockers: Component[]): Component[] {
    const blocked = [elder, ...blockers]
      .map((each) => each.token('block') ?? each.home.root.token('blockDefault') ?? '')
      .join(' ');
    const isBlocked = (heir: Component) =>
      blocked.includes('#all') || blocked.includes(heir.kind === 'element' ? 'substitution' : derivationIn(heir)!.kind);
    const all = new Set([elder]);
    for (const each of all) for (const heir of this.heirs.get(each) ?? []) if (!isBlocked(heir)) all.add(heir);
    return [...all].filter((each) => !isTrue(each, 'abstract'));
  }

  /** The declaration that gives an element its type: itself, or a head of its substitution group. */
  private typedBy(declaration: Component): Component {
    const line = new Set([declaration]);
    for (const each of line) {
      if (each.token('type') || each.child('complexType', 'simpleType')) return each;
      line.add(this.headOf(each) ?? each);
    }
    return declaration;
  }

  private typeNamed(name: QualifiedName, definition = this.components.named('type', name)): Type {
    if (definition) return this.typeOf(definition);
    return name.uri === XSD_NAMESPACE && name.local !== 'anyType'
      ? { ...NOTHING, value: builtInType(name.local) }
      : ANY_TYPE;
  }

  private readonly typeOf: (definition: Component) => Type = oncePer(NOTHING, (definition) => {
    if (definition.kind === 'simpleType') return { ...NOTHING, value: this.simple.defined(definition) };
    const derivation = derivationIn(definition);
    const holder = derivation ?? definition;
    const base = derivation
      ? this.typeNamed(derivation.resolve(derivation.token('base') ?? ''), this.baseOf(definition))
      : NOTHING;
    const isExtension = derivation?.kind === 'extension';
    const particle = holder.child('sequence', 'choice', 'all', 'group');
    const own = this.attributesIn(holder);
    const inherited = holder.child('simpleType') ? this.simple.of(holder, 'type') : (base.value ?? ANY_VALUE);
    const value = isExtension ? inherited : withFacets(inherited, holder, definition.token('name'));
    return {
      uses: new Map([...base.uses, ...own.uses]),
      wildcards: [...(isExtension ? base.wildcards : []), ...own.wildcards],
      children: group([isExtension ? base.children : EMPTY, particle ? this.particleOf(particle) : EMPTY]),
      isMixed:
        isTrue(definition, 'mixed') ||
        isTrue(definition.child('complexContent'), 'mixed') ||
        (isExtension && base.isMixed),
      value: definition.child('simpleContent') ? value : isExtension ? base.value : undefined,
    };
  });

  private readonly attributesIn: (holder: Component) => Attributes = oncePer(NO_ATTRIBUTES, (holder) => {
    const parts = holder.children.map((each): Attributes => {
      if (each.kind === 'attribute') return { ...NO_ATTRIBUTES, uses: new Map([this.useOf(each)]) };
      if (each.kind === 'anyAttribute') return { ...NO_ATTRIBUTES, wildcards: [wildcardOf(each)] };
      const named = each.kind === 'attributeGroup' && this.components.find('attributeGroup', each, each.token('ref'));
      return named ? this.attributesIn(named) : NO_ATTRIBUTES;
    });
    return {
      uses: new Map(parts.flatMap(({ uses }) => [...uses])),
      wildcards: parts.flatMap(({ wildcards }) => wildcards),
    };
  });

  private useOf(use: Component): [string, Pattern] {
    const reference = use.token('ref');
    const declaration = this.components.find('attribute', use, reference) ?? use;
    const name = reference
      ? reference.startsWith('xml:')
        ? { uri: XML_NAMESPACE, local: reference.slice(4) }
        : use.resolve(reference)
      : use.name;
    const given = (key: string) => use.element.attribute(key) ?? declaration.element.attribute(key);
    const type = this.simple.of(declaration, 'type');
    const pattern = attribute({
      name: onlyName(name),
      place: declaration.element.place,
      documentation: () =>
        use.documentation ??
        declaration.documentation ??
        this.components.find('type', declaration, declaration.token('type'))?.documentation,
      typeName: declaration.token('type'),
      defaultValue: given('default'),
      value: data(withFixed(type, given('fixed'))),
    });
    return [
      keyOf(name),
      use.token('use') === 'prohibited' ? EMPTY : use.token('use') === 'required' ? pattern : optional(pattern),
    ];
  }

  private readonly particleOf: (particle: Component) => Pattern = oncePer(EMPTY, (particle) => {
    const most = particle.token('maxOccurs') ?? '1';
    const least = Number(particle.token('minOccurs') ?? 1) || 0;
    return repeat(this.termOf(particle), least, Number(most) <= MOST_COUNTED ? Number(most) : Infinity);
  });

  private termOf(particle: Component): Pattern {
    const { components } = this;
    const parts = () => particle.children.filter(({ kind }) => kind !== 'annotation').map(this.particleOf);
    switch (particle.kind) {
      case 'sequence':
        return group(parts());
      case 'choice':
        return choice(parts());
      case 'all':
        return interleave(parts());
      case 'group': {
        const model = components.find('group', particle, particle.token('ref'))?.child('sequence', 'choice', 'all');
        return model ? this.particleOf(model) : EMPTY;
      }
      case 'element': {
        const reference = particle.token('ref');
        if (!reference) return this.elementOf(particle);
        const head = components.find('element', particle, reference);
        if (!head) return element({ name: onlyName(particle.resolve(reference)), content: () => ANYTHING });
        return choice(
          this.standIns(head).map((each) => (each === head ? this.usedAt(particle, each) : this.elementOf(each))),
        );
      }
      case 'any':
        return this.anyElement(particle);
      default:
        return EMPTY;
    }
  }

  private anyElement(any: Component): Pattern {
    const [name, checking] = [wildcardOf(any), any.token('processContents') ?? 'strict'];
    const known = this.components
      .all('element')
      .filter((each) => !isTrue(each, 'abstract') && name.includes(each.name));
    if (checking === 'strict' && known.length > 0) return choice(known.map(this.elementOf));
    const content = (instance: Instance) => {
      const declaration = checking !== 'skip' && this.components.named('element', instance.name);
      return declaration ? this.elementOf(declaration).declaration.content(instance) : ANYTHING;
    };
    return element({ name, place: any.element.place, documentation: () => any.documentation, content });
  }

  /** A reference may say more than the declaration does. */
  private usedAt(reference: Component, global: Component): Pattern {
    const { declaration } = this.elementOf(global);
    return element({ ...declaration, documentation: () => reference.documentation ?? declaration.documentation!() });
  }

  private readonly elementOf = oncePer(EMPTY, (declaration) => {
    const typed = this.typedBy(declaration);
    const written = typed.token('type');
    const definition = typed.child('complexType', 'simpleType') ?? this.components.find('type', typed, written);
    const heirs = () =>
      definition && written ? this.standIns(definition, declaration).filter((each) => each !== definition) : [];
    const contents = new Map<string, Pattern>();
    const content = ({ xsiType, isNil = false }: Instance) => {
      const key = `${isNil} ${xsiType ? keyOf(xsiType) : ''}`;
      if (!xsiType && isTrue(definition, 'abstract') && heirs().length === 0) return NEVER;
      if (!contents.has(key)) {
        const type = xsiType ? this.typeNamed(xsiType) : this.typeNamed(typed.resolve(written ?? ''), definition);
        contents.set(key, this.contentOf(declaration, type, heirs(), isNil));
      }
      return contents.get(key)!;
    };
    return element({
      name: onlyName(declaration.name),
      place: declaration.element.place,
      documentation: () => declaration.documentation ?? definition?.documentation,
      typeName: written,
      defaultValue: declaration.element.attribute('default'),
      neededType: () => (isTrue(definition, 'abstract') ? heirs().at(0)?.name : undefined),
      content,
    });
  }) as (declaration: Component) => Pattern & { kind: 'element' };

  private contentOf(declaration: Component, type: Type, heirs: readonly Component[], isNil: boolean): Pattern {
    const { uses, wildcards, children, isMixed, value } = type;
    const isOther = (name: QualifiedName) => !uses.has(keyOf(name)) && wildcards.some(({ includes }) => includes(name));
    const [fixed, fallback] = ['fixed', 'default'].map((name) => declaration.element.attribute(name));
    const text = value && repeat(data(withFixed(value, fixed)), Number((fixed ?? fallback) === undefined), 1);
    const types = heirs.map(({ name, documentation }) => ({ value: name.local, name, documentation }));
    return interleave([
      ...uses.values(),
      wildcards.length > 0 ? anyNumberOf(attribute({ name: { names: [], includes: isOther }, value: TEXT })) : EMPTY,
      heirs.length > 0 ? xsi('type', enumeration(types)) : EMPTY,
      isTrue(declaration, 'nillable') ? xsi('nil', builtInType('boolean')) : EMPTY,
      isNil ? EMPTY : (text ?? interleave([isMixed ? TEXT : EMPTY, children])),
    ]);
  }
}
