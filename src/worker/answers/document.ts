import type { Code } from '../../xml/diagnostics/catalogue.ts';
import { verdictText } from '../../xml/parse/verdict-text.ts';
import { mend } from '../../xml/repair/repair.ts';
import { layersOf } from '../../xml/repair/unwrap.ts';
import { applyEdits, type Edit, replace, type Span } from '../../xml/text/edits.ts';
import { encode } from '../../xml/text/encode.ts';
import { encodingLabel, isWide } from '../../xml/text/encodings.ts';
import { lastAtMost } from '../../xml/text/lines.ts';
import type { Task } from '../../xml/tree/tree.ts';
import { ownEncoding } from '../../xml/write/output-encoding.ts';
import { clipped } from '../colours.ts';
import { editsBetween } from '../long-texts.ts';
import { EDITABLE_SIZE } from '../protocol.ts';
import { addedFileFor, fileNameIn, type Snapshot } from '../snapshot.ts';

const SEARCH_BLOCK = 1 << 18;

function lineEndsOf(text: string): string {
  if (!text.includes('\r')) return 'LF';
  const kinds = [text.includes('\r\n') && 'CRLF', /(?<!\r)\n/.test(text) && 'LF', /\r(?!\n)/.test(text) && 'CR'].filter(
    Boolean,
  );
  return kinds.length > 1 ? 'Mixed line ends' : String(kinds[0]);
}

export function summary({ tree, setup, revision, survey }: Snapshot) {
  const { source } = tree;
  const { verdict } = survey ?? tree;
  const errors = survey?.errors ?? tree.parser.reporter.errorCount;
  const fileOf = (uri: string | undefined) =>
    uri === undefined ? undefined : (addedFileFor(uri, setup.files)?.name ?? fileNameIn(uri));
  const diagnostics = verdict.diagnostics.map((diagnostic) => ({
    ...diagnostic,
    ...(survey && { fixes: [] }),
    excerpt: survey?.excerpts.get(diagnostic),
    file: fileOf(diagnostic.uri),
    suggestedLabel: diagnostic.suggestedEncoding && encodingLabel(diagnostic.suggestedEncoding),
    missingFile: fileOf(diagnostic.unreadUri),
    related: (survey ? [] : diagnostic.related).map((place) => ({ ...place, file: fileOf(place.uri) })),
  }));
  const encoding = ownEncoding(tree);
  return {
    revision,
    wellFormed: verdict.wellFormed,
    valid: verdict.valid,
    verdict: verdictText(verdict, errors) + (verdict.wellFormed && verdict.valid ? ' against its DTD' : ''),
    errors,
    namesSchema: tree.reading.names.all.some(({ local }) => local.endsWith('chemaLocation')),
    diagnostics,
    omitted: verdict.omittedDiagnostics,
    length: source.text.length,
    tokens: survey ? undefined : tree.tokens.count,
    elements: survey?.elements ?? tree.elementCount,
    encoding,
    encodingLabel: encodingLabel(encoding) + (source.text.startsWith('\ufeff') && !isWide(encoding) ? ' with BOM' : ''),
    lineEnds: lineEndsOf(source.text),
  };
}

/** What Fix all would do, to every error or to those with one code. */
export async function repairs(snapshot: Snapshot, only: Code | undefined) {
  const { tree, options, setup } = snapshot;
  const { literalElements, literalForm } = setup.settings;
  const { text, fixes, remaining } = await snapshot.run(
    mend(tree.source, { ...options, only, literalForm, literalElements: only ? [] : literalElements }),
  );
  const titles = new Map<string, number>();
  for (const { title } of fixes) titles.set(title, (titles.get(title) ?? 0) + 1);
  return {
    edits: editsBetween(tree.source.text, text),
    count: fixes.length,
    titles: [...titles].slice(0, 200),
    remaining: remaining.length,
  };
}

/** The first step of each way to XML, for a text that is not XML but may hold some. */
export function wrappings({ tree }: Snapshot) {
  const { text } = tree.source;
  const isWrapped = tree.verdict.diagnostics.some(({ code }) =>
    ['missing-root', 'text-outside-root', 'misplaced-declaration', 'multiple-roots'].includes(code),
  );
  if (!isWrapped || text.length > EDITABLE_SIZE) return [];
  const layers = layersOf(text);
  const outside = layers.reduce(
    (rest, layer) => rest - (layer.wrapping === 'text' ? layer.text.replace(/\s/g, '').length : 0),
    text.replace(/\s/g, '').length,
  );
  if (outside === 0) return [];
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

/** The edits that make the declaration true for a file saved as UTF-8. */
export function utf8Declaration({ tree }: Snapshot) {
  const { declaration } = tree.reading.prolog;
  const needsChange = declaration?.encoding && !/^utf-8$/i.test(declaration.encoding);
  return needsChange ? [replace(declaration.encodingSpan.start, declaration.encodingSpan.end, 'UTF-8')] : [];
}

/** The next place of a text after `from`, or the last before it, whatever its letter case. The search goes round. */
export function textPlace(snapshot: Snapshot, wanted: string, from: number, by: 1 | -1): Promise<Span | null> {
  const { text } = snapshot.tree.source;
  const pattern = new RegExp(wanted.replace(/[^\w\u0080-\uffff]/g, '\\$&'), 'gi');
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

/** The first character on a line that is not a blank or, past the last line, the end of the text. */
export function lineStart({ tree: { source } }: Snapshot, line: number): number {
  const start = lastAtMost(source.text.length, line - 1, (offset) => source.positionAt(offset).line) + 1;
  return Math.min(source.text.length - 1, start + /^[ \t]*/.exec(source.text.slice(start, start + 400))![0].length);
}

/** A file too large for the page to hold, with these edits made. */
export function editedFile({ tree }: Snapshot, edits: readonly Edit[], encoding: string): Blob {
  const { text } = tree.source;
  const wasRead = (character: string) => encoding === tree.source.encoding && text.includes(character);
  return new Blob([encode(applyEdits(text, edits), encoding, wasRead)]);
}
