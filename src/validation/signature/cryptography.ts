/** Digests and signature values, by WebCrypto. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { toBase64 } from '../../workspace/base64.ts';
import { quoted } from '../../xml/text/wording.ts';
import { DIGESTS, type Hash, HASH_BITS, MORE_2007, SIGNATURE_METHODS, type SignatureMethod } from './algorithms.ts';
import { CURVES, type PublicKey } from './certificates.ts';
import { type Bytes, fromBase64, Malformed, Uncheckable, type XmlElement } from './elements.ts';
import { lacking } from './references.ts';

function subtle(): SubtleCrypto {
  if (crypto.subtle) return crypto.subtle;
  throw new Uncheckable('The browser offers its cryptography only to a page on HTTPS or on localhost.');
}

export const digestOf = async (hash: Hash, bytes: Bytes): Promise<string> =>
  toBase64(new Uint8Array(await subtle().digest(hash, bytes)));

export function hashOf(method: XmlElement): Hash {
  const hash = DIGESTS.get(method.algorithm);
  if (hash) return hash;
  throw lacking('digest', method.algorithm);
}

/** RFC 9231, §2.3.9 */
function withPssParameters(method: XmlElement): SignatureMethod {
  const given = method.optional('RSAPSSParams', MORE_2007);
  const hashIn = (holder: XmlElement | undefined) => {
    const digest = holder?.optional('DigestMethod');
    return digest && hashOf(digest);
  };
  const [mask, salt, trailer] = ['MaskGenerationFunction', 'SaltLength', 'TrailerField'].map((name) =>
    given?.optional(name, MORE_2007),
  );
  const hash = hashIn(given) ?? 'SHA-256';
  const isUsualMask =
    (mask?.attribute('Algorithm') ?? `${MORE_2007}MGF1`) === `${MORE_2007}MGF1` && (hashIn(mask) ?? hash) === hash;
  if (!isUsualMask || Number(trailer?.text ?? 1) !== 1)
    throw new Uncheckable('Xylem has RSA-PSS only with MGF1 of the same digest, and the usual trailer.');
  return { family: 'RSA-PSS', hash, length: salt && Number(salt.text) };
}

export function signatureMethodOf(element: XmlElement): SignatureMethod {
  const method =
    element.algorithm === `${MORE_2007}rsa-pss` ? withPssParameters(element) : SIGNATURE_METHODS.get(element.algorithm);
  if (!method) throw lacking('algorithm', element.algorithm);
  const cut = method.family === 'HMAC' ? element.optional('HMACOutputLength') : undefined;
  if (!cut) return method;
  const [length, whole] = [Number(cut.text), HASH_BITS[method.hash]];
  // §6.3.1: a shorter one could be guessed.
  if (length >= Math.max(80, whole / 2) && length <= whole && length % 8 === 0) return { ...method, length };
  throw new Malformed(
    `An HMAC cut to ${quoted(cut.text.trim())} bits is not allowed. It must be whole bytes, and from ${whole / 2} to ${whole} bits.`,
  );
}

export async function isHmacOf(
  { hash, length }: SignatureMethod,
  secret: Bytes,
  value: Bytes,
  bytes: Bytes,
): Promise<boolean> {
  const key = await subtle().importKey('raw', secret, { name: 'HMAC', hash }, false, ['sign']);
  const whole = new Uint8Array(await subtle().sign('HMAC', key, bytes));
  return toBase64(whole.subarray(0, (length ?? HASH_BITS[hash]) / 8)) === toBase64(value);
}

const NAMES = { RSA: 'RSASSA-PKCS1-v1_5', 'RSA-PSS': 'RSA-PSS', ECDSA: 'ECDSA', HMAC: 'HMAC' };

/** Undefined for a key of the other family. */
async function imported({ family, hash }: SignatureMethod, { type, data }: PublicKey): Promise<CryptoKey | undefined> {
  if (type !== 'RSA' && CURVES.every(({ name }) => name !== type))
    throw new Uncheckable(`Xylem does not have keys of the type ${quoted(type)}.`);
  if ((type === 'RSA') !== family.startsWith('RSA')) return undefined;
  const [api, algorithm] = [subtle(), { name: NAMES[family], hash, namedCurve: type }];
  const key =
    data.format === 'jwk'
      ? api.importKey('jwk', data.jwk, algorithm, true, ['verify'])
      : api.importKey(data.format, data.bytes, algorithm, true, ['verify']);
  return key.catch(() => Promise.reject(new Uncheckable('The key cannot be read.')));
}

export async function isSignedBy(
  method: SignatureMethod,
  key: PublicKey,
  value: Bytes,
  bytes: Bytes,
): Promise<boolean> {
  const { family, hash, length = HASH_BITS[hash] / 8 } = method;
  const own = await imported(method, key);
  // A value or a salt that is too long for the key is no signature of it.
  return (
    !!own &&
    subtle()
      .verify({ name: NAMES[family], hash, saltLength: length }, own, value, bytes)
      .catch(() => false)
  );
}

const numberOf = (bytes: Uint8Array | undefined) => BigInt(`0x0${bytesToHex(bytes ?? new Uint8Array())}`);

/**
 * Whether a value was made with this key at all, whatever it signs. With the right key, plain RSA opens to a known
 * padding. Undefined for the other families, where that cannot be told.
 */
export async function isMadeWith(method: SignatureMethod, key: PublicKey, value: Bytes): Promise<boolean | undefined> {
  const own = await imported(method, key);
  if (!own) return false;
  if (method.family !== 'RSA') return undefined;
  const { n, e } = await subtle().exportKey('jwk', own);
  const [modulus, exponent] = [n!, e!].map((each) =>
    numberOf(fromBase64(each.replaceAll('-', '+').replaceAll('_', '/'))),
  );
  let opened = 1n;
  for (const bit of exponent.toString(2)) opened = (opened * opened * (bit === '1' ? numberOf(value) : 1n)) % modulus;
  return /^1(ff){8,}00/.test(opened.toString(16));
}
