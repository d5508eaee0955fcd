import { XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import type { ValueType } from '../grammar/value-type.ts';
import { builtInType } from './built-in-types.ts';
import { type Component, type Components, oncePer } from './components.ts';
import { listOf, restricted, unionOf } from './derived-types.ts';

export const ANY_VALUE = builtInType('anySimpleType');

/** With the facets that a `restriction` lists. */
export function withFacets(base: ValueType, restriction: Component, name?: string): ValueType {
  const facets = restriction.children.flatMap((each) => {
    const value = each.element.attribute('value');
    if (value === undefined) return [];
    const isName = each.kind === 'enumeration' && base.builtIn === 'QName';
    return {
      facet: each.kind,
      value,
      documentation: each.documentation,
      name: isName ? each.resolve(value.trim()) : undefined,
    };
  });
  return restricted(base, facets, name);
}

export class SimpleTypes {
  constructor(private readonly components: Components) {}

  /** Of a `simpleType`. */
  readonly defined: (type: Component) => ValueType = oncePer(ANY_VALUE, (type) => {
    const name = type.token('name');
    const way = type.child('restriction', 'list', 'union');
    if (way?.kind === 'list') return listOf(this.of(way, 'itemType'), name);
    if (way?.kind !== 'union') return way ? withFacets(this.of(way, 'base'), way, name) : ANY_VALUE;
    const inner = way.children.filter(({ kind }) => kind === 'simpleType').map(this.defined);
    return unionOf([...way.element.tokens('memberTypes').map((each) => this.named(way, each)), ...inner], name);
  });

  private named(from: Component, written: string): ValueType {
    const { uri, local } = from.resolve(written);
    const type = this.components.find('type', from, written);
    return type ? this.defined(type) : uri === XSD_NAMESPACE ? builtInType(local) : ANY_VALUE;
  }

  /** The type that an attribute of `holder` names, or that `holder` has inside it. */
  of(holder: Component, attribute: string): ValueType {
    const [written, inner] = [holder.token(attribute), holder.child('simpleType')];
    return written ? this.named(holder, written) : inner ? this.defined(inner) : ANY_VALUE;
  }
}
