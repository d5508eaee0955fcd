/**
 * A button that changes the text is often replaced by the next one like it, as a fix is by the next error's. The second
 * half of a double click, or an Enter that is held, must not press that one too.
 */
import type { Session } from '../session/session.ts';

const recipeSize = (session: Session) => JSON.stringify(session.getState().recipe).length;

export function ignoreStrayRepeats(session: Session): void {
  let first: { button: Element; revision: number; recipeSize: number } | undefined;
  const buttonAt = ({ target }: Event) => (target instanceof Element ? target.closest('button') : null);
  const isReplaced = () =>
    !!first &&
    (!first.button.isConnected ||
      first.revision !== session.getState().revision ||
      first.recipeSize > recipeSize(session));
  const swallow = (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
  };
  const click = (event: MouseEvent) => {
    const button = buttonAt(event);
    if (event.detail <= 1)
      first = button ? { button, revision: session.getState().revision, recipeSize: recipeSize(session) } : undefined;
    else if (button && isReplaced()) swallow(event);
  };
  addEventListener('click', click, true);
  addEventListener(
    'keydown',
    (event) => event.key === 'Enter' && event.repeat && buttonAt(event)?.matches('.fix, .primary') && swallow(event),
    true,
  );
}
