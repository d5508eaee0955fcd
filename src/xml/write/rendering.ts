import type { Kind } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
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
  /** What a piece is, for colouring. JSON has no kinds. */
  kind(index: number): Kind | undefined;
}

/** The output in chunks of some 64,000 characters, none of which splits a character. */
export function* chunksOf(rendering: Rendering): Generator<string> {
  // Pieces that were only added up would each stay an object for as long as their chunk is kept.
  let pieces: string[] = [];
  let length = 0;
  for (let index = 0; index < rendering.count; index++) {
    const piece = rendering.piece(index);
    pieces.push(piece);
    if ((length += piece.length) < 65536) continue;
    yield pieces.join('');
    pieces = [];
    length = 0;
  }
  if (length > 0) yield pieces.join('');
}

export function requireWellFormed({ verdict }: Tree, what: string): void {
  if (verdict.wellFormed) return;
  const first = verdict.diagnostics.find(({ severity }) => severity === 'error');
  throw new WriteError(
    `${what} needs a well-formed document.${first ? ` On line ${first.line}: ${first.message}` : ''}`,
  );
}
