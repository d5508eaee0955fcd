/** Signs with Node's own cryptography and libxml2's canonicaliser, so that no code of ours checks itself. */
import { constants, createHash, createHmac, generateKeyPairSync, sign } from 'node:crypto';
import { XmlC14NMode, XmlDocument } from 'libxml2-wasm';
import { checkSignatures } from '../validation/signature/validator.ts';
import { parse, treeOf } from '../xml/document.ts';
import { complete } from '../xml/tree/tree.ts';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const PSS = 'http://www.w3.org/2007/05/xmldsig-more#';

export const newKeys = () => generateKeyPairSync('rsa', { modulusLength: 2048 });
export const KEYS = newKeys();

const METHODS = {
  rsa: [`${MORE}rsa-sha256`, (bytes) => sign('sha256', bytes, KEYS.privateKey)],
  pss: [
    `${PSS}sha256-rsa-MGF1`,
    (bytes) =>
      sign('sha256', bytes, { key: KEYS.privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 }),
  ],
  'pss with parameters': [
    `${PSS}rsa-pss`,
    (bytes) =>
      sign('sha256', bytes, { key: KEYS.privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 20 }),
    `<RSAPSSParams xmlns="${PSS}"><SaltLength>20</SaltLength></RSAPSSParams>`,
  ],
  hmac: [`${MORE}hmac-sha256`, (bytes) => createHmac('sha256', 'secret').update(bytes).digest()],
};

export function canonical(text, method = EXCLUSIVE) {
  const document = XmlDocument.fromString(text);
  try {
    const mode = method === EXCLUSIVE ? XmlC14NMode.XML_C14N_EXCLUSIVE_1_0 : XmlC14NMode.XML_C14N_1_0;
    return document.canonicalizeToString({ mode, withComments: false });
  } finally {
    document.dispose();
  }
}

/** An enveloped signature goes before the last end tag. `hashed` is what the signer takes for the canonical form. */
export function signed(
  text,
  {
    uri = '',
    method = 'rsa',
    c14n = EXCLUSIVE,
    hashed = canonical(text, c14n),
    transforms = [`${DSIG}enveloped-signature`, c14n],
  } = {},
) {
  const [algorithm, valueOf, parameters = ''] = METHODS[method];
  const info = [
    `<SignedInfo xmlns="${DSIG}"><CanonicalizationMethod Algorithm="${EXCLUSIVE}"/><SignatureMethod Algorithm="${algorithm}">${parameters}</SignatureMethod>`,
    `<Reference URI="${uri}"><Transforms>${transforms.map((each) => `<Transform Algorithm="${each}"/>`).join('')}</Transforms>`,
    '<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>',
    `<DigestValue>${createHash('sha256').update(hashed).digest('base64')}</DigestValue></Reference></SignedInfo>`,
  ].join('');
  const key = KEYS.publicKey.export({ type: 'spki', format: 'der' }).toString('base64');
  const signature = [
    `<Signature xmlns="${DSIG}">${info}<SignatureValue>${valueOf(Buffer.from(canonical(info))).toString('base64')}</SignatureValue>`,
    `<KeyInfo><DEREncodedKeyValue xmlns="http://www.w3.org/2009/xmldsig11#">${key}</DEREncodedKeyValue></KeyInfo></Signature>`,
  ].join('');
  const at = text.lastIndexOf('</');
  return text.slice(0, at) + signature + text.slice(at);
}

export const checkedText = (input, request = {}) =>
  checkSignatures(treeOf(parse(input)), {
    keys: [],
    secret: undefined,
    find: (wanted) => ({ problem: 'missing', reason: 'there is no such file', wanted }),
    run: complete,
    now: new Date('2026-03-02T09:01:00Z'),
    ...request,
  });
