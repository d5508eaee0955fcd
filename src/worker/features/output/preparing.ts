/** What an output is made from: the source, its repair, or what the pipeline makes of that. */
import type { OutputFormat } from '../../../protocol/questions/output.ts';
import type { PipelineRequest } from '../../../protocol/questions/pipeline.ts';
import { inSlices } from '../../../protocol/slices.ts';
import { analyse } from '../../../xml/repair/analyse.ts';
import { Kind } from '../../../xml/syntax/tokens.ts';
import type { Span } from '../../../xml/text/edits.ts';
import { DOCUMENT } from '../../../xml/tree/node-table.ts';
import { isDataMode, type WriteOptions } from '../../../xml/write/options.ts';
import { needsWellFormed, render } from '../../../xml/write/render.ts';
import type { Rendering } from '../../../xml/write/rendering.ts';
import { repairedOf } from '../../document/repaired.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import type { Written } from '../pipeline/job.ts';
import { offsetIn, spanBehind } from '../pipeline/source-map.ts';

export interface Prepared {
  readonly rendering: Rendering;
  readonly isWhole: boolean;
  readonly assumedFixes: number;
  readonly guesses: number;
  readonly format: OutputFormat;
}

export const pipelines = () => import('../pipeline/client.ts');

function traced(inner: Rendering, behind: (span: Span) => Span): Rendering {
  return {
    count: inner.count,
    encoding: inner.encoding,
    piece: (index) => inner.piece(index),
    stretch: inner.stretch?.bind(inner),
    kind: (index) => inner.kind(index),
    origin: (index) => behind(inner.origin(index)),
  };
}

export function plainRendering({ text, encoding }: Pick<Written, 'text' | 'encoding'>): Rendering {
  const pieces = text.match(/[^]{1,4096}/gu) ?? [];
  return {
    count: pieces.length,
    encoding,
    piece: (index) => pieces[index],
    kind: () => Kind.Text,
    origin: () => ({ start: 0, end: 0 }),
  };
}

export async function prepare(
  snapshot: Snapshot,
  isWanted: () => boolean,
  options: WriteOptions,
  element: number | undefined,
  pipeline: PipelineRequest | undefined,
): Promise<Prepared> {
  const { tree } = snapshot;
  const isWhole = element === undefined;
  const format = isDataMode(options.mode) ? options.mode : 'xml';
  if (!pipeline && (tree.verdict.wellFormed !== false || !needsWellFormed(options.mode)))
    return {
      isWhole,
      format,
      assumedFixes: 0,
      guesses: 0,
      rendering: await inSlices(render(tree, options, element), isWanted),
    };

  const { tree: mended, count: assumedFixes, guesses, forward, back } = await repairedOf(snapshot);
  const facts = { isWhole, format, assumedFixes, guesses } as const;
  const inSource = ({ start, end }: Span) => ({ start: back(start), end: back(end) });
  const chosen = isWhole ? undefined : forward(tree.span(element).start);
  if (!pipeline) {
    const inner = await inSlices(
      render(mended, options, chosen === undefined ? DOCUMENT : mended.nodeAt(chosen)),
      isWanted,
    );
    return { ...facts, rendering: traced(inner, inSource) };
  }

  const { written, failure } = await (await pipelines()).outcomeOf(snapshot, pipeline);
  if (failure) throw new Error(failure.message);
  const { text, encoding, sourceMap, isFragment } = written;
  if (written.format !== 'xml') return { ...facts, format: written.format, rendering: plainRendering(written) };
  const reading = { ...snapshot.options, validate: false, fragment: snapshot.options.fragment || isFragment };
  const result = await inSlices(analyse({ text, encoding }, reading), isWanted);
  const place = chosen === undefined ? undefined : offsetIn(sourceMap, chosen);
  if (place === -1) throw new Error('The selected element is not in what the pipeline makes.');
  const inner = await inSlices(
    render(result, options, place === undefined ? DOCUMENT : result.nodeAt(place)),
    isWanted,
  );
  return { ...facts, rendering: traced(inner, (span) => inSource(spanBehind(sourceMap, span))) };
}
