import type { Summary } from '../../../protocol/questions/errors.ts';
import { baseName } from '../../../workspace/paths.ts';
import { remedyFor } from '../../../workspace/resolver.ts';
import { holdsSignature } from '../../../validation/signature/presence.ts';
import { stylesheetNamedIn } from '../../../workspace/stylesheet-instruction.ts';
import { usesXInclude } from '../../../workspace/xinclude/xinclude.ts';
import { CATALOGUE, type Code } from '../../../xml/diagnostics/catalogue.ts';
import { type Finding, findingAt } from '../../../xml/diagnostics/finding.ts';
import { verdictText } from '../../../xml/parse/verdict-text.ts';
import { encodingLabel, isWide } from '../../../xml/text/encodings.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { ownEncoding } from '../../../xml/write/output-encoding.ts';
import { type ParsedFile, partsReadBy } from '../../document/parsed-files.ts';
import type { Snapshot } from '../../document/snapshot.ts';

function lineEndsOf(text: string): string {
  if (!text.includes('\r')) return 'LF';
  const kinds = [text.includes('\r\n') && 'CRLF', /(?<!\r)\n/.test(text) && 'LF', /\r(?!\n)/.test(text) && 'CR'].filter(
    Boolean,
  );
  return kinds.length > 1 ? 'Mixed line ends' : String(kinds[0]);
}

const LONG_LINE = 200;

/** It looks only at the start of the text, since it is asked at every keystroke. */
const isMinified = (text: string): boolean =>
  text
    .slice(0, 20_000)
    .split(/[\r\n]/)
    .some((line) => line.length > LONG_LINE && line.split(/>\s*<(?!\/)/, 6).length > 5);

/** The parser's diagnostics, with the files that they point to. One in the file at `path` names none. */
function findingsIn({ file: own, tree, survey, resolver }: ParsedFile, path: string): Finding<Code>[] {
  const fileOf = (uri: string | undefined) => {
    const file = uri === undefined ? own.path : resolver.answerTo(uri).path;
    return file === path ? undefined : file;
  };
  return (survey ?? tree).verdict.diagnostics.map((diagnostic) => {
    return {
      ...diagnostic,
      ...(survey && { fixes: [] }),
      ...(diagnostic.unreadUri !== undefined && remedyFor(resolver.answerTo(diagnostic.unreadUri))),
      source: 'parser',
      excerpt: survey?.excerpts.get(diagnostic),
      file: fileOf(diagnostic.uri),
      suggestedLabel: diagnostic.suggestedEncoding && encodingLabel(diagnostic.suggestedEncoding),
      related: (survey ? [] : diagnostic.related).map((place) => ({ ...place, file: fileOf(place.uri) })),
    };
  });
}

type Judgement = Pick<Summary, 'wellFormed' | 'valid' | 'verdict' | 'errors' | 'diagnostics' | 'omitted'>;

/** A DTD or an entity, by what a document's parse has found in it. */
function judgedByReader({ file, kind }: ParsedFile, reader: ParsedFile): Judgement {
  const { verdict } = reader.survey ?? reader.tree;
  const diagnostics = findingsIn(reader, file.path).filter((each) => each.uri !== undefined && each.file === undefined);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const isCut =
    verdict.wellFormed === undefined ||
    verdict.omittedDiagnostics > 0 ||
    (!!reader.options.stopAtFirstError && reader.tree.errorCount > 0);
  const isBroken = errors.some(({ code }) => CATALOGUE[code].category !== 'validity');
  const wellFormed = isBroken ? false : isCut ? undefined : true;
  const valid = errors.length > 0 ? false : undefined;
  const role = kind === 'dtd' ? 'as a DTD' : `as an entity of ${baseName(reader.file.path)}`;
  const text =
    wellFormed === undefined
      ? `Undetermined: the parse of ${baseName(reader.file.path)}, which reads it, was cut short`
      : verdictText({ wellFormed, valid }, errors.length).replace(/[:,]|$/, ` ${role}$&`);
  return { wellFormed, valid, verdict: text, errors: errors.length, diagnostics, omitted: 0 };
}

/** A text that is not XML cannot declare its encoding. What is typed into it is written as UTF-8, beside the old bytes. */
function undecodableIn({ source }: Tree): Finding<Code>[] {
  const start = source.text.search(/\p{Cs}/u);
  if (start < 0) return [];
  const message = 'This text is not UTF-8. Reopen it in its own encoding before you edit it.';
  const statement = { source: 'parser', code: 'undecodable-byte', severity: 'warning', message, rule: '' } as const;
  const suggestion = { suggestedEncoding: 'windows-1252', suggestedLabel: encodingLabel('windows-1252') };
  return [{ ...findingAt(source, { start, end: start + 1 }, statement), ...statement, ...suggestion }];
}

export function judge(parsed: ParsedFile): Judgement {
  const { tree, survey, kind, reader, refusal } = parsed;
  if (reader) return judgedByReader(parsed, reader);
  if (kind !== 'xml') {
    const verdict = `Undetermined: ${refusal?.isFault ? 'this file cannot be read' : 'this file is not XML'}`;
    return {
      wellFormed: undefined,
      valid: undefined,
      verdict,
      errors: 0,
      diagnostics: undecodableIn(tree),
      omitted: 0,
    };
  }
  const { verdict } = survey ?? tree;
  const errors = survey?.errors ?? tree.errorCount;
  return {
    wellFormed: verdict.wellFormed,
    valid: verdict.valid,
    verdict: verdictText(verdict, errors) + (verdict.wellFormed && verdict.valid ? ' against its DTD' : ''),
    errors,
    diagnostics: findingsIn(parsed, parsed.file.path),
    omitted: verdict.omittedDiagnostics,
  };
}

export async function summary(snapshot: Snapshot): Promise<Summary> {
  const { parsed, tree, revision, survey } = snapshot;
  const judged = judge(parsed);
  const isMendable = judged.wellFormed && judged.valid === false && !parsed.reader && !survey;
  const diagnostics = isMendable
    ? await snapshot.run(
        (await import('../../../validation/dtd/fixes.ts')).withDtdFixes(tree, tree.reading.dtd, judged.diagnostics),
      )
    : judged.diagnostics;
  const { source } = tree;
  const encoding = ownEncoding(tree);
  return {
    ...judged,
    diagnostics,
    revision,
    kind: parsed.kind,
    isPart: !!parsed.reader,
    pathsRead: parsed.resolver.pathsRead,
    namesSchema: tree.reading.names.all.some(({ local }) => local.endsWith('chemaLocation') || local === 'xml-model'),
    isSigned: parsed.kind === 'xml' && !survey && holdsSignature(tree),
    namesStylesheet: parsed.kind === 'xml' && stylesheetNamedIn(tree) !== undefined,
    startsWithText: !judged.wellFormed && !parsed.reader && /^\s*[^\s<]/.test(source.text.slice(0, 1000)),
    isMinified: parsed.kind === 'xml' && isMinified(source.text),
    readsEntities: partsReadBy(parsed).length > 0,
    usesXInclude: parsed.kind === 'xml' && usesXInclude(tree),
    length: source.text.length,
    tokens: survey ? undefined : tree.tokens.count,
    elements: survey?.elements ?? tree.elementCount,
    encoding,
    encodingLabel: encodingLabel(encoding) + (source.text.startsWith('\ufeff') && !isWide(encoding) ? ' with BOM' : ''),
    lineEnds: lineEndsOf(source.text),
  };
}
