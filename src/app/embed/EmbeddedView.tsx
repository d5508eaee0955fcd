import { RotateCcw } from 'lucide-react';
import { useEffect, useState } from 'react';
import { isLink, workspaceIn } from '../../workspace/link.ts';
import { Placeholder } from '../panes/Pane.tsx';
import { findingsOf } from '../session/findings.ts';
import { usePanes } from '../session/layout.ts';
import { reasonOf } from '../session/notices.ts';
import { openWorkspace } from '../session/opening.ts';
import { type Session, useSession, useStore } from '../session/session.ts';
import type { PaneName } from '../session/state.ts';
import { Dialogs } from '../shell/Dialogs.tsx';
import { Notices } from '../shell/Notices.tsx';
import { Arranged, Tabbed } from '../shell/Panes.tsx';
import { embeddedArrangement } from '../shell/arrangements.ts';
import { Verdict } from '../shell/StatusBar.tsx';
import { useWindowWidth } from '../ui/screen.ts';
import { embeddedPanesOf } from './embedded-panes.ts';
import { OpenInXylem } from './OpenInXylem.tsx';
import './embed.css';

/** With less room for each, the panes are tabs. */
const NARROWEST_PANE = 230;

function EmbeddedPanes() {
  // What the reader does must not change which panes there are.
  const session = useSession();
  const [chosen] = useState(() => embeddedPanesOf(session.getState()));
  const hasErrors = useStore((state) => findingsOf(state).some(({ severity }) => severity === 'error'));
  const panes: PaneName[] = hasErrors && !chosen.includes('Errors') ? [...chosen, 'Errors'] : chosen;
  const fits = useWindowWidth() >= chosen.length * NARROWEST_PANE;
  return fits ? <Arranged area={embeddedArrangement(chosen)} shown={panes} /> : <Tabbed panes={panes} />;
}

/** Gives the reason if the link in the address cannot be opened. */
async function openLink(session: Session): Promise<string | undefined> {
  if (!isLink(location.hash)) return 'This address has no document in it. Share, in Xylem, makes one that has.';
  try {
    const workspace = await workspaceIn(location.hash);
    // Where the panes are tabs, a query shows only in Tree.
    usePanes.of(session).setState({ tab: workspace.query.text ? 'Tree' : 'Source' });
    openWorkspace(session, workspace);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

export default function EmbeddedView() {
  const session = useSession();
  const [failure, setFailure] = useState<string>();
  const workspaceId = useStore((state) => state.workspaceId);
  const dialog = useStore((state) => state.dialog);
  useEffect(() => {
    const open = () => void openLink(session).then(setFailure);
    open();
    addEventListener('hashchange', open);
    return () => removeEventListener('hashchange', open);
  }, [session]);
  if (failure) return <Placeholder isProblem text={failure} />;
  if (workspaceId === 0) return null;
  return (
    <div className="app embedded">
      <main>
        <h1 className="unseen">Xylem</h1>
        <EmbeddedPanes key={workspaceId} />
      </main>
      <footer className="status-bar">
        <Verdict />
        <span className="spacer" />
        <button className="quiet" aria-label="Reset" onClick={() => void openLink(session)}>
          <RotateCcw aria-hidden />
          <span className="reset-label">Reset</span>
        </button>
        <OpenInXylem />
      </footer>
      {dialog && <Dialogs dialog={dialog} />}
      <Notices />
    </div>
  );
}
