import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { fingerprint } from '../../xml/compare/fingerprint.ts';
import { analyse } from '../../xml/repair/analyse.ts';
import { mend } from '../../xml/repair/repair.ts';
import { applyEdits, editBetween, inverseOf, offsetMap } from '../../xml/text/edits.ts';
import { encode } from '../../xml/text/encode.ts';
import { encodeLike } from '../../xml/text/splice.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import { ownEncoding, withByteOrderMark } from '../../xml/write/output-encoding.ts';
import { isCanonical, isVerbatim, needsWellFormed, render } from '../../xml/write/render.ts';
import { chunksOf, type Rendering } from '../../xml/write/rendering.ts';
import { elementOf } from '../pointing.ts';
import type { Pointer, Range, WriteOptions } from '../protocol.ts';
import type { Snapshot } from '../snapshot.ts';
import { TextWindow } from '../text-window.ts';

export interface OutputRequest {
  /** The read-only Source is an output too, and must not take the Output pane's place. */
  readonly pane: 'source' | 'output';
  readonly options: WriteOptions;
  /** Only the element that is selected. */
  readonly element?: Pointer | undefined;
}

interface Prepared {
  readonly tree: Tree;
  readonly rendering: Rendering;
  readonly isWhole: boolean;
  readonly assumedFixes: number;
}

/** The repaired document, and the ways between its offsets and the source's. */
function* repaired({ tree, options, setup }: Snapshot) {
  const forward: ((offset: number) => number)[] = [];
  const back: typeof forward = [];
  let { text } = tree.source;
  const { fixes } = yield* mend(tree.source, { ...options, ...setup.settings }, (edits) => {
    forward.push(offsetMap(edits));
    back.unshift(offsetMap(inverseOf(text, edits)));
    text = applyEdits(text, edits);
  });
  const through = (maps: typeof forward) => (offset: number) => maps.reduce((at, map) => map(at), offset);
  return {
    tree: yield* analyse({ text, encoding: tree.source.encoding }, options),
    count: fixes.length,
    forward: through(forward),
    back: through(back),
  };
}

function* prepare(snapshot: Snapshot, options: WriteOptions, element: number | undefined): Task<Prepared> {
  const { tree } = snapshot;
  const isWhole = element === undefined;
  if (tree.verdict.wellFormed !== false || !needsWellFormed(options.mode))
    return { tree, isWhole, assumedFixes: 0, rendering: yield* render(tree, options, element) };
  const mended = yield* repaired(snapshot);
  const node = isWhole ? DOCUMENT : mended.tree.nodeAt(mended.forward(tree.span(element).start));
  const inner = yield* render(mended.tree, options, node);
  const rendering: Rendering = {
    count: inner.count,
    encoding: inner.encoding,
    piece: (index) => inner.piece(index),
    kind: (index) => inner.kind(index),
    origin: (index) => ({ start: mended.back(inner.origin(index).start), end: mended.back(inner.origin(index).end) }),
  };
  return { tree: mended.tree, isWhole, assumedFixes: mended.count, rendering };
}

function keyOf(snapshot: Snapshot, { options, element }: OutputRequest) {
  return [options, element && elementOf(snapshot, element)] as const;
}

function preparedFor(snapshot: Snapshot, request: OutputRequest): Promise<Prepared> {
  const key = keyOf(snapshot, request);
  return snapshot.memo(request.pane, key, () => prepare(snapshot, ...key));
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

function* relationTo(snapshot: Snapshot, { tree, rendering }: Prepared): Task<'identical' | 'layout' | 'content'> {
  let at = 0;
  for (const chunk of chunksOf(rendering)) {
    at = at >= 0 && snapshot.tree.source.text.startsWith(chunk, at) ? at + chunk.length : -1;
    if (at < 0) break;
    yield;
  }
  if (at === snapshot.tree.source.text.length) return 'identical';
  const before = yield* fingerprint([tree.source.text], snapshot.options);
  return before === (yield* fingerprint(chunksOf(rendering), snapshot.options)) ? 'layout' : 'content';
}

function* digestOf(rendering: Rendering): Task<{ hex: string; base64: string }> {
  const hash = sha256.create();
  for (const chunk of chunksOf(rendering)) {
    hash.update(encode(chunk, 'utf-8'));
    yield;
  }
  const digest = hash.digest();
  return { hex: bytesToHex(digest), base64: btoa(String.fromCharCode(...digest)) };
}

/** What the Output pane says about its text. The relation is found by parsing the output again. */
export async function outputFacts(snapshot: Snapshot, request: OutputRequest) {
  const prepared = await preparedFor(snapshot, request);
  const { mode } = request.options;
  return snapshot.memo('output facts', keyOf(snapshot, request), function* () {
    const isComparable = prepared.isWhole && mode !== 'json' && prepared.assumedFixes === 0;
    return {
      assumedFixes: prepared.assumedFixes,
      digest: isCanonical(mode) ? yield* digestOf(prepared.rendering) : undefined,
      relation: !isComparable
        ? undefined
        : isVerbatim(request.options)
          ? ('identical' as const)
          : yield* relationTo(snapshot, prepared),
    };
  });
}

function* joined(rendering: Rendering): Task<string> {
  const chunks: string[] = [];
  for (const chunk of chunksOf(rendering)) {
    chunks.push(chunk);
    yield;
  }
  return chunks.join('');
}

async function wholeOutput(
  snapshot: Snapshot,
  { options, element }: OutputRequest,
): Promise<{ text: string; encoding: string }> {
  if (isVerbatim(options) && !element) return { text: snapshot.tree.source.text, encoding: ownEncoding(snapshot.tree) };
  const { rendering } = await snapshot.run(prepare(snapshot, options, element && elementOf(snapshot, element)));
  return { text: await snapshot.run(joined(rendering)), encoding: rendering.encoding };
}

export async function outputText(snapshot: Snapshot, request: OutputRequest): Promise<string> {
  return (await wholeOutput(snapshot, request)).text;
}

/** The output as one edit of the source. */
export async function outputEdit(snapshot: Snapshot, request: OutputRequest) {
  const { text, encoding } = await wholeOutput(snapshot, request);
  return { edit: editBetween(snapshot.tree.source.text, text), encoding };
}

export async function outputFile(snapshot: Snapshot, request: OutputRequest): Promise<Blob> {
  const { origin } = snapshot.setup;
  const { text, encoding } = await wholeOutput(snapshot, request);
  if (origin?.encoding !== encoding) return new Blob([encode(withByteOrderMark(text, encoding), encoding)]);
  const original =
    origin.bytes && encoding !== 'utf-8' && isVerbatim(request.options)
      ? new Uint8Array(await origin.bytes.arrayBuffer())
      : undefined;
  return new Blob([encodeLike(text, encoding, original)]);
}
