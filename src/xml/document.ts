import type { ParseOptions } from './parse/options.ts';
import { decoderFor, type Verdict } from './parse/parser.ts';
import { analyse } from './repair/analyse.ts';
import { mend, type Repair, type RepairOptions } from './repair/repair.ts';
import { isMultiByte, isWide } from './text/encodings.ts';
import { complete, type Input, type Tree } from './tree/tree.ts';

export interface XmlDocument extends Verdict {
  /** The whole input as text, with its byte order mark if it has one. */
  readonly text: string;
  /** The encoding that the input was decoded from, or undefined if it was text already. */
  readonly encoding: string | undefined;
}

// The tables stay out of the object that programs see, so that they never become a promise.
const trees = new WeakMap<XmlDocument, Tree>();
const originals = new WeakMap<XmlDocument, Uint8Array>();

/** @internal */
export function inputOf(input: string | Uint8Array, options: ParseOptions = {}): Input {
  if (typeof input === 'string') return { text: input };
  if (!ArrayBuffer.isView(input)) throw new TypeError('The input must be a string or a Uint8Array.');
  const decoder = decoderFor(options);
  return { text: decoder.write(input, true), encoding: decoder.encoding };
}

/** Parses any input. What is wrong with it is in the result, and is never thrown. */
export function parse(input: string | Uint8Array, options: ParseOptions = {}): XmlDocument {
  const { text, encoding } = inputOf(input, options);
  const tree = complete(analyse({ text, encoding }, options));
  const document = { ...tree.verdict, text, encoding };
  trees.set(document, tree);
  // Only these encodings have bytes that the text does not determine.
  if (typeof input !== 'string' && (isMultiByte(encoding!) || isWide(encoding!)))
    originals.set(document, Uint8Array.from(input));
  return document;
}

/** @internal */
export function treeOf(document: XmlDocument): Tree {
  const tree = trees.get(document);
  if (!tree) throw new TypeError('Expected a document that parse() returned.');
  return tree;
}

/** @internal */
export const bytesOf = (document: XmlDocument): Uint8Array | undefined => originals.get(document);

/** Applies the preferred fix of every error. A well-formed document comes back untouched. */
export function repair(text: string, options: RepairOptions = {}): Repair {
  if (typeof text !== 'string') throw new TypeError('repair() takes a string.');
  return complete(mend({ text }, options));
}
