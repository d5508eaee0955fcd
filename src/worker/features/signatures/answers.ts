import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import { signatures } from '../../../validation/registry.ts';
import { analyse } from '../../../xml/repair/analyse.ts';
import { applyEdits, type Edit } from '../../../xml/text/edits.ts';
import { Inputs } from '../../document/file-store.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { checkedSignatures, isSigned } from './checking.ts';

export async function hashedBytes(
  snapshot: Snapshot,
  choice: SchemaChoice,
  signature: number,
  reference: number | undefined,
): Promise<Blob | null> {
  const report = (await checkedSignatures(snapshot, choice))?.report.signatures[signature];
  const bytes = (reference === undefined ? report?.signedInfo : report?.references[reference])?.bytes;
  return bytes ? new Blob([bytes]) : null;
}

export async function breaksSignature(snapshot: Snapshot, edits: readonly Edit[]): Promise<boolean> {
  const { tree, path, workspace } = snapshot;
  if (!isSigned(snapshot)) return false;
  const validator = await signatures.load();
  const after = await snapshot.run(analyse({ text: applyEdits(tree.source.text, edits) }, tree.settings));
  return new Inputs(workspace.store).resolving((resolver) =>
    validator.breaksSignature(tree, after, {
      find: (reference) => resolver.find(reference, path),
      run: (task) => snapshot.run(task),
    }),
  );
}
