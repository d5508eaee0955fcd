import { create } from 'zustand';
import { prefer, usePreferences } from './preferences.ts';
import { type PaneName, PANES, toggled } from './store.ts';

interface Layout {
  readonly maximised: PaneName | undefined;
  /** The one pane that a narrow screen shows. */
  readonly tab: PaneName;
  readonly resets: number;
}

export const useLayout = create<Layout>(() => ({ maximised: undefined, tab: 'Source', resets: 0 }));

export const toggleMaximised = (pane: PaneName): void =>
  useLayout.setState(({ maximised }) => ({ maximised: maximised === pane ? undefined : pane }));

export function toggleHidden(pane: PaneName): void {
  const hiddenPanes = toggled(usePreferences.getState().hiddenPanes, pane);
  if (hiddenPanes.length < PANES.length) prefer({ hiddenPanes });
  useLayout.setState({ maximised: undefined });
}

export function resetLayout(): void {
  prefer({ hiddenPanes: [], sizes: {} });
  useLayout.setState(({ resets }) => ({ maximised: undefined, resets: resets + 1 }));
}

const PATIENCE_MS = 5000;

/** Puts the keyboard in something that is still being loaded or drawn, unless the user has put it elsewhere by then. */
export function focusOnceShown(selector: string): void {
  const [from, deadline] = [document.activeElement, performance.now() + PATIENCE_MS];
  const look = () => {
    if (document.activeElement !== from && document.activeElement !== document.body) return;
    const shown = document.querySelector<HTMLElement>(selector);
    if (shown) shown.focus();
    else if (performance.now() < deadline) requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
}

/** Makes sure that a pane is in view, and puts the keyboard in it. */
export function focusPane(
  pane: PaneName,
  selector = '.native-edit-context, textarea.inputarea, [role=tree], .scroller, .finding button',
): void {
  if (usePreferences.getState().hiddenPanes.includes(pane)) toggleHidden(pane);
  useLayout.setState(({ maximised }) => ({ tab: pane, maximised: maximised && pane }));
  setTimeout(() => {
    const region = document.querySelector(`section[aria-label="${pane}"]`);
    (region?.querySelector<HTMLElement>(selector) ?? region?.querySelector('button'))?.focus();
  }, 50);
}
