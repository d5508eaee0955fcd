/** Public keys, and the certificates that they come in. */
import { AsnConvert } from '@peculiar/asn1-schema';
import { Certificate, type Name, SubjectPublicKeyInfo } from '@peculiar/asn1-x509';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { TextOrBytes } from '../../workspace/resolver.ts';
import { encode } from '../../xml/text/encode.ts';
import { inputOf } from '../../xml/tree/input.ts';
import { buildTree, complete } from '../../xml/tree/tree.ts';
import { DSIG } from './algorithms.ts';
import { type Bytes, fromBase64, XmlElement } from './elements.ts';
import type { CertificateFacts } from '../../xml/diagnostics/signature-report.ts';

export interface PublicKey {
  /** `RSA`, a curve's name, or what else it is. */
  readonly type: string;
  readonly data:
    { readonly format: 'spki' | 'raw'; readonly bytes: Bytes } | { readonly format: 'jwk'; readonly jwk: JsonWebKey };
  readonly certificate?: CertificateFacts;
  /** The file that the user gave it in. */
  readonly file?: string;
}

/** By the DER of each one's identifier, and by that in dots. */
export const CURVES = [
  { name: 'P-256', size: 32, der: '06082a8648ce3d030107', oid: '1.2.840.10045.3.1.7' },
  { name: 'P-384', size: 48, der: '06052b81040022', oid: '1.3.132.0.34' },
  { name: 'P-521', size: 66, der: '06052b81040023', oid: '1.3.132.0.35' },
];

const RSA_OID = '1.2.840.113549.1.1.1';
const NAME_PARTS: Readonly<Partial<Record<string, string>>> = {
  '2.5.4.3': 'CN',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.10': 'O',
  '2.5.4.11': 'OU',
  '0.9.2342.19200300.100.1.25': 'DC',
  '1.2.840.113549.1.9.1': 'emailAddress',
};

const nameText = (name: Name) =>
  Array.from(name, (parts) =>
    Array.from(parts, ({ type, value }) => `${NAME_PARTS[type] ?? type}=${value.toString()}`).join('+'),
  ).join(', ');

function keyOf(info: SubjectPublicKeyInfo): PublicKey {
  const { algorithm, parameters } = info.algorithm;
  const curve = CURVES.find(({ der }) => parameters && der === bytesToHex(new Uint8Array(parameters)));
  return {
    type: algorithm === RSA_OID ? 'RSA' : (curve?.name ?? algorithm),
    data: { format: 'spki', bytes: new Uint8Array(AsnConvert.serialize(info)) },
  };
}

/** A certificate or a bare key. Undefined if it is neither. */
export function keyInDer(bytes: Bytes | undefined): PublicKey | undefined {
  const parsed = <Type>(type: new () => Type) => {
    try {
      return bytes && AsnConvert.parse(bytes, type);
    } catch {
      return undefined;
    }
  };
  const content = parsed(Certificate)?.tbsCertificate;
  if (!content) {
    const info = parsed(SubjectPublicKeyInfo);
    return info && keyOf(info);
  }
  const certificate = {
    subject: nameText(content.subject),
    issuer: nameText(content.issuer),
    notBefore: content.validity.notBefore.getTime().toISOString(),
    notAfter: content.validity.notAfter.getTime().toISOString(),
    fingerprint: bytesToHex(sha256(bytes!))
      .toUpperCase()
      .replace(/..(?!$)/g, '$&:'),
  };
  return { ...keyOf(content.subjectPublicKeyInfo), certificate };
}

/** Those of SAML metadata that are not for encryption alone. The certificate of the metadata's own signature is none of them. */
function certificatesInMetadata(text: string): string[] {
  const tree = complete(buildTree({ text }, {}));
  return XmlElement.below(tree, 0, 'KeyDescriptor')
    .filter((each) => each.attribute('use') !== 'encryption')
    .flatMap(({ node }) => XmlElement.below(tree, node, 'X509Certificate').filter(({ uri }) => uri === DSIG))
    .map((each) => each.text);
}

/** A file of PEM, DER, bare base64 or SAML metadata. */
export function keysInFile(file: string, content: TextOrBytes): PublicKey[] {
  const der = keyInDer(new Uint8Array(typeof content === 'string' ? encode(content, 'utf-8') : content));
  if (der) return [{ ...der, file }];
  const text = inputOf(content).text.replace(/^\ufeff/, '');
  const blocks = Array.from(text.matchAll(/-----BEGIN (?:CERTIFICATE|PUBLIC KEY)-----([^-]*)/g), ([, body]) => body);
  const bodies = /^\s*</.test(text) ? certificatesInMetadata(text) : blocks.length > 0 ? blocks : [text];
  return bodies.flatMap((body) => keyInDer(fromBase64(body)) ?? []).map((key) => ({ ...key, file }));
}
