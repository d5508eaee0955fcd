import { unreadReferenceIn } from '../dtd/attribute-values.ts';
import type { Kind } from '../syntax/tokens.ts';
import { inOnePiece } from '../text/characters.ts';
import type { Span } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { WriteError } from './options.ts';

/** An output as pieces that can each be made alone, so that a window of it costs only that window. */
export interface Rendering {
  readonly count: number;
  /** The encoding that the output declares, and must be saved in. */
  readonly encoding: string;
  piece(index: number): string;
  /** Several pieces at once, where that costs less than making each. */
  stretch?(from: number, to: number): string;
  /** The part of the source that a piece comes from. Pieces are in source order. */
  origin(index: number): Span;
  /** What a piece is, for colouring. JSON and YAML have no kinds. */
  kind(index: number): Kind | undefined;
}

const PIECES_AT_ONCE = 64;

/** A string of twice this length may get memory of its own from the system, which is slow at its first touch. */
export const CHUNK = 1 << 15;

/** The pieces from `from` on, up to the end or a little past `length` characters. */
export function blockOf(rendering: Rendering, from: number, length: number): { text: string; to: number } {
  const step = rendering.stretch ? PIECES_AT_ONCE : 1;
  let text = '';
  let to = from;
  while (text.length < length && to < rendering.count) {
    const first = to;
    to = Math.min(rendering.count, to + step);
    text += rendering.stretch?.(first, to) ?? rendering.piece(first);
  }
  return { text: inOnePiece(text), to };
}

/** The output in chunks of some 32,000 characters, none of which splits a character. */
export function* chunksOf(rendering: Rendering): Generator<string> {
  for (let from = 0; from < rendering.count;) {
    const { text, to } = blockOf(rendering, from, CHUNK);
    if (text) yield text;
    from = to;
  }
}

export function requireWellFormed({ verdict }: Tree, what: string): void {
  if (verdict.wellFormed) return;
  const first = verdict.diagnostics.find(({ severity }) => severity === 'error');
  throw new WriteError(
    `${what} needs a well-formed document.${first ? ` On line ${first.line}: ${first.message}` : ''}`,
  );
}

/** For a form that has no way to say "an entity stands here": refuses a node with a reference that was not read. */
export function requireRead(tree: Tree, node: number, what: string): void {
  const kind = tree.nodes.kind(node);
  const attributes = kind === NodeKind.Element && tree.reading.dtd?.mayHideEntities ? tree.attributes(node) : [];
  const reference = kind === NodeKind.Reference ? tree.raw(node) : attributes.map(unreadReferenceIn).find(Boolean);
  if (reference) throw unreadError(what, reference);
}

export const unreadError = (what: string, reference: string): WriteError =>
  new WriteError(`${what} needs the text of ${quoted(reference)}, which was not read.`);

/** The chunks as one string. Deep nesting, indented, can make far more than the source had. */
export function joinChunks(chunks: Iterable<string>): string {
  const all: string[] = [];
  let length = 0;
  for (const chunk of chunks) {
    if ((length += chunk.length) > LONGEST_OUTPUT) throw tooLongError();
    all.push(chunk);
  }
  return all.join('');
}

/** A little under the longest string that V8 makes. */
export const LONGEST_OUTPUT = 500_000_000;

export const tooLongError = (): WriteError =>
  new WriteError(
    'The output is over 500 million characters, more than one string can hold. Use a smaller indent, or stream it with `xylem format` or `serializeTo`.',
  );
