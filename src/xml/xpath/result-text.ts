import type { Item } from './model.ts';
import type { Navigator } from './navigator.ts';

/** A found node as people want to see it: the value of a text or an attribute, and the markup of anything else. */
export function resultText(navigator: Navigator, item: Item): string {
  const type = navigator.type(item);
  return type === 'text' || type === 'attribute' || type === 'namespace'
    ? navigator.value(item)
    : navigator.tree.raw(item);
}
