import { useEffect, useRef } from 'react';
import { fileWithId } from '../session/editing.ts';
import { findingsOf } from '../session/findings.ts';
import { usePreferences } from '../session/preferences.ts';
import { useSession } from '../session/session.ts';
import type { State } from '../session/state.ts';
import { useStylesheetPlace } from '../session/stylesheets.ts';
import { connectBuffers, editAside, historyOf, onBufferArrived } from './buffers.ts';
import { closeTagsIn } from './closing-tags.ts';
import { indentOnEnterIn } from './indenting.ts';
import { letEscapeFreeTab, takeWaitingFocus } from './keyboard.ts';
import { markFindings } from './markers.ts';
import { monaco, THEMED, XML_OPTIONS } from './monaco.ts';

/** Edits a file of the workspace while another stays chosen. It shares that file's text and undo history with Source. */
export default function StylesheetEditor({ id }: { id: number }) {
  const session = useSession();
  const host = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const editor = monaco.editor.create(host.current!, {
      ...XML_OPTIONS,
      model: null,
      folding: false,
      lineDecorationsWidth: 12,
      wrappingIndent: 'indent',
      ariaLabel: 'Stylesheet. Press Escape, then Tab, to leave the editor.',
    });
    connectBuffers(session);
    const release = editAside(session, id);
    const dots = editor.createDecorationsCollection();
    const places = useStylesheetPlace.of(session);
    let marked: State['run'];
    let pastedVersion: number | undefined;
    editor.onDidPaste(() => (pastedVersion = editor.getModel()?.getVersionId()));

    const update = () => {
      const state = session.getState();
      const file = fileWithId(state, id);
      const buffer = file?.pieces && !file.obstacle ? historyOf(session, file).current : undefined;
      if (!buffer) return;
      const isNew = editor.getModel() !== buffer.model;
      if (isNew) {
        const hadFocus = editor.hasTextFocus();
        editor.setModel(buffer.model);
        editor.restoreViewState(buffer.viewState);
        if (hadFocus) editor.focus();
      }
      // Source marks the file itself while that is the chosen one.
      if (file !== state.file && (isNew || state.run !== marked))
        markFindings(
          buffer,
          dots,
          findingsOf(state).filter((finding) => finding.file === file!.path),
        );
      // A paste may bring an error that is far from the cursor.
      const error = state.run !== marked && findingsOf(state).find((finding) => finding.file === file!.path);
      if (error && pastedVersion === buffer.model.getVersionId())
        editor.revealPositionInCenterIfOutsideViewport(buffer.rangeOf(error).getStartPosition());
      marked = state.run;
      const { wanted } = places.getState();
      if (!wanted) return;
      places.setState({ wanted: undefined });
      editor.setPosition(buffer.rangeOf(wanted).getStartPosition());
      editor.revealPositionInCenterIfOutsideViewport(editor.getPosition()!);
      editor.focus();
    };
    const wrap = () => editor.updateOptions({ wordWrap: usePreferences.getState().wrapsLines ? 'on' : 'off' });

    closeTagsIn(session, editor, id);
    indentOnEnterIn(editor);
    letEscapeFreeTab(editor);
    wrap();
    update();
    takeWaitingFocus(session, editor);
    const arrivals = onBufferArrived(session, update);
    const stops = [session.subscribe(update), places.subscribe(update), usePreferences.subscribe(wrap), release];
    return () => {
      for (const stop of stops) stop();
      arrivals.dispose();
      editor.dispose();
    };
  }, [session, id]);

  return <div className={`source-editor ${THEMED}`} ref={host} />;
}
