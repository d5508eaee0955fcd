/** Makes elements that a grammar allows: for a sample, a completion or a fix. */
import { XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import { quoted } from '../../xml/text/wording.ts';
import { keyOf, type QualifiedName } from '../schema-element.ts';
import { attributesIn, elementsIn, valueTypesIn } from './expectations.ts';
import {
  type AttributeDeclaration,
  type Declaration,
  type ElementDeclaration,
  NEVER,
  type Pattern,
} from './pattern.ts';
import { acceptsValue } from './steps.ts';
import { sampleOf, type ValueChoice, type ValueType } from './value-type.ts';

export interface DraftValue {
  /** One that is valid, if one could be found. */
  readonly sample: ValueChoice;
  readonly choices: readonly ValueChoice[];
  readonly mayBeEmpty: boolean;
}

export interface ElementDraft {
  readonly name: QualifiedName;
  readonly attributes: [QualifiedName, DraftValue][];
  readonly children: ElementDraft[];
  value?: DraftValue;
}

const [MOST_ELEMENTS, MOST_DEPTH] = [50_000, 100];
/** A full sample is minimal below this depth. */
const FULL_DEPTH = 12;

/** A value of these types must be found elsewhere, so an attribute that needs one is left out where it may be. */
const REFERRING = /^(IDREFS?|ENTITY|ENTITIES|NOTATION)$/;

export class DraftError extends Error {}

export function nameFor({ name }: Declaration): QualifiedName {
  const examples = (name.namespaces ?? []).map((uri) => ({ uri, local: 'any' }));
  return name.names[0] ?? examples.find(name.includes) ?? { uri: '', local: 'any' };
}

const contentOf = (declaration: ElementDeclaration, name = nameFor(declaration)) =>
  declaration.content({ name, xsiType: declaration.neededType?.() });

export class Drafter {
  /** A sentence for each value that could not be made. */
  readonly unsatisfied = new Set<string>();
  private readonly serials = new Map<unknown, number>();
  private readonly filled = new Set<string>();
  private readonly fitting: Map<Pattern, boolean>[] = [];
  private count = 0;

  /** A full draft has each optional part too, the first time that it meets an element. */
  constructor(private readonly isFull = false) {}

  /** Whether it can be satisfied with elements that nest no deeper than this. */
  private fits(pattern: Pattern, depth: number): boolean {
    if (pattern.mayEnd) return true;
    const memory = (this.fitting[depth] ??= new Map());
    if (!memory.has(pattern)) {
      const inner = (part: Pattern) => this.fits(part, depth);
      let fits = pattern !== NEVER;
      if (pattern.kind === 'element') fits = depth > 0 && this.fits(contentOf(pattern.declaration), depth - 1);
      else if (pattern.kind === 'repeat') fits = inner(pattern.part);
      else if ('parts' in pattern)
        fits = pattern.kind === 'choice' ? pattern.parts.some(inner) : pattern.parts.every(inner);
      memory.set(pattern, fits);
    }
    return memory.get(pattern)!;
  }

  /** How deep the elements must nest that satisfy it. */
  private depthOf(pattern: Pattern): number {
    for (let depth = 0; depth < MOST_DEPTH; depth++) if (this.fits(pattern, depth)) return depth;
    return Infinity;
  }

  private valueFrom(types: readonly ValueType[], whole: Pattern, owner: QualifiedName): DraftValue {
    const choices = types.flatMap((type) => type.choices);
    const counter = types[0]?.builtIn === 'ID' ? 'ID' : keyOf(owner);
    const serial = this.serials.set(counter, (this.serials.get(counter) ?? 0) + 1).get(counter)!;
    const value =
      types.length === 0 ? 'text' : types.map((type) => sampleOf(type, serial)).find((each) => each !== undefined);
    if (value === undefined) {
      const demands = [...types[0].patterns.map((each) => `the pattern ${quoted(each)}`), ...types[0].limits];
      this.unsatisfied.add(
        `No value was found for ${quoted(owner.local)} that satisfies ${demands.join(' and ') || quoted(types[0].name)}.`,
      );
    }
    const sample = choices.find((each) => each.value === value) ?? { value: value ?? '' };
    return { sample, choices, mayBeEmpty: acceptsValue(whole, '') };
  }

  attributeValue({ value }: AttributeDeclaration, name: QualifiedName): DraftValue {
    const made = this.valueFrom(valueTypesIn(value), value, name);
    return acceptsValue(value, made.sample.value) || !made.mayBeEmpty ? made : { ...made, sample: { value: '' } };
  }

  private isWanted(part: Pattern): boolean {
    const isPlain = (each: Declaration) => each.name.names.length > 0 && each.name.names[0].uri !== XSI_NAMESPACE;
    const refers = attributesIn(part).some(({ value }) =>
      valueTypesIn(value).some(({ builtIn }) => REFERRING.test(builtIn ?? '')),
    );
    const declarations = [...elementsIn(part, 'all'), ...attributesIn(part)];
    return !refers && (declarations.length === 0 || declarations.some(isPlain)) && this.depthOf(part) < Infinity;
  }

  private fill(draft: ElementDraft, pattern: Pattern, depth: number, isFull: boolean): void {
    const inner = (part: Pattern) => this.fill(draft, part, depth, isFull);
    switch (pattern.kind) {
      case 'element':
        return void draft.children.push(this.element(pattern.declaration, undefined, depth + 1, isFull));
      case 'attribute': {
        const name = nameFor(pattern.declaration);
        if (draft.attributes.every(([other]) => keyOf(other) !== keyOf(name)))
          draft.attributes.push([name, this.attributeValue(pattern.declaration, name)]);
        return;
      }
      case 'text':
      case 'data':
        draft.value ??= this.valueFrom(valueTypesIn(pattern), pattern, draft.name);
        return;
      case 'choice': {
        if (pattern.parts.every(({ kind }) => kind === 'data'))
          return void (draft.value = this.valueFrom(valueTypesIn(pattern), pattern, draft.name));
        const cost = (part: Pattern) => this.depthOf(part) + (this.isWanted(part) ? 0 : 1.5) + (part.mayEnd ? 0 : 0.1);
        const wanted = isFull && pattern.parts.find((part) => part.kind !== 'empty' && this.isWanted(part));
        return inner(wanted || pattern.parts.reduce((best, part) => (cost(part) < cost(best) ? part : best)));
      }
      case 'repeat': {
        const { part, least, most } = pattern;
        // A choice that repeats shows each of its options.
        const options = !isFull
          ? []
          : (part.kind === 'choice' ? part.parts : [part]).filter((each) => this.isWanted(each));
        options.slice(0, most).forEach(inner);
        for (let made = options.length; made < (part.mayEnd ? 0 : least); made++) inner(part);
        if (
          !isFull &&
          least === 0 &&
          (part.kind === 'data' || (part.kind === 'choice' && part.parts.some(({ kind }) => kind === 'text')))
        )
          this.fill(draft, part.kind === 'data' ? part : part.parts.find(({ kind }) => kind === 'text')!, depth, false);
        return;
      }
      case 'group':
      case 'interleave':
        return pattern.parts.forEach(inner);
    }
  }

  element(
    declaration: ElementDeclaration,
    name = nameFor(declaration),
    depth = 0,
    mayBeFull = this.isFull,
  ): ElementDraft {
    const content = contentOf(declaration, name);
    if (this.depthOf(content) === Infinity)
      throw new DraftError(`Nothing that ends can satisfy ${quoted(`<${name.local}>`)}.`);
    if (++this.count > MOST_ELEMENTS) throw new DraftError('It would have more than 50,000 elements.');
    const draft: ElementDraft = { name, attributes: [], children: [] };
    const type = declaration.neededType?.();
    const sample = type && { value: type.local, name: type };
    if (sample)
      draft.attributes.push([
        { uri: XSI_NAMESPACE, local: 'type' },
        { sample, choices: [sample], mayBeEmpty: false },
      ]);
    const kind =
      declaration.typeName && elementsIn(content, 'all').length > 0 ? `type ${declaration.typeName}` : `${content.id}`;
    const isFull = mayBeFull && depth < FULL_DEPTH && this.filled.size < this.filled.add(kind).size;
    this.fill(draft, content, depth, isFull);
    if (draft.children.length > 0) delete draft.value;
    return draft;
  }
}
