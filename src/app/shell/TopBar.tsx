import { CircleHelp, Settings } from 'lucide-react';
import { useRef } from 'react';
import { counted } from '../../xml/text/wording.ts';
import type { Draft } from '../persistence/draft-format.ts';
import { currentDraftId, refreshRecent, useRecent } from '../persistence/drafts.ts';
import { addFiles } from '../session/files/adding.ts';
import { pickedFrom, pickFiles } from '../session/files/picking.ts';
import { chooseLayout, layoutOf } from '../session/layout.ts';
import { openDraft, openFiles, openWorkspace } from '../session/opening.ts';
import { useSession, useStore } from '../session/session.ts';
import { openDialog } from '../session/view.ts';
import { Segmented } from '../ui/fields.tsx';
import { Divider, Heading, Item, Menu } from '../ui/Menu.tsx';
import { MODIFIER } from '../ui/words.ts';
import { ExamplesMenu } from './ExamplesMenu.tsx';

const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

const othersIn = ({ name, files = [], packedFiles = [] }: Draft) =>
  files.length + packedFiles.filter((file) => !file.hasText && file.name !== name).length;

function RecentItems() {
  const session = useSession();
  const others = useRecent().filter(({ id }) => id !== currentDraftId(session));
  if (others.length === 0) return <Heading>Documents that you leave are kept here.</Heading>;
  return others.map((draft) => (
    <Item
      key={draft.id}
      hint={`${when.format(draft.savedAt)} · ${draft.source
        .slice(0, 300)
        .replace(/<\?xml[^>]*>/, '')
        .trim()
        .slice(0, 36)}`}
      onSelect={() => openDraft(session, draft)}
    >
      {draft.name}
      {othersIn(draft) > 0 && ` and ${counted(othersIn(draft), 'more file')}`}
    </Item>
  ));
}

const LAYOUT_NAMES = [
  ['inspect', 'Inspect'],
  ['read', 'Read'],
  ['transform', 'Transform'],
] as const;

function OpenMenu() {
  const session = useSession();
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Menu label="Open">
        <Item keys={`${MODIFIER} O`} hint="XML, or an archive such as a .docx" onSelect={() => input.current!.click()}>
          Open a file…
        </Item>
        <Item onSelect={() => pickFiles((picked) => openFiles(session, picked), 'folder')}>Open a folder…</Item>
        <Item onSelect={() => pickFiles((picked) => addFiles(session, picked))}>Add a DTD, schema or stylesheet…</Item>
        <Divider />
        <Item onSelect={() => openWorkspace(session, {})}>New document</Item>
      </Menu>
      <input
        ref={input}
        type="file"
        multiple
        className="unseen"
        tabIndex={-1}
        aria-label="Open file"
        onChange={({ target }) => {
          openFiles(session, pickedFrom(target.files ?? []));
          target.value = '';
        }}
      />
    </>
  );
}

export function TopBar() {
  const session = useSession();
  const layout = useStore(layoutOf);
  return (
    <header className="top-bar">
      <h1>Xylem</h1>
      <OpenMenu />
      <ExamplesMenu />
      <Menu label="Recent" onOpen={() => void refreshRecent(session)}>
        <RecentItems />
      </Menu>
      <Segmented
        label="Layout"
        value={layout}
        choices={LAYOUT_NAMES}
        onChange={(chosen) => chooseLayout(session, chosen)}
      />
      <button className="commands" aria-label="Commands" onClick={() => openDialog(session, { name: 'commands' })}>
        Commands
        <kbd>{MODIFIER} K</kbd>
      </button>
      <button className="collapsible" aria-label="Help" onClick={() => openDialog(session, { name: 'help' })}>
        <CircleHelp aria-hidden />
        <span>Help</span>
      </button>
      <button className="collapsible" aria-label="Settings" onClick={() => openDialog(session, { name: 'settings' })}>
        <Settings aria-hidden />
        <span>Settings</span>
      </button>
      <button className="primary" onClick={() => openDialog(session, { name: 'share' })}>
        Share
      </button>
    </header>
  );
}
