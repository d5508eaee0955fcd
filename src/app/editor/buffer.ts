import type { Edit, Span } from '../../worker/protocol.ts';
import { editBetween, inverseOf } from '../../xml/text/edits.ts';
import type { OriginChange } from '../state/editing.ts';
import { LANGUAGE, monaco } from './monaco.ts';
import { TextMap, withLineFeeds } from './text-map.ts';

/** One change, as it was made to the real text. The versions are Monaco's, which come back on undo and redo. */
interface Step {
  readonly versions: readonly [before: number, after: number];
  readonly edits: readonly Edit[];
  readonly inverse: readonly Edit[];
  readonly origins: readonly [before: OriginChange, after: OriginChange];
}

export interface BufferOwner {
  edited(steps: readonly (readonly Edit[])[], change: OriginChange): void;
  /** The origin as it is now, so that undo can restore it. */
  origin(): OriginChange;
}

/** A file in the editor: Monaco's model, with the real text beside it through every edit, paste and undo. */
export class Buffer {
  readonly model: monaco.editor.ITextModel;
  readonly map: TextMap;
  viewState: monaco.editor.ICodeEditorViewState | null = null;
  /** The clipboard's own text during a paste, which has line ends that the model will not keep. */
  pasted: string | undefined;
  isApplying = false;
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private version: number;

  constructor(
    text: string,
    readonly file: string | undefined,
    private readonly owner: BufferOwner,
  ) {
    this.map = new TextMap(text);
    const { shown } = this.map;
    // The model would hide a second byte order mark too, so it is given a first one to hide.
    this.model = monaco.editor.createModel(shown.startsWith('\ufeff') ? `\ufeff${shown}` : shown, LANGUAGE);
    this.model.setEOL(monaco.editor.EndOfLineSequence.LF);
    this.model.updateOptions({ trimAutoWhitespace: false });
    this.version = this.model.getAlternativeVersionId();
    this.model.onDidChangeContent((event) => {
      if (event.isUndoing || event.isRedoing) this.travel(event.isUndoing);
      else if (!this.isApplying)
        this.record(
          event.changes.map((change) => this.realEdit(change)),
          undefined,
        );
    });
  }

  offsetAt(position: monaco.IPosition): number {
    return this.map.toReal(this.model.getOffsetAt(position));
  }

  spanOf(range: monaco.Range): Span {
    return { start: this.offsetAt(range.getStartPosition()), end: this.offsetAt(range.getEndPosition()) };
  }

  rangeOf({ start, end }: Span): monaco.Range {
    const { model, map } = this;
    return monaco.Range.fromPositions(model.getPositionAt(map.toShown(start)), model.getPositionAt(map.toShown(end)));
  }

  private realEdit({ rangeOffset, rangeLength, text }: monaco.editor.IModelContentChange): Edit {
    const { map, pasted } = this;
    const [start, end] = [map.toReal(rangeOffset), map.toReal(rangeOffset + rangeLength)];
    const real =
      pasted !== undefined && withLineFeeds(pasted) === text
        ? pasted
        : text.includes('\n')
          ? text.replaceAll('\n', map.lineEndAt(end))
          : text;
    return map.keepingLines({ start, end, text: real });
  }

  private record(edits: readonly Edit[], change: OriginChange): void {
    const versions = [this.version, (this.version = this.model.getAlternativeVersionId())] as const;
    // The copy lets go of the whole old text, which a slice of it would keep alive.
    const inverse = structuredClone(inverseOf(this.map.pieces, edits));
    this.done.push({ versions, edits, inverse, origins: [change && this.owner.origin(), change] });
    this.undone = [];
    this.map.apply(edits);
    // A mark that has come to the front is in the model as well, so the hidden one goes before it.
    const isMarkExposed = this.map.shownLength !== this.model.getValueLength() && this.map.text.startsWith('\ufeff');
    this.owner.edited([edits], change);
    if (isMarkExposed) this.record([{ start: 0, end: 0, text: '\ufeff' }], undefined);
  }

  private travel(isUndoing: boolean): void {
    const [from, to] = isUndoing ? [this.done, this.undone] : [this.undone, this.done];
    const target = this.model.getAlternativeVersionId();
    const steps: (readonly Edit[])[] = [];
    let change: OriginChange;
    while (from.length > 0 && (this.version !== target || (!isUndoing && from.at(-1)!.versions[1] === target))) {
      const step = from.pop()!;
      to.push(step);
      steps.push(isUndoing ? step.inverse : step.edits);
      this.map.apply(steps.at(-1)!);
      change = step.origins[isUndoing ? 0 : 1] ?? change;
      this.version = step.versions[isUndoing ? 0 : 1];
    }
    this.owner.edited(steps, change);
  }

  /** Makes edits to the real text as one undo step. */
  apply(edits: readonly Edit[], change?: OriginChange): void {
    const { model, map } = this;
    const after = new TextMap(map.text);
    after.apply(edits);
    const shown = editBetween(map.shown, after.shown);
    // A change to line ends or to the mark alone shows nowhere, but needs an undo step too: one character is rewritten.
    const isUnseen = shown.start === shown.end && !shown.text;
    const { start, end, text } = isUnseen ? { start: 0, end: 1, text: after.shown.slice(0, 1) } : shown;
    const range = monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
    this.isApplying = true;
    try {
      model.pushStackElement();
      model.pushEditOperations(null, [{ range, text: isUnseen ? model.getValueInRange(range) : text }], () => null);
      model.pushStackElement();
      this.record(edits, change);
    } finally {
      this.isApplying = false;
    }
  }
}
