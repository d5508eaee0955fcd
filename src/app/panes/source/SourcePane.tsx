import { Ellipsis } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { formatSource } from '../../session/changes.ts';
import { runEditorAction } from '../../session/editor-port.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { travelInText } from '../../session/text-history.ts';
import { openDialog, setView } from '../../session/view.ts';
import { Divider, Item, Menu } from '../../ui/Menu.tsx';
import { PaneHeader } from '../Pane.tsx';
import { TextView } from '../TextView.tsx';
import { Banners } from './Banners.tsx';
import { FileTabs } from './FileTabs.tsx';
import { Finder } from './Finder.tsx';

const Editor = lazy(() => import('../../editor/Editor.tsx'));

const AS_WRITTEN = { pane: 'source', options: {} } as const;

/** With a second document in view, that is the one to compare with. */
function openComparison(session: Session): void {
  const { activeFile, view } = session.getState();
  if (activeFile) setView(session, { compare: { ...view.compare, file: activeFile.name } });
  openDialog(session, { name: 'compare' });
}

/** The hints are expressions, since JSX would read the `&lt;` in a plain attribute as `<`. */
function EditorItems() {
  const session = useSession();
  return (
    <>
      <Item onSelect={() => runEditorAction(session, 'xylem.selectAll')}>Select all</Item>
      <Item onSelect={() => runEditorAction(session, 'actions.find')}>Find and replace</Item>
      <Item onSelect={() => runEditorAction(session, 'editor.action.gotoLine')}>Go to line</Item>
      <Divider />
      <Item onSelect={() => runEditorAction(session, 'xylem.escape')} hint={'< becomes &lt;'}>
        Escape selection
      </Item>
      <Item onSelect={() => runEditorAction(session, 'xylem.unescape')} hint={'&lt; becomes <'}>
        Unescape selection
      </Item>
    </>
  );
}

export function SourcePane() {
  const session = useSession();
  const documentId = useStore((state) => state.documentId);
  const isDocument = useStore((state) => !state.activeFile);
  const isReadOnly = useStore((state) => state.obstacle !== undefined) && isDocument;
  const isFormattable = useStore(({ activeFile, origin }) =>
    activeFile ? !/\.(dtd|ent|mod|rnc)$/i.test(activeFile.name) : !origin?.isStreamed,
  );
  // Until the editor has arrived, the text can be read and clicked.
  const loading = <TextView pane="Source" request={AS_WRITTEN} />;
  return (
    <>
      <PaneHeader name="Source" title={<FileTabs />}>
        <button onClick={() => openComparison(session)}>Compare</button>
        <button
          disabled={!isFormattable}
          title="Indent the document. Only layout whitespace changes."
          onClick={() => formatSource(session)}
        >
          Format
        </button>
        <Menu title="More editing commands" label={<Ellipsis aria-hidden />}>
          <Item onSelect={() => travelInText(session, 'undo')}>Undo</Item>
          <Item onSelect={() => travelInText(session, 'redo')}>Redo</Item>
          {!isReadOnly && <EditorItems />}
        </Menu>
      </PaneHeader>
      {isReadOnly ? (
        <Finder key={documentId}>
          <TextView pane="Source" request={AS_WRITTEN} />
        </Finder>
      ) : (
        <Suspense fallback={loading}>{documentId > 0 ? <Editor /> : loading}</Suspense>
      )}
      <Banners />
    </>
  );
}
