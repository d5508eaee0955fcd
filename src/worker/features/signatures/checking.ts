/** A document's signatures, by the certificates among the files. */
import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import { signatures } from '../../../validation/registry.ts';
import { isKeyName, PRIVATE_KEY } from '../../../workspace/file-kinds.ts';
import { baseName } from '../../../workspace/paths.ts';
import type { Found } from '../../../workspace/resolver.ts';
import { type Finding, findingAt } from '../../../xml/diagnostics/finding.ts';
import type { SignaturesReport } from '../../../xml/diagnostics/signature-report.ts';
import { quoted } from '../../../xml/text/wording.ts';
import { inputOf } from '../../../xml/tree/input.ts';
import { Inputs } from '../../document/file-store.ts';
import type { Snapshot } from '../../document/snapshot.ts';

/** Among more files than this, metadata is known by its name. */
const FEW_FILES = 20;
const METADATA_ROOT = /^[^]{0,4000}?<([\w.-]+:)?Entit(y|ies)Descriptor\s/;

export const isSigned = ({ tree, parsed, survey }: Snapshot): boolean =>
  parsed.kind === 'xml' && !parsed.reader && !survey && signatures.appliesTo(tree);

/** The paths of the files that may hold a signer's key. */
export const keyCandidatesIn = ({ workspace: { store } }: Snapshot): string[] =>
  [...store.files.keys()].filter(
    (path) => isKeyName(path) || (/\.xml$/i.test(path) && (store.files.size <= FEW_FILES || /metadata/i.test(path))),
  );

/** They are looked through with inputs of their own, so that Share takes none but those that hold keys. */
function keyFiles(snapshot: Snapshot): Promise<Found[]> {
  return new Inputs(snapshot.workspace.store).resolving(async (resolver) =>
    keyCandidatesIn(snapshot)
      .filter((other) => other !== snapshot.path)
      .map((other) => resolver.open(other))
      .filter((found): found is Found => found.path !== undefined)
      .filter(({ path, content }) => isKeyName(path) || METADATA_ROOT.test(inputOf(content.slice(0, 5000)).text)),
  );
}

export interface SignatureOutcome {
  readonly report: SignaturesReport;
  readonly findings: readonly Finding[];
  readonly pathsRead: readonly string[];
}

async function check(snapshot: Snapshot, secret: SchemaChoice['secret']): Promise<SignatureOutcome> {
  const { tree, path, workspace } = snapshot;
  const { checkSignatures, keysInFile, signatureFindings } = await signatures.load();
  const files = (await keyFiles(snapshot)).map(({ path: own, content }) =>
    isKeyName(own) && PRIVATE_KEY.test(inputOf(content).text)
      ? { path: own, keys: [], holds: 'a private key, which a link must not carry' }
      : { path: own, keys: keysInFile(own, content), holds: 'no certificate that Xylem can read' },
  );
  const unreadable = files
    .filter(({ keys }) => keys.length === 0)
    .map((file) => {
      const message = `${quoted(baseName(file.path))} was not used: it holds ${file.holds}.`;
      return findingAt(
        tree.source,
        { start: 0, end: 0 },
        { source: 'signature', rule: '', code: 'unused-certificate', severity: 'warning', message, file: file.path },
      );
    });
  return new Inputs(workspace.store).resolving(async (resolver) => {
    const report = await checkSignatures(tree, {
      keys: files.flatMap(({ keys }) => keys),
      secret: secret && Uint8Array.from(secret),
      find: (reference) => resolver.find(reference, path),
      run: (task) => snapshot.run(task),
      now: new Date(),
    });
    const pathsRead = [...resolver.pathsRead, ...files.filter(({ keys }) => keys.length > 0).map((file) => file.path)];
    return { report, findings: [...signatureFindings(tree, report), ...unreadable], pathsRead };
  });
}

/** Undefined for a document that is not signed, or not well-formed. */
export const checkedSignatures = (
  snapshot: Snapshot,
  { secret }: SchemaChoice,
): Promise<SignatureOutcome | undefined> =>
  snapshot.once('signatures', secret, async () =>
    snapshot.tree.verdict.wellFormed && isSigned(snapshot) ? check(snapshot, secret) : undefined,
  );
