import { FailureError } from '../../../protocol/failure.ts';
import { EDITABLE_SIZE } from '../../../protocol/limits.ts';
import { InflationError, wrappedPiecesOf } from '../../../xml/repair/unwrap.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { applyEdits, type Edit, replace, type Span } from '../../../xml/text/edits.ts';
import { encode } from '../../../xml/text/encode.ts';
import { escapeRegExp } from '../../../xml/text/escapes.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';
import type { Task } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';

const SEARCH_BLOCK = 1 << 18;

function piecesOrRefusal(text: string) {
  try {
    return wrappedPiecesOf(text);
  } catch (error) {
    throw error instanceof InflationError ? new FailureError({ code: 'too-large', message: error.message }) : error;
  }
}

export function wrappings({ tree }: Snapshot) {
  const { text } = tree.source;
  const isWrapped = tree.verdict.diagnostics.some(({ code }) =>
    [
      'missing-root',
      'text-outside-root',
      'misplaced-declaration',
      'multiple-roots',
      'line-marks',
      'foreign-escapes',
    ].includes(code),
  );
  if (!isWrapped || text.length > EDITABLE_SIZE) return [];
  const layers = piecesOrRefusal(text);
  const outside = layers.reduce(
    (rest, layer) => rest - (layer.wrapping === 'text' ? layer.text.replace(/\s/g, '').length : 0),
    text.replace(/\s/g, '').length,
  );
  // With one piece, the fix of such an error does all there is to do.
  const isMended = tree.verdict.diagnostics.some(({ code }) => code === 'line-marks' || code === 'foreign-escapes');
  if (outside === 0 || (isMended && layers.length === 1 && layers[0].wrapping === 'text')) return [];
  return layers.slice(0, 20).map(({ wrapping, start, text: inner, documents }) => ({
    wrapping,
    line: tree.source.positionAt(start).line,
    preview: clipped(
      documents[0]
        .replace(/^<\?xml[^>]*>\s*/, '')
        .slice(0, 200)
        .replace(/\s+/g, ' '),
      48,
    ),
    text: inner,
  }));
}

export function utf8Declaration({ tree }: Snapshot) {
  const { declaration } = tree.reading.prolog;
  const needsChange = declaration?.encoding && !/^utf-8$/i.test(declaration.encoding);
  return needsChange ? [replace(declaration.encodingSpan.start, declaration.encodingSpan.end, 'UTF-8')] : [];
}

export function textPlace(snapshot: Snapshot, wanted: string, from: number, by: 1 | -1): Promise<Span | null> {
  const { text } = snapshot.tree.source;
  const pattern = new RegExp(escapeRegExp(wanted), 'gi');
  const blocks = Math.ceil(text.length / SEARCH_BLOCK) || 1;
  function* search(): Task<Span | null> {
    for (let turn = 0; turn <= blocks; turn++) {
      const base = ((Math.floor(Math.max(0, from) / SEARCH_BLOCK) + by * turn + blocks * 2) % blocks) * SEARCH_BLOCK;
      const starts = Array.from(
        text.slice(base, base + SEARCH_BLOCK + wanted.length - 1).matchAll(pattern),
        ({ index }) => base + index,
      );
      const start = starts.filter((each) => turn > 0 || (each - from) * by > 0).at(by > 0 ? 0 : -1);
      if (start !== undefined) return { start, end: start + wanted.length };
      yield turn / blocks;
    }
    return null;
  }
  return snapshot.run(search());
}

export function lineStart({ tree: { source } }: Snapshot, line: number): number {
  const start = lastAtMost(source.text.length, line - 1, (offset) => source.positionAt(offset).line) + 1;
  return Math.min(source.text.length - 1, start + /^[ \t]*/.exec(source.text.slice(start, start + 400))![0].length);
}

export function editedFile({ tree }: Snapshot, edits: readonly Edit[], encoding: string): Blob {
  const { text } = tree.source;
  const wasRead = (character: string) => encoding === tree.source.encoding && text.includes(character);
  return new Blob([encode(applyEdits(text, edits), encoding, wasRead)]);
}
