import { EDITABLE_LINE, EDITABLE_SIZE } from '../../protocol/limits.ts';
import type { Pieces } from './pieces.ts';

function lastLineEnd(text: Pieces, from: number, to: number): number {
  for (let end = to; end > from; end -= 4096) {
    const start = Math.max(from, end - 4096);
    const stretch = text.slice(start, end);
    const found = Math.max(stretch.lastIndexOf('\n'), stretch.lastIndexOf('\r'));
    if (found >= 0) return start + found;
  }
  return -1;
}

/** Why the editor cannot take this text, if it cannot. */
export function obstacleTo(text: Pieces | undefined): 'size' | 'line' | undefined {
  if (text === undefined || text.length > EDITABLE_SIZE) return 'size';
  for (let at = 0; text.length - at > EDITABLE_LINE;) {
    const lineEnd = lastLineEnd(text, at, at + EDITABLE_LINE + 1);
    if (lineEnd < 0) return 'line';
    at = lineEnd + 1;
  }
  return undefined;
}
