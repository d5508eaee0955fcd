import type { Diagnostic } from './diagnostics/diagnostic.ts';
import { documentCell } from './nodes/cell.ts';
import { cellOf, XmlNode } from './nodes/node.ts';
import type { ParseOptions } from './parse/options.ts';
import type { Verdict } from './parse/parser.ts';
import { analyse } from './repair/analyse.ts';
import { mend, type Repair, type RepairOptions } from './repair/repair.ts';
import { isMultiByte, isWide } from './text/encodings.ts';
import { inputOf } from './tree/input.ts';
import { DOCUMENT } from './tree/node-table.ts';
import { complete, type Tree } from './tree/tree.ts';

/** The node at the top of a parse, with the verdict on the text that was parsed. */
export class XmlDocument extends XmlNode implements Verdict {
  readonly wellFormed: boolean | undefined;
  readonly valid: boolean | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly omittedDiagnostics: number;
  /** The encoding that the input was decoded from, or undefined if it was text already. */
  readonly encoding: string | undefined;

  /** @internal */
  constructor(tree: Tree) {
    const cell = documentCell(tree);
    super(cell.parsed!, DOCUMENT);
    cell.face = this;
    this.wellFormed = tree.verdict.wellFormed;
    this.valid = tree.verdict.valid;
    this.diagnostics = tree.verdict.diagnostics;
    this.omittedDiagnostics = tree.verdict.omittedDiagnostics;
    this.encoding = tree.source.encoding;
  }

  /** The whole input as text, with its byte order mark if it has one. */
  get source(): string {
    return treeOf(this).source.text;
  }
}

const originals = new WeakMap<XmlNode, Uint8Array>();

/** Parses any input. What is wrong with it is in the result, and is never thrown. */
export function parse(input: string | Uint8Array, options: ParseOptions = {}): XmlDocument {
  const { text, encoding } = inputOf(input, options);
  const document = new XmlDocument(complete(analyse({ text, encoding }, options)));
  // Only these encodings have bytes that the text does not determine.
  if (typeof input !== 'string' && (isMultiByte(encoding!) || isWide(encoding!)))
    originals.set(document, new Uint8Array(input));
  return document;
}

/** @internal */
export const treeOf = (document: XmlDocument): Tree => cellOf(document).parsed!.tree;

/** @internal */
export const bytesOf = (document: XmlNode): Uint8Array | undefined => originals.get(document);

/** Applies the preferred fix of every error. A well-formed document comes back untouched. */
export function repair(text: string, options: RepairOptions = {}): Repair {
  if (typeof text !== 'string') throw new TypeError('repair() takes a string.');
  return complete(mend({ text }, options));
}
