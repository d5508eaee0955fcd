import type { Complaint } from '../../../protocol/questions/errors.ts';
import type { Span } from '../../../xml/text/edits.ts';
import { Source } from '../../../xml/text/source.ts';
import type { Snapshot } from '../../document/snapshot.ts';

/** A place as another engine tells it: by offsets, by a line, or not at all. */
export interface ReportedPlace extends Partial<Span> {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

function spanOfLine(text: string, line: number): Span {
  const ends = /\r\n?|\n/g;
  for (let count = 1; count < line && ends.test(text);) count++;
  const [whole, content] = /^\s*(.*)/.exec(text.slice(ends.lastIndex, ends.lastIndex + 400))!;
  return { start: ends.lastIndex + whole.length - content.length, end: ends.lastIndex + whole.length };
}

export function placer({
  tree,
  setup,
}: Snapshot): (place: ReportedPlace) => Pick<Complaint, 'file' | 'start' | 'end' | 'line' | 'column'> {
  const sources = new Map(setup.files.map(({ name, text }) => [name, new Source(text, name)]));
  return ({ file, line, start, end = start }) => {
    const added = sources.get(file!);
    const span =
      start !== undefined ? { start, end: end! } : added && line ? spanOfLine(added.text, line) : { start: 0, end: 0 };
    return { file: added && file, ...span, ...(added ?? tree.source).positionAt(span.start) };
  };
}
