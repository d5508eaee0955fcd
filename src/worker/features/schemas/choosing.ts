/** Which of the workspace's schemas a document is validated against. */
import { validatorFor, VALIDATORS } from '../../../validation/registry.ts';
import type { SchemaFile } from '../../../validation/schema-file.ts';
import { targetNamespaceOf } from '../../../validation/xsd/components.ts';
import { xsd } from '../../../validation/xsd/validator.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { type IndexedSchema, rootsIn, type SchemaIndex } from './schema-index.ts';

export const isXsd = (file: SchemaFile) => validatorFor(file) === xsd;

export const isSchema = (tree: Tree): boolean =>
  VALIDATORS.some(({ namespace }) => namespace === tree.expandedName(rootOf(tree)!).uri);

/** How many folders two paths share at their starts. */
function nearness(one: string, other: string): number {
  const theirs = other.split('/');
  return one.split('/').findIndex((part, at, { length }) => at === length - 1 || part !== theirs[at]);
}

/** A namespace that is only declared does not count, unless an `xsi:type` could name it. */
export function namespacesUsedIn({ nodes, reading }: Tree): Set<string> {
  const names = reading.names.all.filter(({ declares }) => declares === undefined).map(({ text }) => text);
  const prefixes = new Set(['', ...names.map((name) => name.slice(0, Math.max(0, name.indexOf(':'))))]);
  const namesTypes = names.some((name) => name.endsWith(':type'));
  const declared = nodes.contexts.flatMap(({ scope }) => [...scope.declared]);
  return new Set(declared.flatMap(([prefix, uri]) => (uri && (namesTypes || prefixes.has(prefix)) ? uri : [])));
}

/** The schemas that could be meant for the root, the likeliest first. */
function rankedFor({ tree, path }: Snapshot, schemas: readonly IndexedSchema[], mustFit: boolean): IndexedSchema[] {
  const { uri, localName } = tree.expandedName(rootOf(tree)!);
  const hasName = (file: SchemaFile) => rootsIn(file).localNames.has(localName);
  const hasNamespace = (file: SchemaFile) => rootsIn(file).namespaces.has(uri);
  const fits = (file: SchemaFile) => hasName(file) && hasNamespace(file);
  const tests: ((schema: IndexedSchema) => boolean)[] = [
    // A grammar may allow any name, so one that was added for this document counts as fitting.
    ({ file, isTop }) => isTop && (fits(file) || (!mustFit && !isXsd(file))),
    ({ file, closure, isTop }) => isTop && hasNamespace(file) && [...closure].some(hasName),
    ({ closure, isTop }) => isTop && [...closure].some(fits),
    ({ file }) => fits(file),
    // A wrong namespace, or a misspelt root, is the very mistake that the user is looking for.
    ({ file, isTop }) => isTop && isXsd(file) && (hasName(file) || (uri !== '' && hasNamespace(file))),
    ({ isTop }) => isTop && !mustFit,
    () => !mustFit,
  ];
  const passing = tests.map((test) => schemas.filter(test)).find(({ length }) => length > 0) ?? [];
  return passing.toSorted((a, b) => nearness(b.file.name, path) - nearness(a.file.name, path));
}

/** Those that the document names come first. XSDs for its other namespaces are added, one for each. */
export function entriesFor(
  snapshot: Snapshot,
  index: SchemaIndex,
  hinted: readonly SchemaFile[],
  mustFit: boolean,
): SchemaFile[] {
  const { tree } = snapshot;
  const schemas = index.schemas.filter(({ file }) => validatorFor(file)!.grammar);
  if (schemas.length + hinted.length === 0) return [];
  if (isSchema(tree)) return [];
  const named = hinted.map((own) => schemas.find(({ file }) => file === own) ?? { file: own, closure: new Set([own]) });
  const first = [...named, ...rankedFor(snapshot, schemas, mustFit || named.length > 0).slice(0, 1)];
  if (first.length === 0 || !isXsd(first[0].file)) return first.slice(0, 1).map(({ file }) => file);
  const used = namespacesUsedIn(tree);
  const others = schemas.filter(
    ({ file, isTop }) => isTop && (used.has(targetNamespaceOf(file)) || (!mustFit && !targetNamespaceOf(file))),
  );
  const entries: SchemaFile[] = [];
  const covered = new Set<string>();
  for (const { file, closure } of [...first, ...others]) {
    if (!isXsd(file) || covered.has(targetNamespaceOf(file))) continue;
    entries.push(file);
    for (const each of closure) if (each === file || targetNamespaceOf(each)) covered.add(targetNamespaceOf(each));
  }
  return entries;
}
