import { editsBetween, partsOf } from '../../../protocol/long-texts.ts';
import type { DigestName, OutputRequest } from '../../../protocol/questions/output.ts';
import type { Range } from '../../../protocol/rows.ts';
import { encode } from '../../../xml/text/encode.ts';
import { isMultiByte, isWide } from '../../../xml/text/encodings.ts';
import { encodeLike } from '../../../xml/text/splice.ts';
import type { Task } from '../../../xml/tree/tree.ts';
import { isCanonical, isDataMode } from '../../../xml/write/options.ts';
import { ownEncoding, withByteOrderMark } from '../../../xml/write/output-encoding.ts';
import { isVerbatim } from '../../../xml/write/render.ts';
import { chunksOf, LONGEST_OUTPUT, type Rendering, tooLongError } from '../../../xml/write/rendering.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { elementOf } from '../selection/pointing.ts';
import { pipelines, prepare, type Prepared } from './preparing.ts';
import { TextWindow } from './text-window.ts';

function keyOf(snapshot: Snapshot, { options, element, pipeline }: OutputRequest) {
  return [options, element && elementOf(snapshot, element), pipeline] as const;
}

function preparedFor(snapshot: Snapshot, request: OutputRequest): Promise<Prepared> {
  const key = keyOf(snapshot, request);
  return snapshot.once(request.pane, key, (isWanted) => prepare(snapshot, isWanted, ...key));
}

async function windowFor(snapshot: Snapshot, request: OutputRequest, columns: number): Promise<TextWindow> {
  const { rendering } = await preparedFor(snapshot, request);
  return snapshot.memo(`${request.pane} rows`, [keyOf(snapshot, request), columns], () =>
    new TextWindow(rendering, columns).measure(),
  );
}

export async function textRows(snapshot: Snapshot, range: Range, request: OutputRequest, columns: number) {
  return (await windowFor(snapshot, request, columns)).rows(range);
}

export async function textRowOf(
  snapshot: Snapshot,
  offset: number,
  request: OutputRequest,
  columns: number,
): Promise<number> {
  return (await windowFor(snapshot, request, columns)).rowOf(offset);
}

export async function outputFacts(snapshot: Snapshot, request: OutputRequest, digest: DigestName = 'SHA-256') {
  const prepared = await preparedFor(snapshot, request);
  const { mode } = request.options;
  const checks = isVerbatim(request.options) && !request.pipeline ? undefined : await import('./output-checks.ts');
  return snapshot.memo('output facts', [keyOf(snapshot, request), digest], function* () {
    const isComparable = prepared.isWhole && prepared.format === 'xml' && prepared.assumedFixes === 0;
    return {
      assumedFixes: prepared.assumedFixes,
      guesses: prepared.guesses,
      format: prepared.format,
      digest:
        isCanonical(mode) && prepared.format === 'xml'
          ? yield* checks!.digestOf(prepared.rendering, digest)
          : undefined,
      relation: !isComparable
        ? undefined
        : !checks
          ? ('identical' as const)
          : yield* checks.relationTo(snapshot, prepared),
    };
  });
}

function* joined(rendering: Rendering): Task<string> {
  const chunks: string[] = [];
  let length = 0;
  for (const chunk of chunksOf(rendering)) {
    if ((length += chunk.length) > LONGEST_OUTPUT) throw tooLongError();
    chunks.push(chunk);
    yield;
  }
  return chunks.join('');
}

async function wholeOutput(snapshot: Snapshot, request: OutputRequest): Promise<{ text: string; encoding: string }> {
  if (isVerbatim(request.options) && !request.element && !request.pipeline)
    return { text: snapshot.tree.source.text, encoding: ownEncoding(snapshot.tree) };
  const { rendering } = await prepare(snapshot, snapshot.isCurrent, ...keyOf(snapshot, request));
  return { text: await snapshot.run(joined(rendering)), encoding: rendering.encoding };
}

export async function outputText(snapshot: Snapshot, request: OutputRequest): Promise<string> {
  return (await wholeOutput(snapshot, request)).text;
}

export async function outputParts(snapshot: Snapshot, request: OutputRequest): Promise<string[]> {
  return partsOf(await outputText(snapshot, request));
}

export async function outputEdit(snapshot: Snapshot, request: OutputRequest) {
  const { text, encoding } = await wholeOutput(snapshot, request);
  return { edits: editsBetween(snapshot.tree.source.text, text), encoding };
}

export async function outputFile(snapshot: Snapshot, request: OutputRequest): Promise<Blob> {
  const { origin } = snapshot.parsed;
  if (origin?.isStreamed && !request.element)
    return (await pipelines()).streamedFile(snapshot, request.options, request.pipeline);
  const { text, encoding } = await wholeOutput(snapshot, request);
  if (origin?.encoding !== encoding) return new Blob([encode(withByteOrderMark(text, encoding), encoding)]);
  const original =
    origin.bytes && (isMultiByte(encoding) || (isWide(encoding) && isVerbatim(request.options)))
      ? new Uint8Array(await origin.bytes.arrayBuffer())
      : undefined;
  return new Blob([encodeLike(text, encoding, original)]);
}

export async function outputFormat(
  snapshot: Snapshot,
  { options, pipeline }: OutputRequest,
): Promise<Prepared['format']> {
  const format = pipeline ? (await (await pipelines()).outcomeOf(snapshot, pipeline)).written.format : 'xml';
  return format === 'xml' && isDataMode(options.mode) ? options.mode : format;
}
