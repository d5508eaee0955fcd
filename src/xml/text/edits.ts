export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Replaces a span of a text. */
export interface Edit extends Span {
  readonly text: string;
}

export const replace = (start: number, end: number, text: string): Edit => ({ start, end, text });
export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
export const remove = (start: number, end: number): Edit => ({ start, end, text: '' });

/** Applies edits that do not overlap. Insertions at one place keep the order in which they are given. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push(text.slice(at, edit.start), edit.text);
    at = edit.end;
  }
  pieces.push(text.slice(at));
  return pieces.join('');
}
