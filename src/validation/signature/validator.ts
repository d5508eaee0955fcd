/** Checks a document's signatures, and says exactly what is known of them. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { type Edit, inOrder } from '../../xml/text/edits.ts';
import { type Fix, guessed } from '../../xml/diagnostics/diagnostic.ts';
import { type Finding, findingAt } from '../../xml/diagnostics/finding.ts';
import type { SignaturesReport, SignedPart } from '../../xml/diagnostics/signature-report.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { CauseFinder } from './causes.ts';
import { type Checked, checkSignature, worstOf } from './checking.ts';
import { coveredSpans, coversWhole, rivalBodies } from './coverage.ts';
import { signaturesIn, XmlElement } from './elements.ts';
import { assertionsIn, samlIn } from './saml.ts';
import type { Checking } from './signed-parts.ts';

export { keysInFile } from './certificates.ts';

export interface SignatureRequest extends Omit<Checking, 'causes'> {
  readonly now: Date;
}

const MOST_SIGNATURES = 100;

async function checkAll(tree: Tree, checking: Checking): Promise<Checked[]> {
  const all: Checked[] = [];
  for (const each of signaturesIn(tree).slice(0, MOST_SIGNATURES)) all.push(await checkSignature(each, checking));
  return all;
}

function notesOn({ algorithm, references, certificate, element }: Checked, now: Date): string[] {
  const usesSha1 = /sha1\b/.test(algorithm) || references.some(({ digest }) => digest === 'SHA-1');
  const hasManifest = XmlElement.below(element.tree, element.node, 'Manifest').length > 0;
  return [
    usesSha1 && 'The signature uses SHA-1, which is no longer safe, and which many receivers refuse.',
    certificate &&
      new Date(certificate.notAfter) < now &&
      `The certificate expired on ${certificate.notAfter.slice(0, 10)}.`,
    certificate &&
      new Date(certificate.notBefore) > now &&
      `The certificate is not valid before ${certificate.notBefore.slice(0, 10)}.`,
    hasManifest && 'The references in its `<Manifest>` were not checked.',
  ].filter((note) => typeof note === 'string');
}

function summaryOf(checked: readonly Checked[], count: number, unsigned: readonly XmlElement[]): string {
  const kinds = new Map<string, number>();
  for (const { status, summary } of checked) {
    const words = status === 'invalid' ? `invalid (${summary})` : summary;
    kinds.set(words, (kinds.get(words) ?? 0) + 1);
  }
  if (count > checked.length) kinds.set('past the limit, and not checked', count - checked.length);
  const parts = Array.from(kinds, ([words, times]) => (kinds.size > 1 ? `${times} ${words}` : words));
  const lead = count === 1 ? 'Signature' : `${count} signatures`;
  const assertions = unsigned.filter(({ local }) => local === 'Assertion').length;
  // What is unsigned comes first, since a narrow screen cuts off the end.
  return [
    ...(assertions < unsigned.length ? ['The SOAP body is unsigned'] : []),
    ...(assertions > 0 ? [`${assertions === 1 ? 'An assertion is' : `${assertions} assertions are`} unsigned`] : []),
    `${lead}: ${parts.join('; ')}`,
  ].join('. ');
}

export async function checkSignatures(tree: Tree, request: SignatureRequest): Promise<SignaturesReport> {
  const { now, run } = request;
  const [checked, count] = [
    await checkAll(tree, { ...request, causes: new CauseFinder(run) }),
    signaturesIn(tree).length,
  ];
  const coverersOf = ({ node }: XmlElement) =>
    checked.filter(({ covered }) => covered.some((set) => coversWhole(set, node)));
  const standingOf = (assertion: XmlElement) => {
    const coverers = coverersOf(assertion);
    const valid = coverers.find(({ status }) => status === 'valid');
    if (valid) return valid.summary;
    const statuses = coverers.map(({ status }) => status);
    return statuses.includes('invalid')
      ? 'its signature is invalid'
      : statuses.length > 0
        ? 'its signature was not checked'
        : 'unsigned';
  };
  const unsigned = [
    ...assertionsIn(tree),
    ...rivalBodies(
      tree,
      checked.flatMap(({ covered }) => covered),
    ),
  ].filter((each) => coverersOf(each).length === 0);
  return {
    status: worstOf([
      ...checked,
      { status: unsigned.length > 0 ? 'invalid' : count > checked.length ? 'unchecked' : 'valid' },
    ]),
    summary: summaryOf(checked, count, unsigned),
    signatures: checked.map((each) => {
      const { element: _element, covered: _covered, ...report } = each;
      return { ...report, notes: notesOn(each, now) };
    }),
    signed: coveredSpans(
      tree,
      checked.flatMap(({ status, covered }) => (status === 'valid' ? covered : [])),
    ),
    unsigned: unsigned.map(({ node }) => tree.firstSpan(node)),
    saml: samlIn(tree, now, standingOf),
  };
}

/** A formatter spoils a reference and its `SignedInfo` at once, so one fix mends all that it can of one signature. */
function mendingOf(part: SignedPart, all: readonly SignedPart[]): Fix[] {
  const own = part.cause?.fix;
  if (!own) return [];
  const overlaps = (edits: readonly Edit[]) =>
    inOrder(edits).some(
      (each, index, sorted) =>
        index > 0 && each.start < sorted[index - 1].end + Number(each.start === sorted[index - 1].start),
    );
  const others = all.flatMap(({ cause }) =>
    cause?.kind === part.cause!.kind && cause.fix && cause.fix !== own ? cause.fix : [],
  );
  const edits = others.reduce(
    (kept, next) => (overlaps([...kept, ...next.edits]) ? kept : [...kept, ...next.edits]),
    own.edits,
  );
  return guessed([{ title: own.title, edits }], !!own.guess);
}

