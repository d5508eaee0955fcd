/** The keys that a signature brings with it. XML Signature 1.1, §4.5, and RFC 4050. */
import { hexToBytes } from '@noble/hashes/utils.js';
import { toBase64 } from '../../workspace/base64.ts';
import { DSIG } from './algorithms.ts';
import { CURVES, keyInDer, type PublicKey } from './certificates.ts';
import { elementsWithId, fromBase64, XmlElement } from './elements.ts';

const MOST_KEYS = 20;

const inside = ({ tree, node }: XmlElement, local: string) => XmlElement.below(tree, node, local).at(0);

function jwkNumber(holder: XmlElement | undefined): string {
  const bytes = fromBase64(holder?.text ?? '') ?? new Uint8Array();
  const digits = toBase64(bytes.subarray(Math.max(0, bytes.findIndex(Boolean))));
  return digits.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function curveKey(value: XmlElement): PublicKey {
  const named = inside(value, 'NamedCurve');
  const oid = (named?.attribute('URI') ?? named?.attribute('URN'))?.replace('urn:oid:', '');
  const curve = CURVES.find((each) => each.oid === oid);
  const coordinate = (axis: string) => {
    const digits = inside(value, axis)?.attribute('Value')?.trim() ?? '';
    return /^\d{1,200}$/.test(digits)
      ? BigInt(digits)
          .toString(16)
          .padStart(2 * (curve?.size ?? 0), '0')
      : '';
  };
  const point = value.local === 'ECKeyValue' ? '' : `04${coordinate('X')}${coordinate('Y')}`;
  const bytes = point ? hexToBytes(point.length % 2 ? '' : point) : fromBase64(inside(value, 'PublicKey')?.text ?? '');
  return {
    type: curve?.name ?? oid ?? 'a curve of its own',
    data: { format: 'raw', bytes: new Uint8Array(bytes ?? []) },
  };
}

function keysBelow({ tree, node }: XmlElement): PublicKey[] {
  const names = [
    'X509Certificate',
    'BinarySecurityToken',
    'DEREncodedKeyValue',
    'RSAKeyValue',
    'ECKeyValue',
    'ECDSAKeyValue',
  ];
  return XmlElement.below(tree, node, ...names)
    .slice(0, MOST_KEYS)
    .flatMap((each): PublicKey | [] => {
      if (each.local.startsWith('EC')) return curveKey(each);
      if (each.local !== 'RSAKeyValue') return keyInDer(fromBase64(each.text)) ?? [];
      const jwk = { kty: 'RSA', n: jwkNumber(inside(each, 'Modulus')), e: jwkNumber(inside(each, 'Exponent')) };
      return { type: 'RSA', data: { format: 'jwk', jwk } };
    });
}

/** Certificates come first, since they say more. A reference within the document is followed, as WS-Security has them. */
export function keysOfSignature(signature: XmlElement): PublicKey[] {
  const info = signature.optional('KeyInfo', DSIG);
  if (!info) return [];
  const { tree } = info;
  const referred = XmlElement.below(tree, info.node, 'KeyInfoReference', 'RetrievalMethod', 'Reference')
    .slice(0, MOST_KEYS)
    .flatMap((each) => elementsWithId(tree, /^#(.+)/.exec(each.attribute('URI') ?? '')?.[1] ?? '').slice(0, 1))
    .map((row) => new XmlElement(tree, row));
  return [info, ...referred].flatMap(keysBelow).toSorted((a, b) => Number(!a.certificate) - Number(!b.certificate));
}
