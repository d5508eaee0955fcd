/** Which panes are shown: the layout, and what the user has hidden or maximised in it. */
import { flushSync } from 'react-dom';
import type { Layout, Workspace } from '../../workspace/workspace.ts';
import { isEmbedded } from './embedding.ts';
import { isEmptyRecipe } from './pipeline.ts';
import { prefer, usePreferences } from './preferences.ts';
import { type Session, sideStore } from './session.ts';
import { type PaneName, type State, toggled } from './state.ts';
import { setView } from './view.ts';

/** In the order of a narrow screen's tabs. */
export const PANES_OF: Record<Layout, readonly PaneName[]> = {
  inspect: ['Files', 'Source', 'Tokens', 'Tree', 'Errors', 'Output'],
  read: ['Files', 'Source', 'Tree', 'Errors'],
  transform: ['Files', 'Source', 'Steps', 'Output', 'Errors'],
};

const MAIN_PANE: Record<Layout, PaneName> = { inspect: 'Source', read: 'Tree', transform: 'Steps' };

interface PaneState {
  readonly maximised: PaneName | undefined;
  /** The one pane that a narrow screen shows. */
  readonly tab: PaneName;
  readonly resets: number;
  /** The pixels that Errors would need to show all that it has. */
  readonly errorsHeight: number | undefined;
}

export const usePanes = sideStore<PaneState>({
  maximised: undefined,
  tab: 'Source',
  resets: 0,
  errorsHeight: undefined,
});

export const layoutOf = ({ view }: Pick<State, 'view'>): Layout => view.layout ?? usePreferences.getState().layout;

/** For a workspace that is being opened. An example with a `note` gets the panes that this speaks of, but only while it lasts. */
export function openingLayout({ view, recipe }: Workspace, note: string | undefined, before: State): Layout {
  const kept = before.note === undefined ? layoutOf(before) : usePreferences.getState().layout;
  const hasSteps = !isEmptyRecipe(recipe);
  if (view.layout) return view.layout;
  if (note) return hasSteps ? 'transform' : 'inspect';
  return hasSteps && kept === 'read' ? 'transform' : kept;
}

export function chooseLayout(session: Session, layout: Layout): void {
  prefer({ layout });
  setView(session, { layout });
  usePanes.of(session).setState({ maximised: undefined, tab: MAIN_PANE[layout] });
}

/** Read and Transform have few panes, and need them all. */
export const isHidden = (pane: PaneName, layout: Layout, hiddenPanes: readonly PaneName[]): boolean =>
  hiddenPanes.includes(pane) && (layout === 'inspect' || pane === 'Files');

export function toggleMaximised(session: Session, pane: PaneName): void {
  const wasMaximised = usePanes.of(session).getState().maximised === pane;
  showPane(session, pane);
  usePanes.of(session).setState({ maximised: wasMaximised ? undefined : pane });
}

export function toggleHidden(session: Session, pane: PaneName): void {
  const hiddenPanes = toggled(usePreferences.getState().hiddenPanes, pane);
  if (PANES_OF.inspect.some((each) => each !== 'Files' && !hiddenPanes.includes(each))) prefer({ hiddenPanes });
  usePanes.of(session).setState({ maximised: undefined });
}

export function resetLayout(session: Session): void {
  prefer({ hiddenPanes: [], sizes: {} });
  usePanes.of(session).setState(({ resets }) => ({ maximised: undefined, resets: resets + 1 }));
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

/** Goes to another layout if this one does not have the pane. */
export function showPane(session: Session, pane: PaneName): void {
  if (!isEmbedded && !PANES_OF[layoutOf(session.getState())].includes(pane))
    chooseLayout(session, pane === 'Steps' ? 'transform' : pane === 'Tree' ? 'read' : 'inspect');
  if (isHidden(pane, layoutOf(session.getState()), usePreferences.getState().hiddenPanes)) toggleHidden(session, pane);
  usePanes.of(session).setState(({ maximised }) => ({ tab: pane, maximised: maximised && pane }));
}

/** Makes sure that a pane is in view, and puts the keyboard in it. */
export function focusPane(
  session: Session,
  pane: PaneName,
  selector = '.native-edit-context, textarea.inputarea, [role=tree], .scroller, .finding button',
): void {
  // With no wait, since a key that is typed meanwhile would go where the keyboard was, which may be the document.
  flushSync(() => showPane(session, pane));
  const region = `section[aria-label="${pane}"]`;
  const wanted = `${region} :is(${selector})`;
  const shown = document.querySelector<HTMLElement>(wanted);
  (shown ?? document.querySelector<HTMLElement>(`${region} button`))?.focus();
  if (!shown) focusOnceShown(wanted);
}
