import type { CompareChoice } from '../../protocol/questions/compare.ts';
import { unusedPath } from '../../workspace/paths.ts';
import { addFiles } from './files/adding.ts';
import type { Picked } from './files/picking.ts';
import type { Session } from './session.ts';
import { setView } from './view.ts';

export const chooseComparison = (session: Session, change: Partial<CompareChoice> & { file: string }): void =>
  setView(session, { compare: { ...session.getState().view.compare, ...change } });

/** Adds the first of these as the second document. */
export function compareWith(session: Session, picked: readonly Picked[]): void {
  if (picked.length === 0) return;
  const file = unusedPath(picked[0].path, session.getState().files);
  addFiles(session, picked, file);
  chooseComparison(session, { file });
}
