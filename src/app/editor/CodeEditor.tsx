import { useEffect, useEffectEvent, useRef } from 'react';
import { type Session, sideStore, useSession } from '../session/session.ts';
import { monaco, SHARED_OPTIONS, THEMED } from './monaco.ts';
import 'monaco-editor/languages/definitions/javascript/register';
import { letEscapeFreeTab, takeWaitingFocus } from './keyboard.ts';
import './xquery-language.ts';

interface Props {
  label: string;
  language: 'javascript' | 'xquery';
  code: string;
  placeholder?: string;
  faultyLine: number | undefined;
  onChange: (code: string) => void;
}

const MOST_RESTING = 8;

/** The texts of editors that have gone, with their undo histories, the latest first. */
const useResting = sideStore<{ models: readonly monaco.editor.ITextModel[] }>({ models: [] });

/** A script is known by its text, since its id changes as steps move. There is only one query. */
function takeModel(session: Session, language: Props['language'], code: string): monaco.editor.ITextModel {
  const { models } = useResting.of(session).getState();
  const model = models.find(
    (each) => each.getLanguageId() === language && (language === 'xquery' || each.getValue() === code),
  );
  useResting.of(session).setState({ models: models.filter((each) => each !== model) });
  if (model) return model;
  const made = monaco.editor.createModel(code, language);
  made.updateOptions({ tabSize: 2 });
  return made;
}

function restModel(session: Session, model: monaco.editor.ITextModel): void {
  const models = [model, ...useResting.of(session).getState().models];
  for (const oldest of models.splice(MOST_RESTING)) oldest.dispose();
  useResting.of(session).setState({ models });
}

/** As one step that Undo can take back. */
function setText(model: monaco.editor.ITextModel, text: string): void {
  if (model.getValue() === text) return;
  model.pushStackElement();
  model.pushEditOperations(null, [{ range: model.getFullModelRange(), text }], () => null);
  model.pushStackElement();
}

/** For a script or a query, which is a string of the workspace and no file. */
export default function CodeEditor({ label, language, code, placeholder, faultyLine, onChange }: Props) {
  const session = useSession();
  const host = useRef<HTMLDivElement>(null);
  const shown = useRef<monaco.editor.IStandaloneCodeEditor>(null);
  const changed = useEffectEvent((text: string) => text !== code && onChange(text));
  const create = useEffectEvent(() => {
    const model = takeModel(session, language, code);
    setText(model, code);
    const editor = monaco.editor.create(host.current!, {
      ...SHARED_OPTIONS,
      model,
      placeholder,
      ariaLabel: `${label}. Press Escape, then Tab, to leave the editor.`,
      lineNumbersMinChars: 3,
      folding: false,
      quickSuggestions: false,
      wordWrap: 'on',
      wrappingIndent: 'indent',
      bracketPairColorization: { enabled: false },
    });
    if (language === 'xquery') editor.setPosition(editor.getModel()!.getFullModelRange().getEndPosition());
    takeWaitingFocus(session, editor);
    return editor;
  });
  useEffect(() => {
    const editor = (shown.current = create());
    letEscapeFreeTab(editor);
    editor.onDidChangeModelContent(() => changed(editor.getValue()));
    return () => {
      restModel(session, editor.getModel()!);
      editor.dispose();
    };
  }, [session]);
  // While it has the keyboard the editor is ahead of the store. A change from elsewhere, such as Undo, comes when it has not.
  useEffect(() => {
    const editor = shown.current!;
    if (!editor.hasWidgetFocus()) setText(editor.getModel()!, code);
  }, [code]);
  useEffect(() => {
    const range = faultyLine && new monaco.Range(faultyLine, 1, faultyLine, 1);
    const marks = shown.current!.createDecorationsCollection(
      range ? [{ range, options: { isWholeLine: true, className: 'faulty-line' } }] : [],
    );
    return () => marks.clear();
  }, [faultyLine]);
  return <div className={`source-editor ${THEMED}`} ref={host} />;
}
