import type { Task } from '../tree/tree.ts';
import type { Rendering } from '../write/rendering.ts';

/** The first character that differs, as one text has it. At the end of the text there is none. */
export interface Divergence {
  readonly before: string;
  readonly character: string;
  readonly after: string;
  /** In the source: the character's own offset if it is written as itself there, or else its node's. */
  readonly offset: number;
}

const AROUND = 24;

/** Reads a rendering a piece at a time. */
class Reader {
  text = '';
  at = 0;
  private piece = -1;

  constructor(private readonly rendering: Rendering) {}

  /** False at the end. */
  fill(): boolean {
    while (this.at >= this.text.length && this.piece + 1 < this.rendering.count) {
      this.text = this.rendering.piece(++this.piece);
      this.at = 0;
    }
    return this.at < this.text.length;
  }

  divergence(source: string): Divergence {
    const { rendering, piece, text } = this;
    const at = this.at - Number((text.codePointAt(this.at - 1) ?? 0) > 0xffff);
    let [before, rest] = [text.slice(Math.max(0, at - AROUND), at), text.slice(at, at + AROUND)];
    for (let index = piece - 1; index >= 0 && before.length < AROUND; index--)
      before = rendering.piece(index).slice(-AROUND) + before;
    for (let index = piece + 1; index < rendering.count && rest.length < AROUND; index++)
      rest += rendering.piece(index).slice(0, AROUND);
    const [character = ''] = rest;
    const start = piece < 0 ? 0 : rendering.origin(piece).start;
    const offset = source.startsWith(text.slice(0, at + character.length), start) ? start + at : start;
    return {
      before: before.slice(-AROUND).replace(/^[\udc00-\udfff]/, ''),
      character,
      after: rest.slice(character.length, AROUND).replace(/[\ud800-\udbff]$/, ''),
      offset,
    };
  }
}

/** Undefined where the two are the same. */
export function* firstDifference(
  renderings: readonly Rendering[],
  sources: readonly string[],
): Task<Divergence[] | undefined> {
  const [left, right] = renderings.map((rendering) => new Reader(rendering));
  for (let turn = 1; ; turn++) {
    if (turn % 2048 === 0) yield;
    const more = [left.fill(), right.fill()];
    if (!more[0] && !more[1]) return undefined;
    if (left.at === 0 && right.at === 0 && left.text === right.text && more[0]) left.at = right.at = left.text.length;
    else if (more[0] && more[1] && left.text[left.at] === right.text[right.at]) {
      do {
        left.at++;
        right.at++;
      } while (left.at < left.text.length && left.text.charCodeAt(left.at) === right.text.charCodeAt(right.at));
    } else return [left.divergence(sources[0]), right.divergence(sources[1])];
  }
}
