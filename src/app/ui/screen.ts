/** What kind of screen the page is on. The style sheets use the same width. */
import { useSyncExternalStore } from 'react';
import { isEmbedded } from '../session/embedding.ts';

function hookFor(query: string): () => boolean {
  const media = matchMedia(query);
  const subscribe = (notify: () => void) => {
    media.addEventListener('change', notify);
    return () => media.removeEventListener('change', notify);
  };
  return () => useSyncExternalStore(subscribe, () => media.matches);
}

const NARROW = '(max-width: 860px)';
/** An embedded view is narrow on any screen. */
export const TOUCH = isEmbedded ? '(pointer: coarse)' : `${NARROW}, (pointer: coarse)`;

export const useIsNarrow = hookFor(NARROW);
export const useIsTouch = hookFor(TOUCH);

function onResize(notify: () => void): () => void {
  addEventListener('resize', notify);
  return () => removeEventListener('resize', notify);
}

export const useWindowWidth = (): number => useSyncExternalStore(onResize, () => innerWidth);

/** The style sheets make targets larger while the root has the class `touch`. */
export function followTouch(): void {
  const media = matchMedia(TOUCH);
  const mark = () => document.documentElement.classList.toggle('touch', media.matches);
  mark();
  media.addEventListener('change', mark);
}
