import { monaco } from './monaco.ts';

/** Monaco publishes no types for this. */
interface WithTokenization {
  tokenization: { isCheapToTokenize(line: number): boolean; forceTokenization(line: number): void };
}

/** Far down a large document that has just been opened, catching up would take seconds. */
const MOST_LINES_BEHIND = 200;

/** Monaco's Enter indents only if the colouring has reached the line, which it has not after fast keys or on a busy page. */
export function indentOnEnterIn(editor: monaco.editor.ICodeEditor): void {
  editor.onKeyDown(({ keyCode }) => {
    const line = editor.getPosition()?.lineNumber;
    if (keyCode !== monaco.KeyCode.Enter || !line) return;
    const { tokenization } = editor.getModel() as unknown as WithTokenization;
    if (line <= MOST_LINES_BEHIND || tokenization.isCheapToTokenize(line - MOST_LINES_BEHIND))
      tokenization.forceTokenization(line);
  });
}
