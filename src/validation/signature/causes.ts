/** Why a part no longer matches: each usual mishap is undone in turn, until one makes it match. */
import type { Cause } from '../../xml/diagnostics/signature-report.ts';
import { applyEdits } from '../../xml/text/edits.ts';
import { buildTree, type Task } from '../../xml/tree/tree.ts';
import type { Canonicalization } from './canonical-subset.ts';
import { type Bytes, Malformed, signaturesIn, Uncheckable, type XmlElement } from './elements.ts';
import { mishapsOf } from './mishaps.ts';
import type { Variation } from './references.ts';

export type RunTask = <Result>(task: Task<Result>) => Result | Promise<Result>;

/** A reference or a `SignedInfo` that has failed. */
export interface FailedPart {
  readonly signature: XmlElement;
  /** The element that was hashed, unless that is in another file. */
  readonly element: number | undefined;
  /** Its bytes, for this signature or for the same one in an edited document. */
  readonly bytesOf: (signature: XmlElement, vary?: Variation) => Task<Bytes>;
  readonly matches: (bytes: Bytes) => Promise<boolean>;
}

/** Each trial parses the document, and those of one document together may parse this much. */
const TRIED_CHARACTERS = 30_000_000;
const LEAST_COST = 20_000;

const asLatin1 = (bytes: Bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
const fromLatin1 = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

export class CauseFinder {
  private budget = TRIED_CHARACTERS;

  constructor(private readonly run: RunTask) {}

  /** Not all mishaps have been tried. */
  get isSpent(): boolean {
    return this.budget < 0;
  }

  private async fits({ matches }: FailedPart, cost: number, work: () => Task<Bytes | undefined>): Promise<boolean> {
    if ((this.budget -= Math.max(LEAST_COST, cost)) < 0) return false;
    try {
      const bytes = await this.run(work());
      return !!bytes && (await matches(bytes));
    } catch (error) {
      if (error instanceof Malformed || error instanceof Uncheckable) return false;
      throw error;
    }
  }

  /** No edit mends these, since the signature says what was not done. */
  private async signersMistake(failure: FailedPart): Promise<Cause | undefined> {
    const { signature, bytesOf, element } = failure;
    const cost = signature.tree.source.text.length;
    for (const [method, text] of [
      ['1.0', 'The signer used inclusive canonicalisation, where the signature says exclusive.'],
      ['exclusive', 'The signer used exclusive canonicalisation, where the signature says inclusive.'],
    ] as const)
      if (await this.fits(failure, cost, () => bytesOf(signature, ({ comments }) => ({ method, comments }))))
        return { kind: 'canonicalization', text };
    const changed = (change: (bytes: Bytes) => Bytes) =>
      this.fits(failure, cost, function* () {
        return change(yield* bytesOf(signature));
      });
    if (element !== undefined) {
      const isLatin1 = await changed((bytes) => fromLatin1(new TextDecoder().decode(bytes)));
      return isLatin1
        ? { kind: 'encoding', text: 'The signer hashed ISO-8859-1, where canonical XML is UTF-8.' }
        : undefined;
    }
    for (const [name, end] of Object.entries({ LF: '\n', 'CR LF': '\r\n' }))
      if (await changed((bytes) => fromLatin1(asLatin1(bytes).replace(/\r?\n/g, end))))
        return { kind: 'line-ends', text: `The file had the line ends ${name} when it was signed.` };
    return undefined;
  }

  async find(failure: FailedPart): Promise<Cause | undefined> {
    const { signature, element, bytesOf } = failure;
    const { tree } = signature;
    const { text } = tree.source;
    const value = signature.one('SignatureValue').text.replace(/\s/g, '');
    const methods: Canonicalization[] = [];
    await this.run(bytesOf(signature, (how) => methods[methods.push(how) - 1]));
    const keepsUnused = (prefix: string) =>
      methods.every(({ method, inclusivePrefixes }) => method !== 'exclusive' || inclusivePrefixes?.includes(prefix));
    for (const mishap of element === undefined
      ? []
      : mishapsOf({ tree, element, signature: signature.node, keepsUnused })) {
      if (this.isSpent) break;
      const undone = function* () {
        const edited = yield* buildTree({ text: applyEdits(text, mishap.fix.edits) }, tree.settings);
        const same =
          edited.verdict.wellFormed &&
          signaturesIn(edited).find((each) => each.all('SignatureValue').at(0)?.text.replace(/\s/g, '') === value);
        return same ? yield* bytesOf(same) : undefined;
      };
      if (await this.fits(failure, text.length, undone)) return mishap;
    }
    return this.signersMistake(failure);
  }
}
