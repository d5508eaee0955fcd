import { Plus } from 'lucide-react';
import { type KeyboardEvent, useState } from 'react';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { addFiles } from '../../session/files/adding.ts';
import { chooseFile } from '../../session/files/choosing.ts';
import { archiveInHand, saveArchive } from '../../session/files/managing.ts';
import { pickFiles } from '../../session/files/picking.ts';
import { canUndoRemoval, undoRemoval } from '../../session/files/removing.ts';
import { useVerdicts } from '../../session/files/sweeps.ts';
import { focusPane } from '../../session/layout.ts';
import { useSession, useStore } from '../../session/session.ts';
import { hasGrammars } from '../../session/validation.ts';
import { openDialog } from '../../session/view.ts';
import { Item, Menu } from '../../ui/Menu.tsx';
import { PaneHeader, Spacer } from '../Pane.tsx';
import { rowsOf, shownRows } from './file-rows.ts';
import { FileResults } from './FileResults.tsx';
import { FileTree } from './FileTree.tsx';
import './files.css';

function AddItems() {
  const session = useSession();
  return (
    <>
      <Item onSelect={() => openDialog(session, { name: 'file-name' })}>New file…</Item>
      {hasGrammars(session.getState()) && (
        <Item onSelect={() => openDialog(session, { name: 'sample' })}>New from schema…</Item>
      )}
      <Item onSelect={() => pickFiles((picked) => addFiles(session, picked))}>Add files…</Item>
      <Item onSelect={() => pickFiles((picked) => addFiles(session, picked), 'folder')}>Add a folder…</Item>
      {canUndoRemoval(session) && <Item onSelect={() => undoRemoval(session)}>Undo the last removal</Item>}
    </>
  );
}

function Listing() {
  const session = useSession();
  const [filter, setFilter] = useState('');
  const [onlyErrors, setOnlyErrors] = useState(false);
  const { results, remaining } = useVerdicts();
  const count = useStore((state) => state.files.size);
  const tones = Array.from(results.values(), ({ tone }) => tone);
  const [bad, unknown] = ['bad', 'unknown'].map((tone) => tones.filter((each) => each === tone).length);
  const progress = remaining === 0 ? '' : `${grouped(Math.min(count, results.size))} of ${grouped(count)} checked`;
  const press = (event: KeyboardEvent) => {
    const { key, nativeEvent } = event;
    if (nativeEvent.isComposing || (key !== 'Enter' && key !== 'ArrowDown')) return;
    event.preventDefault();
    const first = shownRows(rowsOf(session.getState().files.keys()), filter, []).find(({ below }) => !below);
    if (first && key === 'Enter' && filter) chooseFile(session, first.path);
    if (first) focusPane(session, 'Files');
  };
  return (
    <>
      <div className="tool-row">
        <input
          aria-label="Filter the files"
          placeholder="Filter"
          spellCheck={false}
          value={filter}
          onKeyDown={press}
          onChange={({ target }) => setFilter(target.value)}
        />
      </div>
      <FileTree filter={filter} onlyErrors={onlyErrors && bad > 0} />
      <p className="files-status" role="status" aria-label="All files" aria-live="off" aria-busy={!!remaining}>
        {bad > 0 && (
          <button
            className="link c-error"
            aria-pressed={onlyErrors}
            title="Show only these"
            onClick={() => setOnlyErrors(!onlyErrors)}
          >
            {counted(bad, 'file')} with errors
          </button>
        )}
        <span>
          {progress || (unknown > 0 ? `${grouped(unknown)} undetermined` : bad === 0 && 'No file has errors')}
        </span>
      </p>
    </>
  );
}

export function FilesPane() {
  const session = useSession();
  const count = useStore((state) => state.files.size);
  const isSearching = useStore((state) => state.searchesAllFiles && state.query.text !== '');
  const archive = useStore((state) => archiveInHand(state)?.[0]);
  return (
    <>
      <PaneHeader name="Files">
        <span className="faint">{grouped(count)}</span>
        <Spacer />
        <Menu title="Add to the files" label={<Plus aria-hidden />}>
          <AddItems />
        </Menu>
      </PaneHeader>
      {isSearching ? <FileResults /> : <Listing />}
      {archive !== undefined && (
        <button
          className="save-archive"
          title={`Download ${archive} with your changes`}
          onClick={() => saveArchive(session)}
        >
          Save archive
        </button>
      )}
    </>
  );
}
