import * as v from 'valibot';
import { create } from 'zustand';
import { LAYOUTS } from '../../workspace/workspace.ts';
import { isEmbedded } from './embedding.ts';
import { PANES } from './state.ts';

const KEY = 'xylem.preferences.v1';

const Preferences = v.object({
  theme: v.fallback(v.picklist(['system', 'light', 'dark']), 'system'),
  keepsDrafts: v.fallback(v.boolean(), true),
  layout: v.fallback(v.picklist(LAYOUTS), 'inspect'),
  wrapsLines: v.fallback(v.boolean(), true),
  hiddenPanes: v.fallback(v.array(v.picklist(PANES)), []),
  sizes: v.fallback(v.record(v.string(), v.record(v.string(), v.number())), {}),
});
export type Preferences = v.InferOutput<typeof Preferences>;

function stored(): Preferences {
  try {
    return v.parse(Preferences, JSON.parse(localStorage.getItem(KEY) ?? '{}'));
  } catch {
    return v.parse(Preferences, {});
  }
}

/** What belongs to this browser, and to no document. */
export const usePreferences = create<Preferences>(() =>
  isEmbedded ? v.parse(Preferences, { keepsDrafts: false }) : stored(),
);

export function prefer(change: Partial<Preferences>): void {
  usePreferences.setState(change);
  if (isEmbedded) return;
  try {
    localStorage.setItem(KEY, JSON.stringify(usePreferences.getState()));
  } catch {
    // Without storage the choice still holds for this tab, and drafts give the notice.
  }
}

const DARK = '(prefers-color-scheme: dark)';

export const useTheme = create<'light' | 'dark'>(() => 'light');

function applyTheme(): void {
  const { theme } = usePreferences.getState();
  const shown = theme === 'system' ? (matchMedia(DARK).matches ? 'dark' : 'light') : theme;
  document.documentElement.dataset.theme = shown;
  useTheme.setState(shown, true);
}

export function followPreferences(): void {
  applyTheme();
  usePreferences.subscribe(applyTheme);
  matchMedia(DARK).addEventListener('change', applyTheme);
  if (isEmbedded) return;
  // Turning drafts off in one tab turns them off in all.
  addEventListener(
    'storage',
    ({ key }) => key === KEY && usePreferences.setState({ theme: stored().theme, keepsDrafts: stored().keepsDrafts }),
  );
}
