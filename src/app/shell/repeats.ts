/**
 * A button that changes the text is often replaced by the next one like it, as a fix is by the next error's. The second
 * half of a double click, or an Enter that is held, must not press that one too.
 */
import { getState } from '../session/store.ts';

const recipeSize = () => JSON.stringify(getState().recipe).length;

export function ignoreStrayRepeats(): void {
  let first: { button: Element; revision: number; recipeSize: number } | undefined;
  const buttonAt = ({ target }: Event) => (target instanceof Element ? target.closest('button') : null);
  const isReplaced = () =>
    !!first && (!first.button.isConnected || first.revision !== getState().revision || first.recipeSize > recipeSize());
  const swallow = (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
  };
  const click = (event: MouseEvent) => {
    const button = buttonAt(event);
    if (event.detail <= 1)
      first = button ? { button, revision: getState().revision, recipeSize: recipeSize() } : undefined;
    else if (button && isReplaced()) swallow(event);
  };
  addEventListener('click', click, true);
  addEventListener(
    'keydown',
    (event) => event.key === 'Enter' && event.repeat && buttonAt(event)?.matches('.fix, .primary') && swallow(event),
    true,
  );
}
