import { useEffect, useEffectEvent, useRef } from 'react';
import { monaco, SHARED_OPTIONS, THEMED } from './monaco.ts';
import 'monaco-editor/languages/definitions/javascript/register';

// Like the diff editor, there is only one, and it is never disposed.
const element = Object.assign(document.createElement('div'), { className: THEMED, style: 'height: 100%' });
const editor = monaco.editor.create(element, {
  ...SHARED_OPTIONS,
  model: null,
  ariaLabel: 'Script. Press Escape to leave.',
  lineNumbersMinChars: 3,
  tabSize: 2,
  folding: false,
  quickSuggestions: false,
  wordWrap: 'on',
  fixedOverflowWidgets: false,
});

interface Props {
  /** Read once. From then on the editor has the text. */
  code: string;
  faultyLine: number | undefined;
  onChange: (code: string) => void;
}

export default function ScriptEditor({ code, faultyLine, onChange }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const first = useRef(code);
  const changed = useEffectEvent(onChange);
  useEffect(() => {
    host.current!.append(element);
    const model = monaco.editor.createModel(first.current, 'javascript');
    model.onDidChangeContent(() => changed(model.getValue()));
    editor.setModel(model);
    editor.layout();
    editor.focus();
    return () => {
      editor.setModel(null);
      model.dispose();
    };
  }, []);
  useEffect(() => {
    const range = faultyLine && new monaco.Range(faultyLine, 1, faultyLine, 1);
    const marks = editor.createDecorationsCollection(
      range ? [{ range, options: { isWholeLine: true, className: 'faulty-line' } }] : [],
    );
    return () => marks.clear();
  }, [faultyLine]);
  return <div className="script-editor" ref={host} />;
}
