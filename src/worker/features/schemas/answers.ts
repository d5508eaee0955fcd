import type { SchemaChoice, SchemaVerdict } from '../../../protocol/questions/errors.ts';
import { draftDtd } from '../../../xml/schemas/draft-dtd.ts';
import { draftXsd } from '../../../xml/schemas/draft-xsd.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { schemaIndexOf } from './schema-index.ts';
import { validated } from './validating.ts';

/** Among more schemas than this, those that are only parts of others are not offered. */
const FEW = 12;

export async function validation(snapshot: Snapshot, choice: SchemaChoice): Promise<SchemaVerdict> {
  const { inputs: _inputs, errors: _errors, ...found } = await validated(snapshot, choice);
  const { schemas, dtds } = await schemaIndexOf(snapshot);
  const offered = schemas.filter(({ isTop }) => isTop || schemas.length <= FEW).map(({ file }) => file.name);
  const candidates = [...offered, ...dtds].filter((path) => path !== snapshot.path).toSorted();
  return { ...found, revision: snapshot.revision, choice, candidates };
}

export function draft(snapshot: Snapshot, kind: 'dtd' | 'xsd'): Promise<string> {
  if (snapshot.survey) throw new Error('A file above 250 MB is too large to draft a schema from.');
  return snapshot.run((kind === 'dtd' ? draftDtd : draftXsd)(snapshot.tree));
}

export { ruleReport } from './validating.ts';
export { sample, sampleOptions } from './samples.ts';
export { description } from './describing.ts';
export { completions } from './completing.ts';
