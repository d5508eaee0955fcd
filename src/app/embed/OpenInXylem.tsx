import { ExternalLink } from 'lucide-react';
import { type MouseEvent, useState } from 'react';
import { BROWSER_LIMIT, fragmentFor } from '../../workspace/link.ts';
import { attempt } from '../session/notices.ts';
import { useSession } from '../session/session.ts';
import { type State, workspaceOf } from '../session/state.ts';

const pageAddress = (fragment: string) => location.origin + location.pathname + fragment;

const PARTS = ['files', 'settings', 'output', 'recipe', 'view', 'query', 'selection'] as const;

/** Opens the whole page in a new tab, with what the reader has changed. */
export function OpenInXylem() {
  const session = useSession();
  const [made, setMade] = useState<{ state: State; href: string }>(() => ({
    state: session.getState(),
    href: pageAddress(location.hash),
  }));
  const isCurrent = () => PARTS.every((part) => made.state[part] === session.getState()[part]);
  const make = async () => {
    const state = session.getState();
    const fragment = await fragmentFor(workspaceOf(state));
    if (!fragment || fragment.length > BROWSER_LIMIT) throw new Error('The text is too long for a link.');
    setMade({ state, href: pageAddress(fragment) });
    return pageAddress(fragment);
  };
  // The address is made as the reader comes near, so that a middle click or Copy link has it too. A click reports a failure.
  const prepare = () => isCurrent() || void make().catch(() => {});
  const click = (event: MouseEvent) => {
    if (isCurrent()) return;
    event.preventDefault();
    attempt(session, 'Nothing was opened.', async () => open(await make(), '_blank', 'noopener'));
  };
  return (
    <a href={made.href} target="_blank" rel="noopener" onPointerEnter={prepare} onFocus={prepare} onClick={click}>
      Open in Xylem
      <ExternalLink aria-hidden />
    </a>
  );
}
