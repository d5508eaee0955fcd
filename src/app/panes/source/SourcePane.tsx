import { Ellipsis, TextWrap } from 'lucide-react';
import { lazy } from 'react';
import { baseName } from '../../../workspace/paths.ts';
import { formatSource } from '../../session/changes.ts';
import { runEditorAction } from '../../session/editor-port.ts';
import { isEmbedded } from '../../session/embedding.ts';
import { useSession, useStore } from '../../session/session.ts';
import { travelInText } from '../../session/text-history.ts';
import { hasGrammars } from '../../session/validation.ts';
import { openDialog } from '../../session/view.ts';
import { toggleWrapping, useWrapsSource } from '../../session/wrapping.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Divider, Item, Menu } from '../../ui/Menu.tsx';
import { FileItems } from '../files/FileItems.tsx';
import { EditButton, OnceEditing } from '../OnceEditing.tsx';
import { PaneHeader } from '../Pane.tsx';
import { TextView } from '../TextView.tsx';
import { Banners } from './Banners.tsx';
import { Finder } from './Finder.tsx';
import { Invitation } from './Invitation.tsx';
import { Unreadable } from './Unreadable.tsx';

const Editor = lazy(() => import('../../editor/Editor.tsx'));

const AS_WRITTEN = { pane: 'source', options: {} } as const;

function Title() {
  const path = useStore((state) => state.file.path);
  const isFirstExample = useStore((state) => state.note === '');
  return (
    <div className="file-title">
      <h2 title={path}>{baseName(path)}</h2>
      {isFirstExample && <span className="faint">An example. Paste your own XML.</span>}
    </div>
  );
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
  const isOpen = useStore((state) => state.workspaceId > 0);
  const id = useStore((state) => state.file.id);
  const path = useStore((state) => state.file.path);
  const refused = useStore(({ file }) => file.refusal && file);
  const isReadOnly = useStore((state) => state.file.obstacle !== undefined);
  const isFormattable = useStore(({ file, summary }) => !file.origin?.isStreamed && (summary?.kind ?? 'xml') === 'xml');
  const canCreate = useStore(hasGrammars);
  const wraps = useWrapsSource();
  const isEmpty = useStore(({ file }) => file.pieces?.length === 0);
  // Until the editor has arrived, the text can be read and clicked.
  const loading = <TextView pane="Source" request={AS_WRITTEN} />;
  return (
    <>
      <PaneHeader name="Source" title={<Title />}>
        {!isReadOnly && <EditButton />}
        {!isEmbedded && (
          <IconButton
            icon={TextWrap}
            className="quiet"
            label="Wrap lines"
            title="Wrap lines (Alt Z)"
            aria-pressed={wraps}
            onClick={() => toggleWrapping(session)}
          />
        )}
        <button
          className="format"
          disabled={!isFormattable || isEmpty}
          title="Indent the document. Only layout whitespace changes."
          onClick={() => formatSource(session)}
        >
          Format
        </button>
        {!isEmbedded && (
          <Menu title="More editing commands" label={<Ellipsis aria-hidden />}>
            <Item onSelect={() => travelInText(session, 'undo')}>Undo</Item>
            <Item onSelect={() => travelInText(session, 'redo')}>Redo</Item>
            {!isReadOnly && <EditorItems />}
            <Divider />
            <Item disabled={!!refused} onSelect={() => openDialog(session, { name: 'compare' })}>
              Compare with another document…
            </Item>
            {canCreate && <Item onSelect={() => openDialog(session, { name: 'sample' })}>New from schema…</Item>}
            <Divider />
            <FileItems path={path} />
          </Menu>
        )}
      </PaneHeader>
      {refused ? (
        <Unreadable key={id} file={refused} />
      ) : isReadOnly ? (
        <Finder key={id}>
          <TextView pane="Source" request={AS_WRITTEN} />
        </Finder>
      ) : (
        <OnceEditing standIn={loading}>{isOpen ? <Editor /> : loading}</OnceEditing>
      )}
      {isOpen && isEmpty && !isEmbedded && <Invitation />}
      {!refused && <Banners />}
    </>
  );
}
