import { useEffect, useState } from 'react';
import { embedAddress, fragmentFor } from '../../workspace/link.ts';
import { EMBEDDED_PANES, type Workspace } from '../../workspace/workspace.ts';
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { embeddedPanesOf, MOST_EMBEDDED_PANES } from '../embed/embedded-panes.ts';
import { useSession } from '../session/session.ts';
import { toggled } from '../session/state.ts';
import { Checkbox } from '../ui/fields.tsx';
import { copy } from './clipboard.ts';

const iframeFor = (address: string, name: string) =>
  `<iframe src="${escapeAttribute(address)}" title="${escapeAttribute(name).replaceAll('>', '&gt;')} in Xylem" width="720" height="440" style="max-width: 100%; border: 0" loading="lazy" allow="clipboard-write"></iframe>`;

/** The part of Share that makes an iframe for a blog or a course. */
export default function EmbedChoice({ workspace }: { workspace: Workspace }) {
  const session = useSession();
  const [panes, setPanes] = useState(() => embeddedPanesOf(workspace));
  const [code, setCode] = useState('');
  useEffect(() => {
    let isWanted = true;
    void fragmentFor({ ...workspace, view: { ...workspace.view, panes } }).then(
      (fragment) => isWanted && fragment && setCode(iframeFor(embedAddress(location.href, fragment), workspace.name)),
    );
    return () => void (isWanted = false);
  }, [workspace, panes]);
  return (
    <>
      <fieldset className="embed-panes">
        <legend>Panes, up to {MOST_EMBEDDED_PANES} side by side</legend>
        {EMBEDDED_PANES.map((pane) => (
          <Checkbox
            key={pane}
            label={pane}
            checked={panes.includes(pane)}
            disabled={panes.length === (panes.includes(pane) ? 1 : MOST_EMBEDDED_PANES)}
            onChange={() => setPanes(toggled(panes, pane))}
          />
        ))}
      </fieldset>
      {workspace.query.text && !panes.includes('Tree') && <p className="warning">The query shows only in Tree.</p>}
      <div className="embed-code">
        <input
          className="code"
          aria-label="Embed code"
          readOnly
          value={code}
          onFocus={({ target }) => target.select()}
        />
        <button disabled={!code} onClick={() => copy(session, 'Embed code', () => code)}>
          Copy code
        </button>
      </div>
    </>
  );
}
