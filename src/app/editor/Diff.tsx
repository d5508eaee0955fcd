import { useEffect, useRef } from 'react';
import type { Position } from '../../xml/text/lines.ts';
import { LANGUAGE, monaco, SHARED_OPTIONS, THEMED } from './monaco.ts';

// There is one diff editor, and it is never disposed: Monaco's menus and lists go on using the newest editor's services.
const element = Object.assign(document.createElement('div'), { className: THEMED, style: 'height: 100%' });
const editor = monaco.editor.createDiffEditor(element, {
  ...SHARED_OPTIONS,
  readOnly: true,
  ignoreTrimWhitespace: false,
  renderOverviewRuler: false,
  renderMarginRevertIcon: false,
  renderGutterMenu: false,
  folding: false,
  wordWrap: 'on',
  lineNumbersMinChars: 3,
  fixedOverflowWidgets: false,
  hideUnchangedRegions: { enabled: true, minimumLineCount: 12 },
});

// The diff editor clears these labels whenever its layout changes.
for (const [half, ariaLabel] of [
  [editor.getOriginalEditor(), 'Before'],
  [editor.getModifiedEditor(), 'After'],
] as const) {
  const label = () =>
    half.getOption(monaco.editor.EditorOption.ariaLabel) === ariaLabel || half.updateOptions({ ariaLabel });
  half.onDidChangeConfiguration(() => queueMicrotask(label));
  label();
}

/** From a line and a column up to the `last`. */
export interface DiffPlace extends Position {
  readonly last: Position;
}

export default function Diff({
  before,
  after,
  places,
  lineNumbers,
}: {
  before: string;
  after: string;
  places?: readonly DiffPlace[] | undefined;
  /** For each side, what to show beside each line in place of its number. */
  lineNumbers?: readonly (readonly string[])[];
}) {
  const host = useRef<HTMLDivElement>(null);

  useEffect(() => {
    host.current!.append(element);
    editor.layout();
    const models = {
      original: monaco.editor.createModel(before, LANGUAGE),
      modified: monaco.editor.createModel(after, LANGUAGE),
    };
    const view = editor.createViewModel(models);
    editor.setModel(view);
    // Made at no width, the editor took itself for inline and turned this off for good.
    if (host.current!.clientWidth > 900) editor.getOriginalEditor().updateOptions({ wordWrapOverride2: 'inherit' });
    return () => {
      editor.setModel(null);
      // The comparison may still be running, and fails loudly if its models go first.
      void view.waitForDiff().finally(() => [view, models.original, models.modified].forEach((each) => each.dispose()));
    };
  }, [before, after]);

  useEffect(() => {
    for (const [side, half] of [editor.getOriginalEditor(), editor.getModifiedEditor()].entries()) {
      const labels = lineNumbers?.[side];
      half.updateOptions({
        lineNumbers: labels ? (line) => labels[line - 1] ?? '' : 'on',
        lineNumbersMinChars: 1 + Math.max(2, ...(labels ?? []).map(({ length }) => length)),
      });
    }
  }, [lineNumbers]);

  useEffect(() => {
    const marks = (places ?? []).map(({ line, column, last }, side) => {
      const half = side === 0 ? editor.getOriginalEditor() : editor.getModifiedEditor();
      const range = new monaco.Range(line, column, last.line, last.column);
      // The cursor opens a stretch that is folded away as unchanged.
      half.setPosition(range.getStartPosition());
      half.revealPositionInCenter(range.getStartPosition());
      return half.createDecorationsCollection([{ range, options: { className: 'compared-place' } }]);
    });
    return () => marks.forEach((mark) => mark.clear());
  }, [places]);
  return <div className="diff" ref={host} />;
}
