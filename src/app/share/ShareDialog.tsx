import { useEffect, useState } from 'react';
import { attempt } from '../state/notices.ts';
import { getState } from '../state/store.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { counted } from '../ui/words.ts';
import { copy, download, withExtension } from './export.ts';
import { fragmentFor } from './link.ts';
import { workspaceFileFor } from './workspace-file.ts';

const CHAT_LIMIT = 2000;
/** Firefox takes no longer an address. */
const BROWSER_LIMIT = 2 ** 20;

export function ShareDialog() {
  const [workspace] = useState(getState);
  const [link, setLink] = useState<string | null>();

  useEffect(() => {
    attempt('The link could not be made.', async () => {
      const fragment = await fragmentFor(workspace);
      const address = fragment && location.href.replace(/#.*/s, '') + fragment;
      if (!address || address.length > BROWSER_LIMIT) return setLink(null);
      setLink(address);
      history.replaceState(null, '', address);
    });
  }, [workspace]);

  const saveFile = () =>
    attempt('The workspace file could not be made.', async () =>
      download(withExtension(workspace.name, '.xylem.json'), await workspaceFileFor(workspace)),
    );
  const markdown = () =>
    `[${workspace.name.replace(/[^\p{L}\p{N} .-]/gu, (mark) => `&#${mark.codePointAt(0)};`)} in Xylem](${link!.replaceAll('(', '%28').replaceAll(')', '%29')})`;

  return (
    <Dialog
      title="Share"
      description="The link itself holds the document and its added files. Nothing is uploaded, and anyone who gets the link can read all of it."
    >
      {link === undefined && <p className="faint">Making the link…</p>}
      {link && (
        <>
          <label className="field">
            Link
            <input className="code" readOnly autoFocus value={link} onFocus={(event) => event.target.select()} />
          </label>
          <p className={link.length > CHAT_LIMIT ? 'warning' : 'faint'}>
            {counted(link.length, 'character')}.
            {link.length > CHAT_LIMIT &&
              ' Some chat and mail programs cut links that are longer than 2,000 characters. A workspace file is safer.'}
          </p>
        </>
      )}
      {link === null && (
        <p className="warning">
          {workspace.text === undefined
            ? 'This document is too large for a link or a workspace file. Download it, and send the file itself.'
            : 'This document is too long for a link that browsers will open. Send a workspace file instead: Open file reads it.'}
        </p>
      )}
      <div className="dialog-actions">
        {workspace.text !== undefined && (
          <button className={link === null ? 'primary' : undefined} onClick={saveFile}>
            Download workspace file
          </button>
        )}
        {link && <button onClick={() => copy('Markdown', markdown)}>Copy as Markdown</button>}
        {link && (
          <button className="primary" onClick={() => copy('Link', () => link)}>
            Copy link
          </button>
        )}
      </div>
    </Dialog>
  );
}
