import { LONG_TEXT } from '../../protocol/long-texts.ts';
import { monaco } from './monaco.ts';
import type { Surroundings } from './tags.ts';

/** The text within `reach` of a position. By default that is as much as can be looked through within a frame. */
export function surroundingsOf(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
  reach = LONG_TEXT,
): Surroundings {
  const [offset, length] = [model.getOffsetAt(position), model.getValueLength()];
  const [from, to] = [Math.max(0, offset - reach), Math.min(length, offset + reach)];
  return {
    before: model.getValueInRange(monaco.Range.fromPositions(model.getPositionAt(from), position)),
    after: model.getValueInRange(monaco.Range.fromPositions(position, model.getPositionAt(to))),
    isCutBefore: from > 0,
    isCutAfter: to < length,
  };
}

/** The range of `length` characters that starts `by` characters from a position. */
export function rangeFrom(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
  by: number,
  length: number,
): monaco.Range {
  const start = model.getOffsetAt(position) + by;
  return monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(start + length));
}
