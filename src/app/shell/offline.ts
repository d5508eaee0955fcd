/** The service worker, which keeps the whole page for use offline. A new version waits until the user takes it. */
import { secureDraft } from '../persistence/drafts.ts';
import { attempt, notify } from '../session/notices.ts';
import type { Session } from '../session/session.ts';

/** The first screen goes before the files that are only kept for later. */
const DELAY_MS = 1500;

function offer(session: Session, text: string, reload: () => void): void {
  const run = () =>
    attempt(session, 'The page was not reloaded.', async () => {
      if (!(await secureDraft(session)))
        throw new Error('This document is not kept as a draft. Download it, and then close and open the page.');
      reload();
    });
  notify(session, { text, isLasting: true, action: { label: 'Reload', run } });
}

async function register(session: Session): Promise<void> {
  const { serviceWorker } = navigator;
  let isControlled = !!serviceWorker.controller;
  let hasAsked = false;
  const registration = await serviceWorker.register('./sw.js');
  const offerWaiting = () => {
    if (!registration.waiting || !serviceWorker.controller) return;
    offer(session, 'A new version of Xylem is ready.', () => {
      hasAsked = true;
      if (registration.waiting) registration.waiting.postMessage({ type: 'SKIP_WAITING' }, []);
      else location.reload();
    });
  };
  offerWaiting();
  registration.installing?.addEventListener('statechange', offerWaiting);
  registration.addEventListener('updatefound', () =>
    registration.installing?.addEventListener('statechange', offerWaiting),
  );
  serviceWorker.addEventListener('controllerchange', () => {
    if (hasAsked) location.reload();
    else if (isControlled) offer(session, 'Xylem was updated in another tab.', () => location.reload());
    isControlled = true;
  });
}

export function keepOffline(session: Session): void {
  // Where a browser refuses, as in a private window, the page works as long as there is a network.
  if (import.meta.env.PROD && 'serviceWorker' in navigator)
    setTimeout(() => void register(session).catch(() => {}), DELAY_MS);
}
