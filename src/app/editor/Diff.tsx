import { useEffect, useRef } from 'react';
import { LANGUAGE, monaco, SHARED_OPTIONS } from './monaco.ts';

export default function Diff({ before, after }: { before: string; after: string }) {
  const host = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const editor = monaco.editor.createDiffEditor(host.current!, {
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
      originalAriaLabel: 'Before',
      modifiedAriaLabel: 'After',
    });
    const models = {
      original: monaco.editor.createModel(before, LANGUAGE),
      modified: monaco.editor.createModel(after, LANGUAGE),
    };
    const view = editor.createViewModel(models);
    editor.setModel(view);
    return () => {
      editor.setModel(null);
      editor.dispose();
      // The comparison may still be running, and fails loudly if its models go first.
      void view.waitForDiff().finally(() => [view, models.original, models.modified].forEach((each) => each.dispose()));
    };
  }, [before, after]);

  return <div className="diff" ref={host} />;
}
