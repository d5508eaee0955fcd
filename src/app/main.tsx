import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './ui/theme.css';
import './ui/controls.css';
import './shell/shell.css';
import './panes/panes.css';
import './panes/rows.css';
import './panes/source/source.css';
import './panes/tokens/tokens.css';
import './panes/tree/tree.css';
import './panes/errors/errors.css';
import './panes/output/output.css';
import './ui/touch.css';
import { lazy, StrictMode, Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import { createSession } from './session/create-session.ts';
import { isEmbedded } from './session/embedding.ts';
import { followPreferences } from './session/preferences.ts';
import { SessionContext } from './session/session.ts';
import { App } from './shell/App.tsx';
import { start } from './shell/start.ts';
import { followTouch } from './ui/screen.ts';

const EmbeddedView = lazy(() => import('./embed/EmbeddedView.tsx'));

const session = createSession(() => new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' }));
followPreferences();
followTouch();
if (!isEmbedded) void start(session);

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <SessionContext value={session}>
      <Suspense>{isEmbedded ? <EmbeddedView /> : <App />}</Suspense>
    </SessionContext>
  </StrictMode>,
);
