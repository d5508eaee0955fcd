/** Whether a signature's value was made from its `SignedInfo`, and with whose key. */
import { fileNameIn } from '../../workspace/paths.ts';
import type { SignatureReport, SignedPart } from '../../xml/diagnostics/signature-report.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import type { Task } from '../../xml/tree/tree.ts';
import type { SignatureMethod } from './algorithms.ts';
import type { FailedPart } from './causes.ts';
import type { PublicKey } from './certificates.ts';
import { isHmacOf, isMadeWith, isSignedBy, signatureMethodOf } from './cryptography.ts';
import { type Bytes, Malformed, Uncheckable, type XmlElement } from './elements.ts';
import { keysOfSignature } from './key-info.ts';
import { canonicalBytes, canonicalizationOf, lacking, type Variation } from './references.ts';
import { type Checking, explained, MOST_REFERENCES, refusal } from './signed-parts.ts';

function* signedInfoBytes(signature: XmlElement, vary: Variation = (how) => how): Task<Bytes> {
  const info = signature.one('SignedInfo');
  const method = info.one('CanonicalizationMethod');
  const how = canonicalizationOf(method);
  if (!how) throw lacking('canonicalisation', method.algorithm);
  return yield* canonicalBytes({ tree: info.tree, root: info.node, has: () => true }, vary(how));
}

/** The first key that passes. One that cannot be used matters only if none does. */
async function firstKey(
  keys: readonly PublicKey[],
  test: (key: PublicKey) => Promise<boolean | undefined>,
): Promise<PublicKey | undefined> {
  const results = await Promise.allSettled(keys.map(test));
  const found = keys[results.findIndex((each) => each.status === 'fulfilled' && each.value)] as PublicKey | undefined;
  const failure = found ? undefined : results.find((each) => each.status === 'rejected');
  if (failure) throw failure.reason;
  return found;
}

type ValueOutcome = Pick<SignedPart, 'status' | 'text' | 'cause'> &
  Pick<SignatureReport, 'summary'> &
  Partial<Pick<SignatureReport, 'signer'>> & { key?: PublicKey | undefined };

const givenName = (keys: readonly PublicKey[]) =>
  `the ${keys[0].certificate ? 'certificate' : 'key'} that you gave (${listed([...new Set(keys.map(({ file }) => fileNameIn(file!)))])})`;

async function checkByKey(
  failure: Omit<FailedPart, 'matches'>,
  method: SignatureMethod,
  value: Bytes,
  bytes: Bytes,
  checking: Checking,
): Promise<ValueOutcome> {
  const own = keysOfSignature(failure.signature);
  const isGiven = checking.keys.length > 0;
  const keys = isGiven ? checking.keys : own;
  if (keys.length === 0) throw new Uncheckable("The document holds no key. Add the signer's certificate.");
  const signerOf = (among: readonly PublicKey[], tried: Bytes) =>
    firstKey(among, (key) => isSignedBy(method, key, value, tried));
  const key = await signerOf(keys, bytes);
  if (key && isGiven)
    return {
      status: 'valid',
      key,
      signer: 'certificate',
      summary: `signed by ${givenName([key])}`,
      text: `The value was made with ${givenName([key])}.`,
    };
  if (key) {
    const text =
      "The value was made with the key in the document itself. Anyone could have put that there, so add the signer's certificate to learn who signed.";
    return { status: 'valid', key, signer: 'document', summary: 'intact, by the key in the document itself', text };
  }
  const whose = isGiven ? givenName(keys) : 'the key in the document';
  const wrongKey = (text: string) =>
    ({ status: 'invalid', key: keys[0], summary: `not signed by ${whose}`, text }) as const;
  const other = isGiven ? await signerOf(own, bytes).catch(() => undefined) : undefined;
  if (other)
    return wrongKey(
      `The value was made with the key in the document${other.certificate ? ` (${quoted(other.certificate.subject)})` : ''}, and not with ${whose}.`,
    );
  const made = await Promise.all(keys.map((each) => isMadeWith(method, each, value)));
  if (made.every((each) => each === false))
    return wrongKey(`The value was not made with ${whose}: the key is wrong, or the value is damaged.`);
  const isRightKey = made.includes(true);
  const matches = async (tried: Bytes) => !!(await signerOf(keys, tried));
  const { text, cause } = await explained(
    checking,
    { ...failure, matches },
    isRightKey ? 'None of the usual causes accounts for it.' : '',
  );
  const lead =
    isRightKey || cause
      ? 'The key fits, but `<SignedInfo>` is not as it was signed.'
      : `Either ${whose} is wrong, or \`<SignedInfo>\` has changed.`;
  const summary = isRightKey || cause ? 'changed since it was signed' : `does not match ${whose}`;
  return {
    status: 'invalid',
    key: keys[Math.max(0, made.indexOf(true))],
    summary,
    cause,
    text: `${lead} ${text}`.trim(),
  };
}

async function checkBySecret(
  failure: Omit<FailedPart, 'matches'>,
  method: SignatureMethod,
  value: Bytes,
  bytes: Bytes,
  checking: Checking,
): Promise<ValueOutcome> {
  const { secret } = checking;
  if (!secret?.length) throw new Uncheckable('It was made with a shared secret, which you have not given.');
  const matches = (tried: Bytes) => isHmacOf(method, secret, value, tried);
  if (await matches(bytes))
    return {
      status: 'valid',
      signer: 'secret',
      summary: 'made with the secret that you gave',
      text: 'The value was made with the secret that you gave.',
    };
  const { text, cause } = await explained(checking, { ...failure, matches }, '');
  if (cause)
    return {
      status: 'invalid',
      summary: 'changed since it was signed',
      cause,
      text: `The secret is right, but \`<SignedInfo>\` is not as it was signed. ${text}`,
    };
  const isEnded = /[\r\n]$/.test(String.fromCharCode(secret.at(-1)!));
  const hint = isEnded ? ' The secret ends in a line break, which counts.' : '';
  return {
    status: 'invalid',
    summary: 'does not match the secret that you gave',
    text: `Either the secret is wrong, or \`<SignedInfo>\` has changed.${hint}`,
  };
}

export async function checkValue(
  signature: XmlElement,
  checking: Checking,
): Promise<ValueOutcome & Pick<SignedPart, 'bytes'>> {
  let bytes: Bytes | undefined;
  try {
    const [info, value] = [signature.one('SignedInfo'), signature.one('SignatureValue').bytes];
    const count = info.all('Reference').length;
    if (count === 0) throw new Malformed('`<SignedInfo>` has no reference, so nothing is signed.');
    if (count > MOST_REFERENCES) throw new Uncheckable('It has more than 1,000 references.');
    bytes = await checking.run(signedInfoBytes(signature));
    const method = signatureMethodOf(info.one('SignatureMethod'));
    const failure = { signature, element: info.node, bytesOf: signedInfoBytes };
    return {
      ...(await (method.family === 'HMAC' ? checkBySecret : checkByKey)(failure, method, value, bytes, checking)),
      bytes,
    };
  } catch (error) {
    const refused = refusal(error);
    return { ...refused, bytes, summary: refused.status === 'invalid' ? 'malformed' : 'not checked' };
  }
}
