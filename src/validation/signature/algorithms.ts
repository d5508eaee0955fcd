/** The algorithms that Xylem checks, by their identifiers (XML Signature 1.1, §6, and RFC 9231). */
import type { Canonicalization } from './canonical-subset.ts';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const MORE_2007 = 'http://www.w3.org/2007/05/xmldsig-more#';
export const SOAP_NAMESPACES = ['http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope'];

export type Hash = 'SHA-1' | 'SHA-256' | 'SHA-384' | 'SHA-512';

export const HASH_BITS: Readonly<Record<Hash, number>> = {
  'SHA-1': 160,
  'SHA-256': 256,
  'SHA-384': 384,
  'SHA-512': 512,
};

export const DIGESTS: ReadonlyMap<string, Hash> = new Map([
  [`${DSIG}sha1`, 'SHA-1'],
  ['http://www.w3.org/2001/04/xmlenc#sha256', 'SHA-256'],
  [`${MORE}sha384`, 'SHA-384'],
  ['http://www.w3.org/2001/04/xmlenc#sha512', 'SHA-512'],
]);

export interface SignatureMethod {
  readonly family: 'RSA' | 'RSA-PSS' | 'ECDSA' | 'HMAC';
  readonly hash: Hash;
  /** For RSA-PSS in bytes, and for HMAC in bits, where it is not the hash's own. */
  readonly length?: number | undefined;
}

export const SIGNATURE_METHODS: ReadonlyMap<string, SignatureMethod> = new Map(
  [...DIGESTS.values()].flatMap((hash): [string, SignatureMethod][] => {
    const [name, home] = [hash.replace('SHA-', 'sha'), hash === 'SHA-1' ? DSIG : MORE];
    return [
      [`${home}rsa-${name}`, { family: 'RSA', hash }],
      [`${home}hmac-${name}`, { family: 'HMAC', hash }],
      [`${MORE}ecdsa-${name}`, { family: 'ECDSA', hash }],
      [`${MORE_2007}${name}-rsa-MGF1`, { family: 'RSA-PSS', hash }],
    ];
  }),
);

export const CANONICALIZATIONS: ReadonlyMap<string, Canonicalization> = new Map(
  (
    [
      ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315', '1.0'],
      ['http://www.w3.org/2006/12/xml-c14n11', '1.1'],
      [EXCLUSIVE, 'exclusive'],
    ] as const
  ).flatMap(([uri, method]): [string, Canonicalization][] => [
    [uri, { method, comments: false }],
    [`${uri.replace(/#?$/, '#')}WithComments`, { method, comments: true }],
  ]),
);

/** An identifier, as far as it tells one algorithm from another. */
export const shortName = (uri: string): string => /[^/#]+#?$/.exec(uri)?.[0].replace(/#$/, '') ?? uri;

export function canonicalizationName({ method, comments }: Canonicalization): string {
  return (
    (method === 'exclusive' ? 'Exclusive Canonical XML' : `Canonical XML ${method}`) +
    (comments ? ' with comments' : '')
  );
}
