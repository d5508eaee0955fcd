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
import './panes/tree/diagram.css';
import './panes/errors/errors.css';
import './panes/output/output.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App.tsx';
import { start } from './shell/start.ts';

void start();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
