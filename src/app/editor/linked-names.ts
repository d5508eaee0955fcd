/**
 * Renames both tags of an element as one is typed in. Monaco's own linked editing asks for the pair after a delay, and so
 * misses keys that come sooner and loses the pair while the name is empty.
 */
import type { Session } from '../session/session.ts';
import { bufferOf } from './buffers.ts';
import { monaco } from './monaco.ts';
import { rangeFrom, surroundingsOf } from './surroundings.ts';
import { NAME_CHARACTERS, partnerOfName } from './tags.ts';

const LONGEST_NAME = 300;
const NAME_BEFORE = new RegExp(`</?(${NAME_CHARACTERS}*)$`);
const NAME_AFTER = new RegExp(`^${NAME_CHARACTERS}*`);
const MARK = {
  className: 'linked-name',
  stickiness: monaco.editor.TrackedRangeStickiness.AlwaysGrowsWhenTypingAtEdges,
};

/** Monaco starts a new undo step when the kind of edit changes. It has no published way to say that ours is part of the typing. */
interface WithViewModel {
  _getViewModel(): { getPrevEditOperationType(): number; setPrevEditOperationType(type: number): void };
}

/** The name of the tag that a selection lies in. */
function nameAround(model: monaco.editor.ITextModel, selection: monaco.Selection): monaco.Range | undefined {
  const position = selection.getStartPosition();
  const { before, after } = surroundingsOf(model, position, LONGEST_NAME);
  const typed = NAME_BEFORE.exec(before)?.[1].length;
  const range =
    typed === undefined ? undefined : rangeFrom(model, position, -typed, typed + NAME_AFTER.exec(after)![0].length);
  return range?.containsRange(selection) ? range : undefined;
}

export function linkNamesIn(session: Session, editor: monaco.editor.IStandaloneCodeEditor): void {
  /** The name that the cursor is in, and then its partner, unless that is too far away to have been looked for. */
  const marks = editor.createDecorationsCollection();
  /** What both tags were called when they last agreed. */
  let name = '';
  /** The name that Escape has unlinked, until the cursor leaves it. */
  let unlinked: monaco.Position | undefined;
  let own: monaco.Range | null = null;
  let typed: string | undefined;
  let isMirroring = false;
  let isDue = false;

  const mark = (ranges: readonly monaco.Range[]) => {
    marks.set(ranges.map((range) => ({ range, options: MARK })));
    own = marks.getRange(0);
  };

  /** Only a renaming pays for reading all of a long document. The partner still has the old name, so that is put back for it. */
  const farPartner = (model: monaco.editor.ITextModel, range: monaco.Range) => {
    const { before, after } = surroundingsOf(model, range.getStartPosition(), Infinity);
    const length = model.getValueLengthInRange(range);
    const by = partnerOfName({ before, after: name + after.slice(length) });
    return typeof by === 'number'
      ? rangeFrom(model, range.getStartPosition(), by > 0 ? by + length - name.length : by, name.length)
      : undefined;
  };

  const mirror = (model: monaco.editor.ITextModel, text: string) => {
    const range = marks.getRange(0)!;
    const written = model.getValueInRange(range);
    const [renamed] = NAME_AFTER.exec(written)!;
    // A key that is no part of a name ends the renaming. A paste may bring attributes along.
    if (renamed !== written && (text.length === 1 || !renamed)) return;
    const partner = renamed === name ? undefined : (marks.getRange(1) ?? farPartner(model, range));
    if (!partner) return;
    const view = (editor as unknown as WithViewModel)._getViewModel();
    const kind = view.getPrevEditOperationType();
    isMirroring = true;
    editor.popUndoStop();
    mark([range, partner]);
    editor.executeEdits('xylem', [{ range: partner, text: renamed }]);
    view.setPrevEditOperationType(kind);
    isMirroring = false;
    name = renamed;
    own = marks.getRange(0);
  };

  const relink = (model: monaco.editor.ITextModel) => {
    const selections = editor.getSelections()!;
    const range = selections.length === 1 ? nameAround(model, selections[0]) : undefined;
    if (range && unlinked?.equals(range.getStartPosition())) return;
    unlinked = undefined;
    if (!range) return mark([]);
    if (own?.equalsRange(range) && model.getValueInRange(range) === name) return;
    name = model.getValueInRange(range);
    const by = partnerOfName(surroundingsOf(model, range.getStartPosition()));
    mark(
      by === undefined
        ? []
        : by === 'beyond'
          ? [range]
          : [range, rangeFrom(model, range.getStartPosition(), by, name.length)],
    );
  };

  // Monaco tells of the text and then of the cursor. Both are dealt with together, before the next key can arrive.
  const settleSoon = () => {
    if (isDue || isMirroring) return;
    isDue = true;
    queueMicrotask(() => {
      const [model, text] = [editor.getModel(), typed];
      [isDue, typed] = [false, undefined];
      if (!model) return;
      if (text !== undefined && own) mirror(model, text);
      relink(model);
    });
  };

  editor.onDidChangeModelContent(({ changes, isUndoing, isRedoing }) => {
    if (isMirroring) return;
    const isTyping =
      !isUndoing && !isRedoing && editor.hasTextFocus() && !bufferOf(session, editor.getModel())?.isApplying;
    if (isTyping && changes.length === 1 && own?.containsRange(changes[0].range)) {
      typed = changes[0].text;
      own = marks.getRange(0);
    } else mark([]);
    settleSoon();
  });
  editor.onDidChangeCursorSelection(settleSoon);
  editor.onDidChangeModel(() => {
    [own, unlinked] = [null, undefined];
    settleSoon();
  });
  editor.onKeyDown(({ keyCode }) => {
    if (keyCode !== monaco.KeyCode.Escape || !own) return;
    unlinked = own.getStartPosition();
    mark([]);
  });
}
