import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import type { FileVerdict } from '../../../protocol/questions/files.ts';
import { baseName } from '../../../workspace/paths.ts';
import type { Finding } from '../../../xml/diagnostics/finding.ts';
import type { ParsedFiles } from '../../document/parsed-files.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { judge } from '../errors/summary.ts';
import { schemaIndexOf } from '../schemas/schema-index.ts';
import { validated } from '../schemas/validating.ts';
import { keyCandidatesIn } from '../signatures/checking.ts';
import { sweepPerWorkspace, type Swept } from './sweep.ts';

const sweepOf = sweepPerWorkspace<FileVerdict>();

/** All that is said of a file when it is chosen, apart from what the pipeline says. */
async function checked(
  snapshot: Snapshot,
  choice: SchemaChoice,
): Promise<Swept<FileVerdict> & { findings: Finding[] }> {
  const { kind, refusal, reader } = snapshot.parsed;
  if (kind !== 'xml' && !reader) {
    const text = refusal?.message ?? 'This file is text, but not XML.';
    return { result: { tone: refusal?.isFault ? 'unknown' : 'none', errors: 0, text }, findings: [] };
  }
  const { wellFormed, verdict, errors: own, diagnostics } = judge(snapshot.parsed);
  const schema = await validated(snapshot, choice);
  const findings = [...diagnostics, ...schema.findings];
  const errors = own + schema.errors;
  const isKnown = wellFormed !== undefined && (schema.verdict === undefined || schema.valid !== undefined);
  const lacking = findings.find(({ missingFile }) => missingFile)?.missingFile;
  const tone = wellFormed !== undefined && errors > 0 ? 'bad' : !isKnown ? 'unknown' : lacking ? 'partial' : 'good';
  const said = [schema.verdict ?? verdict, tone === 'partial' && `${baseName(lacking!)} was not read`, schema.unused];
  const text = said.filter(Boolean).join('. ');
  return { result: { tone, errors, text }, inputs: schema.inputs, findings };
}

export async function fileVerdicts(snapshot: Snapshot, choice: SchemaChoice) {
  const { signature } = await schemaIndexOf(snapshot);
  // A certificate or metadata that is added may change what is said of any signed file.
  return sweepOf(snapshot).next(snapshot, [choice, signature, keyCandidatesIn(snapshot)], (file) =>
    checked(file, choice),
  );
}

/** A document stays in view while an edit has made the schema unfit for it. */
const lastDependents = new WeakMap<ParsedFiles, { readonly of: string; readonly path: string }>();

export async function dependent(snapshot: Snapshot, preferred: string | undefined, choice: SchemaChoice) {
  const { workspace, path: own } = snapshot;
  const last = lastDependents.get(workspace);
  const kept = last?.of === own ? last.path : undefined;
  for (const path of new Set([preferred, kept, sweepOf(snapshot).readersOf(own).at(0)])) {
    if (path === undefined || path === own || !workspace.store.files.has(path)) continue;
    const document = await snapshot.other(path);
    const { result: verdict, findings, inputs } = await checked(document, choice);
    if (path !== kept && !document.parsed.inputs.has(own) && !inputs?.has(own)) continue;
    lastDependents.set(workspace, { of: own, path });
    return { path, verdict, findings };
  }
  return undefined;
}

export async function filesRead(snapshot: Snapshot, choice: SchemaChoice): Promise<string[]> {
  const { parsed, path } = snapshot;
  const { inputs } = await checked(snapshot, choice);
  // Choosing among schemas reads none of them, so these inputs are only what was used.
  const bySchemas = inputs?.paths ?? [];
  return [...new Set([...parsed.resolver.pathsRead, ...bySchemas, ...(await namedBy(snapshot))])].filter(
    (each) => each !== path,
  );
}

/** What a schema brings in, or a DTD that no document reads. */
async function namedBy(snapshot: Snapshot): Promise<string[]> {
  const { reader, file } = snapshot.parsed;
  if (reader?.file === file) return reader.resolver.pathsRead;
  const schema = (await schemaIndexOf(snapshot)).schemas.find((each) => each.file.name === file.path);
  return Array.from(schema?.closure ?? [], ({ name }) => name);
}
