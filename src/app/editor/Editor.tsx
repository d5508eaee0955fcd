import { useEffect, useRef } from 'react';
import { editorOf } from '../session/editor-port.ts';
import { useSession } from '../session/session.ts';
import { useWrapsSource } from '../session/wrapping.ts';
import { connectBuffers } from './buffers.ts';
import { closeTagsIn } from './closing-tags.ts';
import { foldIn } from './folding.ts';
import { indentOnEnterIn } from './indenting.ts';
import { addMenuActions, takePastes } from './input.ts';
import { letEscapeFreeTab, takeWaitingFocus } from './keyboard.ts';
import { linkNamesIn } from './linked-names.ts';
import { mirror } from './mirror.ts';
import { monaco, THEMED, XML_OPTIONS } from './monaco.ts';
import { registerProviders } from './providers.ts';

export default function Editor() {
  const session = useSession();
  const host = useRef<HTMLDivElement>(null);
  const shown = useRef<monaco.editor.ICodeEditor>(null);
  const wraps = useWrapsSource();

  useEffect(() => {
    const editor = monaco.editor.create(host.current!, {
      ...XML_OPTIONS,
      model: null,
      ariaLabel: 'XML source. Press Escape, then Tab, to leave the editor.',
    });
    shown.current = editor;
    connectBuffers(session);
    const providers = registerProviders(session);
    const stopMirroring = mirror(session, editor);
    const folding = foldIn(session, editor);
    closeTagsIn(session, editor);
    indentOnEnterIn(editor);
    linkNamesIn(session, editor);
    addMenuActions(session, editor);
    letEscapeFreeTab(editor);
    takeWaitingFocus(session, editor);
    // The bulb would cover text, so the dot beside a line opens its fixes.
    editor.onMouseUp(({ target }) => {
      const marks = target.element?.classList.contains('error-dot')
        ? monaco.editor.getModelMarkers({ resource: editor.getModel()!.uri })
        : [];
      const mark = marks.find(({ startLineNumber }) => startLineNumber === target.position?.lineNumber);
      if (!mark) return;
      editor.setPosition({ lineNumber: mark.startLineNumber, column: mark.startColumn });
      editor.trigger('xylem', 'editor.action.quickFix', undefined);
    });
    editorOf(session).runAction = (id) => {
      editor.focus();
      editor.trigger('xylem', id, undefined);
    };
    const stopTakingPastes = takePastes(session, editor);
    return () => {
      stopTakingPastes();
      editorOf(session).runAction = undefined;
      stopMirroring();
      for (const each of [folding, ...providers]) each.dispose();
      editor.dispose();
    };
  }, [session]);
  useEffect(() => shown.current!.updateOptions({ wordWrap: wraps ? 'on' : 'off' }), [wraps]);

  return <div className={`source-editor ${THEMED}`} ref={host} />;
}
