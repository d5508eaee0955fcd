/** What is known of a document's signatures, as the page and `xylem verify --json` get it. */
import type { Span } from '../text/edits.ts';
import type { Fix } from './diagnostic.ts';

export type Status = 'valid' | 'invalid' | 'unchecked';

export interface CertificateFacts {
  readonly subject: string;
  readonly issuer: string;
  /** In ISO 8601. */
  readonly notBefore: string;
  readonly notAfter: string;
  /** Its SHA-256. */
  readonly fingerprint: string;
}

/** A usual mishap that accounts for a failure: with it undone, the bytes are those that were signed. */
export interface Cause {
  readonly kind: 'reindented' | 'line-ends' | 'namespace' | 'canonicalization' | 'encoding';
  /** A sentence. */
  readonly text: string;
  /** There is none where the signer has made the mistake. */
  readonly fix?: Fix | undefined;
}

/** Something that is hashed: what a reference names, or `SignedInfo`. */
export interface SignedPart {
  readonly status: Status;
  /** Sentences. */
  readonly text: string;
  readonly cause?: Cause | undefined;
  /** The start tag that a finding about it marks. */
  readonly span: Span;
  /** Unless it could not be worked out. */
  readonly bytes?: Uint8Array<ArrayBuffer> | undefined;
  readonly missingFile?: string | undefined;
}

export interface ReferenceReport extends SignedPart {
  readonly uri: string | undefined;
  /** What it names, for people. */
  readonly subject: string;
  readonly transforms: readonly string[];
  readonly digest: string;
  /** In base64. */
  readonly expected: string;
  readonly computed?: string | undefined;
}

export interface SignatureReport {
  readonly status: Status;
  /** A few words, as in "intact, by the key in the document itself". */
  readonly summary: string;
  readonly line: number;
  readonly algorithm: string;
  readonly canonicalization: string;
  /** Whose key the value has been verified with, if any. */
  readonly signer: 'document' | 'certificate' | 'secret' | undefined;
  /** That of the key that fits or, failing that, of the first that was tried. */
  readonly certificate: (CertificateFacts & { readonly file?: string | undefined }) | undefined;
  readonly needsSecret: boolean;
  readonly signedInfo: SignedPart;
  readonly references: readonly ReferenceReport[];
  /** Sentences about what is weak, out of date or not checked. */
  readonly notes: readonly string[];
}

export interface SignaturesReport {
  readonly status: Status;
  /** For the verdict. */
  readonly summary: string;
  readonly signatures: readonly SignatureReport[];
  /** What valid signatures cover, in order. */
  readonly signed: readonly Span[];
  /** The start tags of the SAML assertions, and the second SOAP bodies, that no signature covers. */
  readonly unsigned: readonly Span[];
  /** For each SAML message and assertion: what it is, and labelled lines about it. */
  readonly saml: readonly { readonly title: string; readonly lines: readonly (readonly [string, string])[] }[];
}
