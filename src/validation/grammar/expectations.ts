/** What a pattern allows and what it needs. */
import { keyOf, type QualifiedName } from '../schema-element.ts';
import {
  type AttributeDeclaration,
  type Declaration,
  type ElementDeclaration,
  EMPTY,
  group,
  interleave,
  type Pattern,
  remembered,
  repeat,
  sameName,
} from './pattern.ts';
import { reachOf } from './steps.ts';
import type { ValueType } from './value-type.ts';

/** No more of one element are asked for, whatever its `minOccurs`. */
const MOST_NEEDED = 1000;

/** The patterns without parts, in order: those that could come next, or all. */
function leavesOf(pattern: Pattern, which: 'next' | 'all'): Pattern[] {
  return remembered(pattern, which, () => {
    const [leaves, seen] = [[] as Pattern[], new Set<Pattern>()];
    const visit = (each: Pattern): void => {
      if (seen.size === seen.add(each).size) return;
      if (each.kind === 'repeat') return visit(each.part);
      if (!('parts' in each)) return void leaves.push(each);
      each.parts.slice(0, each.kind === 'group' && which === 'next' ? reachOf(each.parts) : undefined).forEach(visit);
    };
    visit(pattern);
    return leaves;
  });
}

export const elementsIn = (pattern: Pattern, which: 'next' | 'all'): ElementDeclaration[] =>
  leavesOf(pattern, which).flatMap((leaf) => (leaf.kind === 'element' ? leaf.declaration : []));

export const attributesIn = (pattern: Pattern): AttributeDeclaration[] =>
  leavesOf(pattern, 'all').flatMap((leaf) => (leaf.kind === 'attribute' ? leaf.declaration : []));

export const valueTypesIn = (pattern: Pattern): ValueType[] =>
  leavesOf(pattern, 'next').flatMap((leaf) => (leaf.kind === 'data' ? leaf.type : []));

export interface Named<Kind extends Declaration> {
  readonly name: QualifiedName;
  readonly declaration: Kind;
}

/** Each name once, with the first declaration that has it. */
export function namesOf<Kind extends Declaration>(declarations: readonly Kind[]): Named<Kind>[] {
  const seen = new Set<string>();
  return declarations
    .flatMap((declaration) => declaration.name.names.map((name) => ({ name, declaration })))
    .filter(({ name }) => seen.size < seen.add(keyOf(name)).size);
}

/** Those that name it outright, or else the wildcards that take it. */
export function declaring<Kind extends Declaration>(declarations: readonly Kind[], name: QualifiedName): Kind[] {
  const all = declarations.filter((each) => each.name.includes(name));
  const named = all.filter((each) => each.name.names.length > 0);
  return named.length > 0 ? named : all;
}

const fewest = <Option>(options: readonly Option[], size: (option: Option) => number): Option | undefined =>
  options.reduce<Option | undefined>(
    (best, each) => (best === undefined || size(each) < size(best) ? each : best),
    undefined,
  );

function needed(pattern: Pattern, kind: 'element' | 'attribute'): Declaration[] {
  return remembered(pattern, `needed ${kind}`, () => {
    if (pattern.kind === 'repeat') {
      const once = pattern.least === 0 ? [] : needed(pattern.part, kind);
      return Array.from(
        { length: Math.min(pattern.least, Math.ceil(MOST_NEEDED / once.length), MOST_NEEDED) },
        () => once,
      ).flat();
    }
    if (!('parts' in pattern)) return pattern.kind === kind ? [pattern.declaration] : [];
    const lists = pattern.parts.map((part) => needed(part, kind));
    return pattern.kind === 'choice' ? fewest(lists, ({ length }) => length)! : lists.flat();
  });
}

/** The fewest children after which it could end. */
export const neededElements = (pattern: Pattern): ElementDeclaration[] =>
  needed(pattern, 'element') as ElementDeclaration[];

export const neededAttributes = (pattern: Pattern): AttributeDeclaration[] =>
  needed(pattern, 'attribute') as AttributeDeclaration[];

export interface Skip {
  readonly missing: readonly ElementDeclaration[];
  readonly rest: Pattern;
}

/** The fewest children that would have to come before this one. Undefined if none would help. */
export function skipTo(pattern: Pattern, name: QualifiedName): Skip | undefined {
  return remembered(pattern, `skip ${keyOf(name)}`, () => {
    if (pattern.kind === 'element')
      return pattern.declaration.name.includes(name) ? { missing: [], rest: EMPTY } : undefined;
    if (pattern.kind === 'repeat') {
      const { part, least, most } = pattern;
      const skip = skipTo(part, name);
      return skip && { ...skip, rest: group([skip.rest, repeat(part, Math.max(0, least - 1), most - 1)]) };
    }
    if (!('parts' in pattern)) return undefined;
    const { kind, parts } = pattern;
    const options = parts.flatMap((part, index): Skip | [] => {
      const skip = skipTo(part, name);
      if (!skip || kind === 'choice') return skip ?? [];
      if (kind === 'interleave') return { ...skip, rest: interleave(parts.with(index, skip.rest)) };
      const missing = [...parts.slice(0, index).flatMap(neededElements), ...skip.missing];
      return { missing, rest: group([skip.rest, ...parts.slice(index + 1)]) };
    });
    return fewest(options, ({ missing }) => missing.length);
  });
}

export type Counts = readonly [least: number, most: number];

/** How often an element or an attribute of this name may occur. */
export function countsOf(pattern: Pattern, kind: 'element' | 'attribute', name: QualifiedName): Counts {
  return remembered(pattern, `counts ${kind} ${keyOf(name)}`, (): Counts => {
    if (pattern.kind === 'repeat') {
      const [least, most] = countsOf(pattern.part, kind, name);
      return [least * pattern.least, most && most * pattern.most];
    }
    if (!('parts' in pattern)) {
      const names = pattern.kind === kind ? pattern.declaration.name.names : [];
      return names.some((each) => sameName(each, name)) ? [Number(names.length === 1), 1] : [0, 0];
    }
    return pattern.parts
      .map((part) => countsOf(part, kind, name))
      .reduce((a, b) =>
        pattern.kind === 'choice' ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : [a[0] + b[0], a[1] + b[1]],
      );
  });
}

export function countsText([least, most]: Counts): string {
  if (most <= 1) return least === 0 ? 'optional' : 'required';
  if (most === Infinity)
    return least === 0 ? 'any number of times' : `at least ${least === 1 ? 'once' : `${least} times`}`;
  return least === most ? `exactly ${most} times` : `${least} to ${most} times`;
}
