/** Core validation of one signature: its references, and then its value. XML Signature 1.1, §3.2. */
import { toBase64 } from '../../workspace/base64.ts';
import type { ReferenceReport, SignatureReport, Status } from '../../xml/diagnostics/signature-report.ts';
import { quoted } from '../../xml/text/wording.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { rootOf } from '../../xml/tree/places.ts';
import { CANONICALIZATIONS, canonicalizationName, DIGESTS, shortName } from './algorithms.ts';
import type { NodeSet } from './canonical-subset.ts';
import type { FailedPart } from './causes.ts';
import { digestOf, hashOf } from './cryptography.ts';
import { type Bytes, RepeatedId, type XmlElement } from './elements.ts';
import { nodesNamedBy, transformed } from './references.ts';
import { type Checking, explained, MOST_REFERENCES, refusal } from './signed-parts.ts';
import { checkValue } from './signature-value.ts';

export interface Checked extends Omit<SignatureReport, 'notes'> {
  readonly element: XmlElement;
  /** For each reference, the nodes that it covers, or claims to. */
  readonly covered: readonly NodeSet[];
}

export const worstOf = (parts: readonly { readonly status: Status }[]): Status =>
  (['invalid', 'unchecked'] as const).find((status) => parts.some((each) => each.status === status)) ?? 'valid';

const algorithmIn = (holder: XmlElement | undefined, name: string) =>
  holder?.all(name).at(0)?.attribute('Algorithm') ?? '';

function methodName(uri: string): string {
  const how = CANONICALIZATIONS.get(uri);
  return how ? canonicalizationName(how) : shortName(uri);
}

async function checkReference(
  signature: XmlElement,
  index: number,
  checking: Checking,
): Promise<{ report: ReferenceReport; nodes?: NodeSet | undefined; hasRepeatedId?: boolean }> {
  const { tree } = signature;
  const referenceOf = (own: XmlElement) => own.one('SignedInfo').all('Reference')[index];
  const reference = referenceOf(signature);
  const [uri, digest] = [reference.attribute('URI'), algorithmIn(reference, 'DigestMethod')];
  const facts = {
    uri,
    subject: uri ? quoted(uri) : uri === '' ? 'The document' : 'A reference',
    span: tree.firstSpan(reference.node),
    transforms: reference
      .all('Transforms')
      .flatMap((list) => list.all('Transform').map((each) => methodName(each.attribute('Algorithm') ?? ''))),
    digest: DIGESTS.get(digest) ?? shortName(digest),
    expected: reference.all('DigestValue').at(0)?.text.replace(/\s/g, '') ?? '',
  };
  let nodes: NodeSet | undefined;
  let bytes: Bytes | undefined;
  try {
    const expected = toBase64(reference.one('DigestValue').bytes);
    nodes = uri === '' || uri?.startsWith('#') ? nodesNamedBy(tree, uri) : undefined;
    const element = nodes && (nodes.root === DOCUMENT ? rootOf(tree) : nodes.root);
    if (element !== undefined) facts.span = tree.firstSpan(element);
    if (nodes?.root) facts.subject = quoted(`<${tree.name(nodes.root).text}>`);
    ({ bytes, nodes } = await checking.run(transformed(signature, reference, checking.find)));
    const hash = hashOf(reference.one('DigestMethod'));
    const computed = await digestOf(hash, bytes);
    const found = { ...facts, bytes, computed };
    if (computed === expected)
      return { nodes, report: { ...found, status: 'valid', text: `${facts.subject} has the digest that was signed.` } };
    const failure: FailedPart = {
      signature,
      element,
      *bytesOf(own, vary) {
        return (yield* transformed(own, referenceOf(own), checking.find, vary)).bytes;
      },
      matches: async (tried) => (await digestOf(hash, tried)) === expected,
    };
    const { text, cause } = await explained(
      checking,
      failure,
      'Its content has changed: none of the usual causes accounts for it.',
    );
    return {
      nodes,
      report: {
        ...found,
        cause,
        status: 'invalid',
        text: `${facts.subject} does not have the digest in the signature. ${text}`,
      },
    };
  } catch (error) {
    return { nodes, report: { ...facts, bytes, ...refusal(error) }, hasRepeatedId: error instanceof RepeatedId };
  }
}

export async function checkSignature(signature: XmlElement, checking: Checking): Promise<Checked> {
  const { tree } = signature;
  const infos = signature.all('SignedInfo');
  const count = infos.length === 1 ? infos[0].all('Reference').length : 0;
  const checked = [];
  for (let index = 0; index < count && count <= MOST_REFERENCES; index++)
    checked.push(await checkReference(signature, index, checking));
  const references = checked.map(({ report }) => report);
  const { key, signer, summary, ...value } = await checkValue(signature, checking);
  const status = worstOf([...references, value]);
  const failed = checked.find(({ report }) => report.status === 'invalid');
  const span = tree.firstSpan(signature.node);
  const algorithm = shortName(algorithmIn(infos[0], 'SignatureMethod'));
  return {
    element: signature,
    covered: checked.flatMap(({ nodes }) => nodes ?? []),
    status,
    summary: failed
      ? failed.report.computed
        ? 'changed since it was signed'
        : failed.hasRepeatedId
          ? 'an id occurs twice'
          : 'a reference is malformed'
      : status === 'unchecked'
        ? 'not checked'
        : summary,
    line: tree.source.positionAt(span.start).line,
    algorithm,
    canonicalization: methodName(algorithmIn(infos[0], 'CanonicalizationMethod')),
    signer,
    certificate: key?.certificate && { ...key.certificate, file: key.file },
    needsSecret: algorithm.startsWith('hmac-'),
    signedInfo: { ...value, span },
    references,
  };
}
