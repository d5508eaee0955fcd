import { follow } from './fresh-answer.ts';
import type { Session } from './session.ts';

/** Keeps the store's `focus` in step with the selection and the parse. */
export function followSelection(session: Session): void {
  follow(
    session,
    'focus',
    ['selection'],
    ({ selection }) => selection && [selection],
    (reply) => reply?.status === 'answered' && session.setState({ focus: reply.value }),
  );
}
