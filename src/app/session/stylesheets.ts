/** Stylesheets in the page: running the one that a document names, and going to a place in the one that Steps shows. */
import { stylesheetsIn } from '../../xml/recipes/step-ids.ts';
import type { Span } from '../../xml/text/edits.ts';
import { showPane } from './layout.ts';
import { notify } from './notices.ts';
import { addStep, changeStep, chooseStep, undoably } from './recipe-edits.ts';
import { type Session, sideStore } from './session.ts';
import type { State } from './state.ts';
import { setView } from './view.ts';

/** The path of the stylesheet that Steps shows, and a place in it for its editor to go to. */
export const useStylesheetPlace = sideStore<{ readonly path?: string | undefined; readonly wanted?: Span | undefined }>(
  {},
);

export function runStylesheet(session: Session, stylesheet: string): void {
  chooseStep(session, addStep(session, '', { step: 'xslt', stylesheet }));
  setView(session, { previews: true });
  showPane(session, 'Output');
}

/** It takes the place of the stylesheet of the last XSLT step, or else gets a step of its own. */
export function applyStylesheet(session: Session, stylesheet: string): void {
  const { steps } = session.getState().recipe;
  const last = String(steps.findLastIndex(({ step }) => step === 'xslt') + 1);
  undoably(session, `The pipeline now runs ${stylesheet}.`, () =>
    last === '0' ? runStylesheet(session, stylesheet) : changeStep(session, last, { stylesheet }),
  );
}

/** For a stylesheet that has been added, for as long as no step runs it. */
export function offerToRun(session: Session, stylesheet: string): void {
  const isIdle = ({ files, recipe }: State) =>
    files.has(stylesheet) && !stylesheetsIn(recipe.steps).includes(stylesheet);
  if (!isIdle(session.getState())) return;
  const action = { label: 'Run it', run: () => applyStylesheet(session, stylesheet) };
  notify(session, { text: `${stylesheet} was added.`, action, holdsWhile: isIdle });
}

/** Goes to a finding in the stylesheet that Steps shows, so that the document stays chosen. False if it is elsewhere. */
export function goToInSteps(
  session: Session,
  { file, start, end }: Span & { readonly file?: string | undefined },
): boolean {
  if (file === undefined || file !== useStylesheetPlace.of(session).getState().path) return false;
  useStylesheetPlace.of(session).setState({ wanted: { start, end } });
  return true;
}
