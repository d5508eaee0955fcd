import { isLink, workspaceIn } from '../../workspace/link.ts';
import { toStored } from '../../workspace/stored-workspace.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { type Draft, workspaceOfDraft } from '../persistence/draft-format.ts';
import { draftToResume, keepDrafts, useRecent } from '../persistence/drafts.ts';
import { notify, reasonOf } from '../session/notices.ts';
import { openDraft, openWorkspace } from '../session/opening.ts';
import type { Session } from '../session/session.ts';
import { listenForShortcuts } from './commands.ts';
import { EXAMPLES } from './examples.ts';
import { keepOffline } from './offline.ts';
import { ignoreStrayRepeats } from './repeats.ts';

const clearAddress = () => history.replaceState(null, '', location.pathname + location.search);

/** Opens the link in the address bar, if there is one. One that cannot be opened leaves the page as it is. */
async function openLink(session: Session): Promise<boolean> {
  const { hash } = location;
  if (!isLink(hash)) return false;
  try {
    const workspace = await workspaceIn(hash);
    // Reloading a link must not fill Recent with copies of it.
    const contentOf = (each: Workspace) =>
      JSON.stringify(toStored({ ...each, view: { ...each.view, layout: undefined }, selection: undefined }));
    const draft = useRecent
      .of(session)
      .getState()
      .find(
        (each) =>
          each.source === workspace.text &&
          !each.packIds &&
          contentOf(workspaceOfDraft(each).workspace) === contentOf(workspace),
      );
    openWorkspace(session, workspace, { draft });
    history.replaceState(null, '', hash);
    return true;
  } catch (error) {
    notify(session, { text: reasonOf(error), isProblem: true });
    clearAddress();
    return false;
  }
}

export async function start(session: Session): Promise<void> {
  keepDrafts(session);
  listenForShortcuts(session);
  ignoreStrayRepeats(session);
  keepOffline(session);
  addEventListener('hashchange', () => void openLink(session));
  // A link stays in the address bar only for as long as it is true.
  session.subscribe((state, before) => {
    if (
      before.workspaceId > 0 &&
      (['revision', 'output', 'recipe', 'view', 'query'] as const).some((field) => state[field] !== before[field]) &&
      isLink(location.hash)
    )
      clearAddress();
  });

  const draft = await draftToResume(session);
  const isRecent = ({ id }: Draft) =>
    useRecent
      .of(session)
      .getState()
      .some((each) => each.id === id);
  const isLinked = await openLink(session);
  if (isLinked && draft && isRecent(draft) && draft.source !== session.getState().file.pieces?.text) {
    notify(session, {
      text: `${draft.name} is under Recent.`,
      action: { label: 'Bring it back', run: () => openDraft(session, draft) },
    });
  }
  if (session.getState().workspaceId > 0) return;
  if (draft) openDraft(session, draft);
  else openWorkspace(session, EXAMPLES[0].workspace, { note: EXAMPLES[0].note });
}
