import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import { rootsOf, sampleFor } from '../../../validation/grammar/sample.ts';
import { validatorFor } from '../../../validation/registry.ts';
import { escapePath } from '../../../workspace/paths.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { grammarAt } from './grammars.ts';
import { schemaIndexOf } from './schema-index.ts';
import { validated } from './validating.ts';

export async function sampleOptions(snapshot: Snapshot, wanted: string | undefined, choice: SchemaChoice) {
  const index = await schemaIndexOf(snapshot);
  const offered = index.schemas.filter(
    ({ file, isTop }) => (isTop || file.name === snapshot.path) && validatorFor(file)!.grammar,
  );
  const schemas = [...offered.map(({ file }) => file.name), ...index.dtds].toSorted();
  const used = (await validated(snapshot, choice)).pathsRead;
  const schema =
    [wanted, snapshot.path, ...used, ...snapshot.parsed.resolver.pathsRead].find((path) => schemas.includes(path!)) ??
    schemas.at(0);
  const grammar = schema === undefined ? undefined : await grammarAt(snapshot, index, schema);
  const roots = [...new Set(grammar ? rootsOf(grammar).map(({ name }) => name.local) : [])];
  const root = rootOf(snapshot.tree);
  const own = roots.filter((name) => root !== undefined && name === snapshot.tree.name(root).local);
  return { schemas, schema, roots: [...new Set([...own, ...roots])] };
}

export async function sample(snapshot: Snapshot, path: string, root: string, isFull: boolean) {
  const grammar = await grammarAt(snapshot, await schemaIndexOf(snapshot), path);
  if (!grammar) throw new Error('The schema is no longer there.');
  const { text, unsatisfied } = sampleFor(grammar, root, isFull);
  // A DTD is used only where it is named.
  const doctype = grammar.knowsNamespaces ? '' : `<!DOCTYPE ${root} SYSTEM "${escapePath(path)}">\n`;
  return { text: text.replace('\n', () => `\n${doctype}`), unsatisfied };
}
