/** The schemas of the workspace, and how they bring each other in. Each is parsed once for each of its versions. */
import { Work } from '../../../protocol/slices.ts';
import { dtd } from '../../../validation/dtd/validator.ts';
import { mayBeSchema, validatorFor } from '../../../validation/registry.ts';
import { SchemaFile } from '../../../validation/schema-file.ts';
import { SchemaSet } from '../../../validation/schema-set.ts';
import { targetNamespaceOf } from '../../../validation/xsd/components.ts';
import { xsd } from '../../../validation/xsd/validator.ts';
import { afterMiscellany } from '../../../workspace/file-kinds.ts';
import type { Resolver } from '../../../workspace/resolver.ts';
import { inputOf } from '../../../xml/tree/input.ts';
import { bindingsOf } from '../../../xml/xpath/bindings.ts';
import { type FileStore, type HeldFile, Inputs } from '../../document/file-store.ts';
import type { Snapshot } from '../../document/snapshot.ts';

export interface IndexedSchema {
  readonly file: SchemaFile;
  /** It and all that it brings in. */
  readonly closure: ReadonlySet<SchemaFile>;
  /** No other schema brings it in. */
  readonly isTop: boolean;
}

export interface SchemaIndex {
  /** The one that was added last comes first. */
  readonly schemas: readonly IndexedSchema[];
  readonly dtds: readonly string[];
  /** The paths of schemas in languages that no validator knows. */
  readonly foreign: readonly string[];
  /** All that choosing among them goes by. While it stays the same, so does each document's choice. */
  readonly signature: string;
  readonly setFor: (resolver: Resolver) => SchemaSet;
}

const looks = new WeakMap<HeldFile, boolean>();
const parsed = new WeakMap<HeldFile, SchemaFile>();
const roots = new WeakMap<SchemaFile, Roots>();

/** What a document's root could be, as far as one file of a schema tells. */
interface Roots {
  readonly localNames: ReadonlySet<string>;
  readonly namespaces: ReadonlySet<string>;
}

function rootsFoundIn(file: SchemaFile): Roots {
  const { tree, elements } = file;
  const isGrammar = validatorFor(file) !== xsd;
  const names = elements.flatMap((node) => {
    const { local } = tree.name(node);
    if (isGrammar && local === 'name') return tree.value(node);
    const isDeclaration = local === 'element' && (isGrammar || tree.nodes.parent(node) === elements[0]);
    return (isDeclaration && file.attribute(node, 'name')?.value) || [];
  });
  const namespaces = isGrammar
    ? [
        '',
        ...bindingsOf(tree).values(),
        ...elements.map((node) => (file.attribute(node, 'ns') ?? file.attribute(node, 'uri'))?.value ?? ''),
      ]
    : [targetNamespaceOf(file)];
  return { localNames: new Set(names.map((name) => name.trim().replace(/^.*:/, ''))), namespaces: new Set(namespaces) };
}

export const rootsIn = (file: SchemaFile): Roots => roots.get(file) ?? roots.set(file, rootsFoundIn(file)).get(file)!;

const FOREIGN_NAME = /\.(nvdl|xdr)$/i;

function looksLikeSchema(file: HeldFile): boolean {
  if (!looks.has(file))
    looks.set(
      file,
      FOREIGN_NAME.test(file.path) || mayBeSchema(file.path, /^[^>]*/.exec(afterMiscellany(file.text ?? ''))![0]),
    );
  return looks.get(file)!;
}

const isDtd = ({ path }: HeldFile) => dtd.extensions.some((extension) => path.toLowerCase().endsWith(`.${extension}`));

async function indexOf(store: FileStore, candidates: readonly HeldFile[], work: Work): Promise<SchemaIndex> {
  const byPath = new Map<string, SchemaFile>();
  const inputs = new Inputs(store);
  for (const file of candidates.filter((each) => !isDtd(each))) {
    if (!parsed.has(file)) {
      const { content = '' } = await inputs.resolving(async (resolver) => resolver.open(file.path));
      await work.pause(undefined);
      parsed.set(file, new SchemaFile(file.path, inputOf(content).text));
    }
    byPath.set(file.path, parsed.get(file)!);
  }
  const setFor = (resolver: Resolver) => new SchemaSet(resolver, new Map(byPath));
  const files = [...byPath.values()].filter((file) => file.text.trim() && validatorFor(file)).toReversed();
  const links = await inputs.resolving(async (resolver) => {
    const set = setFor(resolver);
    const linked = (file: SchemaFile) =>
      validatorFor(file)!
        .dependencies(file)
        .map(({ location }) => set.find(location, file))
        .filter((other): other is SchemaFile => other instanceof SchemaFile && other !== file);
    return new Map(files.map((file) => [file, linked(file)]));
  });
  const mentioned = new Set([...links.values()].flat());
  const schemas = files.map((file) => {
    const closure = new Set([file]);
    for (const each of closure) for (const other of links.get(each) ?? []) closure.add(other);
    return { file, closure, isTop: !mentioned.has(file) };
  });
  const signature = JSON.stringify(
    files.map((file) => [
      file.name,
      file.namespace,
      [...rootsIn(file).namespaces],
      [...rootsIn(file).localNames],
      links.get(file)!.map(({ name }) => name),
    ]),
  );
  const dtds = candidates.filter(isDtd).map(({ path }) => path);
  const foreign = candidates.map(({ path }) => path).filter((path) => FOREIGN_NAME.test(path));
  return { schemas, dtds, foreign, signature: [signature, dtds, foreign].join(), setFor };
}

interface Latest {
  readonly candidates: readonly HeldFile[];
  readonly settings: FileStore['settings'];
  readonly index: SchemaIndex;
}

const latest = new WeakMap<FileStore, Latest & { revision: number }>();

export async function schemaIndexOf({ workspace: { store }, revision, isCurrent }: Snapshot): Promise<SchemaIndex> {
  const known = latest.get(store);
  if (known?.revision === revision) return known.index;
  const { settings } = store;
  const candidates = [...store.files.values()].filter((file) => file.text !== '' && looksLikeSchema(file));
  const isSame =
    known?.settings === settings &&
    known.candidates.length === candidates.length &&
    candidates.every((file, at) => file === known.candidates[at]);
  const work = new Work(isCurrent);
  work.check();
  const index = isSame ? known.index : await indexOf(store, candidates, work);
  latest.set(store, { revision, candidates, settings, index });
  return index;
}
