import { create } from 'zustand';
import { failureOf } from '../../protocol/failure.ts';
import { type State, useStore } from './store.ts';

export interface Notice {
  readonly text: string;
  /** A problem stays until it is dismissed. */
  readonly isProblem?: boolean;
  readonly isLasting?: boolean;
  readonly action?: { readonly label: string; run(): void } | undefined;
  /** The notice is withdrawn as soon as this is false, so that a late Undo cannot overwrite newer work. */
  readonly holdsWhile?: (state: State) => boolean;
}

export const useNotices = create<readonly Notice[]>(() => []);

export function dismiss(notice: Notice): void {
  useNotices.setState((notices) => notices.filter((each) => each !== notice), true);
}

useStore.subscribe((state) => {
  for (const notice of useNotices.getState()) if (notice.holdsWhile?.(state) === false) dismiss(notice);
});

export function notify(notice: Notice): void {
  useNotices.setState(
    (notices) => [
      ...notices.filter((each) => (each.isProblem || each.isLasting) && each.text !== notice.text).slice(-2),
      notice,
    ],
    true,
  );
  if (!notice.isProblem && !notice.isLasting) setTimeout(() => dismiss(notice), notice.action ? 8000 : 3000);
}

export const reasonOf = (error: unknown): string => failureOf(error).message;

/** Runs something that the user asked for, and says why if it fails. */
export function attempt(what: string, work: () => Promise<unknown>): void {
  work().catch(
    (error: unknown) =>
      failureOf(error).code === 'cancelled' || notify({ text: `${what} ${reasonOf(error)}`, isProblem: true }),
  );
}
