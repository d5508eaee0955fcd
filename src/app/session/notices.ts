import { failureOf } from '../../protocol/failure.ts';
import { type Session, sideStore } from './session.ts';
import type { State } from './state.ts';

export interface Notice {
  readonly text: string;
  /** A problem stays until it is dismissed. */
  readonly isProblem?: boolean;
  readonly isLasting?: boolean;
  readonly action?: { readonly label: string; run(): void } | undefined;
  /** The notice is withdrawn as soon as this is false, so that a late Undo cannot overwrite newer work. */
  readonly holdsWhile?: (state: State) => boolean;
}

export const useNotices = sideStore<readonly Notice[]>([]);

export function dismiss(session: Session, notice: Notice): void {
  useNotices.of(session).setState((notices) => notices.filter((each) => each !== notice), true);
}

export function withdrawOutdatedNotices(session: Session): void {
  session.subscribe((state) => {
    for (const notice of useNotices.of(session).getState())
      if (notice.holdsWhile?.(state) === false) dismiss(session, notice);
  });
}

export function notify(session: Session, notice: Notice): void {
  useNotices
    .of(session)
    .setState(
      (notices) => [
        ...notices.filter((each) => (each.isProblem || each.isLasting) && each.text !== notice.text).slice(-2),
        notice,
      ],
      true,
    );
  if (!notice.isProblem && !notice.isLasting) setTimeout(() => dismiss(session, notice), notice.action ? 8000 : 3000);
}

export const reasonOf = (error: unknown): string => failureOf(error).message;

/** Runs something that the user asked for, and says why if it fails. */
export function attempt(session: Session, what: string, work: () => Promise<unknown>): void {
  work().catch(
    (error: unknown) =>
      failureOf(error).code === 'cancelled' || notify(session, { text: `${what} ${reasonOf(error)}`, isProblem: true }),
  );
}
