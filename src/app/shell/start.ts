import { draftToResume, keepDrafts } from '../share/drafts.ts';
import { isLink, workspaceIn } from '../share/link.ts';
import { followSelection } from '../state/focus.ts';
import { notify, reasonOf } from '../state/notices.ts';
import { openDraft, openWorkspace } from '../state/opening.ts';
import { followPreferences } from '../state/preferences.ts';
import { getState, useStore } from '../state/store.ts';
import { listenForShortcuts } from './commands.ts';
import { EXAMPLES } from './examples.ts';

const clearAddress = () => history.replaceState(null, '', location.pathname + location.search);

/** Opens the link in the address bar, if there is one. One that cannot be opened leaves the page as it is. */
async function openLink(): Promise<boolean> {
  const { hash } = location;
  if (!isLink(hash)) return false;
  try {
    openWorkspace(await workspaceIn(hash));
    history.replaceState(null, '', hash);
    return true;
  } catch (error) {
    notify({ text: reasonOf(error), isProblem: true });
    clearAddress();
    return false;
  }
}

export async function start(): Promise<void> {
  followPreferences();
  followSelection();
  keepDrafts();
  listenForShortcuts();
  addEventListener('hashchange', () => void openLink());
  // A link stays in the address bar only for as long as it is true.
  useStore.subscribe(({ revision, output }, before) => {
    if (before.documentId > 0 && (revision !== before.revision || output !== before.output) && isLink(location.hash))
      clearAddress();
  });

  const resuming = draftToResume();
  const isLinked = await openLink();
  const draft = await resuming;
  if (isLinked && draft && draft.source !== getState().text) {
    notify({ text: `${draft.name} is under Recent.`, action: { label: 'Bring it back', run: () => openDraft(draft) } });
  }
  if (getState().documentId > 0) return;
  if (draft) openDraft(draft);
  else openWorkspace(EXAMPLES[0].workspace, { note: EXAMPLES[0].note });
}
