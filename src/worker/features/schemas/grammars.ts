/** The grammar that helps with writing a document: that of its schema, or else of its DTD. */
import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import { dtdGrammar } from '../../../validation/dtd/grammar.ts';
import type { Grammar } from '../../../validation/grammar/pattern.ts';
import { validatorFor } from '../../../validation/registry.ts';
import { isCompanion } from '../../../workspace/file-kinds.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { Inputs } from '../../document/file-store.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { planFor } from './planning.ts';
import { type SchemaIndex, schemaIndexOf } from './schema-index.ts';

export function grammarAt({ workspace }: Snapshot, index: SchemaIndex, path: string): Promise<Grammar | undefined> {
  return new Inputs(workspace.store).resolving(async (resolver) => {
    const [set, found] = [index.setFor(resolver), resolver.open(path)];
    return found.path === undefined ? undefined : set.grammarOf([set.schemaIn(found)]);
  });
}

/** `tree` is the document without the tag that is being typed. If that has no root yet, the latest schema is taken. */
export async function grammarFor(
  snapshot: Snapshot,
  choice: SchemaChoice,
  tree: Tree = snapshot.tree,
): Promise<Grammar | undefined> {
  const { dtd } = snapshot.tree.reading;
  const ofDtd = dtd?.elements.size ? dtdGrammar(dtd) : undefined;
  if (choice.schema === '' || snapshot.parsed.kind !== 'xml' || snapshot.survey) return ofDtd;
  const index = await schemaIndexOf(snapshot);
  if (rootOf(tree) === undefined || rootOf(snapshot.tree) === undefined) {
    const latest = index.schemas.find(({ file, isTop }) => isTop && validatorFor(file)!.grammar)?.file.name;
    const path = isCompanion(snapshot.path) ? undefined : (choice.schema ?? latest);
    return ofDtd ?? (path === undefined ? undefined : grammarAt(snapshot, index, path));
  }
  const own = await new Inputs(snapshot.workspace.store).resolving(async (resolver) => {
    const set = index.setFor(resolver);
    const [first] = planFor(snapshot, index, choice, set, resolver).checks;
    return first && set.grammarOf(first.entries);
  });
  return own ?? ofDtd;
}
