import { parseArgs } from 'node:util';
import { signatures } from '../validation/registry.ts';
import { checkSignatures, keysInFile, signatureFindings } from '../validation/signature/validator.ts';
import type { SignatureReport, SignaturesReport, SignedPart } from '../xml/diagnostics/signature-report.ts';
import { parse, treeOf } from '../xml/document.ts';
import { complete } from '../xml/tree/tree.ts';
import { readNamedFile, displayName, readWhole, reportUnreadable } from './files.ts';
import { inputsFor } from './inputs.ts';
import { withFileCount } from './progress.ts';
import { PATH_FLAGS } from './reading-flags.ts';
import { describeFinding, describeAll, errorsOf } from './report.ts';
import { filesBeside } from './signatures.ts';
import { harmless, print, tell, UsageError } from './terminal.ts';

function keysIn(file: string) {
  const keys = keysInFile(file, readNamedFile(file));
  if (keys.length === 0)
    throw new UsageError(`${file} holds no certificate. --cert takes PEM, DER, base64 or SAML metadata.`);
  return keys;
}

function linesOf({
  line,
  status,
  summary,
  algorithm,
  canonicalization,
  certificate,
  references,
}: SignatureReport): string[] {
  const { subject, issuer, notBefore, notAfter, fingerprint } = certificate ?? {};
  return [
    `Signature on line ${line}: ${status === 'invalid' ? `invalid (${summary})` : summary}`,
    `  method: ${algorithm}, ${canonicalization}`,
    ...references.flatMap((each) => [
      `  reference: ${each.subject}, ${each.digest}`,
      `    expected: ${each.expected}`,
      `    computed: ${each.computed ?? 'nothing'}`,
    ]),
    ...(certificate
      ? [
          `  certificate: ${subject}`,
          `    issuer: ${issuer}`,
          `    dates: ${notBefore} to ${notAfter}`,
          `    SHA-256: ${fingerprint}`,
          '    No chain of trust was checked.',
        ]
      : []),
  ];
}

const details = (report: SignaturesReport) => [
  ...report.signatures.flatMap(linesOf),
  ...report.saml.flatMap(({ title, lines }) => [
    title,
    ...lines.map(([label, text]) => `  ${label.toLowerCase()}: ${text}`),
  ]),
];

const withBase64 = ({ bytes, ...part }: SignedPart) => ({
  ...part,
  bytes: bytes && Buffer.from(bytes).toString('base64'),
});

const asJson = ({ signatures: all, ...rest }: SignaturesReport) => ({
  ...rest,
  signatures: all.map((each) => ({
    ...each,
    signedInfo: withBase64(each.signedInfo),
    references: each.references.map(withBase64),
  })),
});

export async function verify(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...PATH_FLAGS,
      cert: { type: 'string', multiple: true },
      'hmac-key': { type: 'string' },
      json: { type: 'boolean' },
    },
  });
  if (files.length === 0) throw new UsageError('xylem verify needs a file, or - for standard input.');
  if (values.xinclude || values['no-namespaces'])
    throw new UsageError('A signature is about the document as it is written, with its namespaces.');
  const keys = (values.cert ?? []).flatMap(keysIn);
  const secret = values['hmac-key'] === undefined ? undefined : new Uint8Array(readNamedFile(values['hmac-key']));
  const results: object[] = [];
  const { documents } = await inputsFor(files, values);
  // Status 0 says that a signature was found valid, so it cannot be that of a run which has checked nothing.
  let status = Number(documents.length === 0);
  for (const input of withFileCount(documents)) {
    const file = input.name;
    try {
      const document = await input.read(async (chunks, options) => parse(await readWhole(file, chunks), options));
      const tree = treeOf(document);
      const isSigned = document.wellFormed && signatures.appliesTo(tree);
      const report = isSigned
        ? await checkSignatures(tree, {
            keys,
            secret,
            find: filesBeside(input, values.root),
            run: complete,
            now: new Date(),
          })
        : undefined;
      const summary =
        report?.summary ??
        (document.wellFormed
          ? 'There is no signature'
          : 'Not checked, since the document is not well-formed. If it is encoded, pipe it through xylem unwrap');
      if (secret && report?.signatures.every(({ needsSecret }) => !needsSecret))
        tell(`${displayName(file)}: warning: The secret was not used, since no signature is an HMAC.`);
      status = Math.max(status, Number(report?.status !== 'valid'));
      if (values.json) {
        results.push({ file, summary, signatures: [], ...(report && asJson(report)) });
        continue;
      }
      const findings = report
        ? signatureFindings(tree, report)
            .map((each) =>
              describeFinding(file, {
                ...each,
                fixes: each.fixes.map((fix) => ({ ...fix, title: `${fix.title}, in the page` })),
              }),
            )
            .join('')
        : describeAll(file, errorsOf(document), document.source);
      const lines = [...(report ? details(report) : []), `${displayName(file)}: ${summary}`];
      await print(findings + lines.map((line) => `${harmless(line)}\n`).join(''));
    } catch (error) {
      status = Math.max(status, reportUnreadable(error));
      results.push({ file, signatures: [], unreadable: (error as Error).message });
    }
  }
  if (values.json) await print(`${JSON.stringify(results, undefined, 2)}\n`);
  return status;
}