export function signatureFindings({ source }: Tree, { signatures, unsigned }: SignaturesReport): Finding[] {
  const finding = (
    span: SignedPart['span'],
    code: string,
    severity: Finding['severity'],
    message: string,
    missingFile?: string,
  ) => findingAt(source, span, { source: 'signature', rule: 'XML Signature', code, severity, message, missingFile });
  const ofSignatures = signatures.flatMap(({ references, signedInfo, notes }) => {
    const parts = [...references, signedInfo].filter(({ status }) => status !== 'valid');
    return [
      ...parts.map((part) =>
        part.status === 'invalid'
          ? { ...finding(part.span, 'invalid-signature', 'error', part.text), fixes: mendingOf(part, parts) }
          : finding(
              part.span,
              'unchecked-signature',
              'warning',
              `The signature was not checked. ${part.text}`,
              part.missingFile,
            ),
      ),
      ...notes.map((note) => finding(signedInfo.span, 'signature-note', 'warning', note)),
    ];
  });
  const message = 'This element is unsigned: no signature covers all of it. Anyone could have written it.';
  return [...unsigned.map((span) => finding(span, 'unsigned-element', 'error', message)), ...ofSignatures];
}

/** Whether a change would give other bytes to a signature that is not known to be broken already. No key is needed to tell. */
export async function breaksSignature(
  before: Tree,
  after: Tree,
  { find, run }: Pick<Checking, 'find' | 'run'>,
): Promise<boolean> {
  const [old, changed] = await Promise.all(
    [before, after].map((tree) => checkAll(tree, { keys: [], secret: undefined, find, run, causes: undefined })),
  );
  const bytesOf = ({ references, signedInfo }: Checked) =>
    [...references, signedInfo].map(({ bytes }) => bytes && bytesToHex(sha256(bytes)));
  // Where the bytes are not known, as with a transform that Xylem lacks, any change may be to them.
  const stays = (each: Checked) =>
    !bytesOf(each).includes(undefined) && changed.some((other) => bytesOf(other).join() === bytesOf(each).join());
  return before.source.text !== after.source.text && old.some((each) => each.status !== 'invalid' && !stays(each));
}
