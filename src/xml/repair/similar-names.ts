import type { Name } from '../syntax/names.ts';
import { editDistance } from '../text/edit-distance.ts';

/** How two different names could be one name mistyped. */
export function likeness(a: Name, b: Name): 'case' | 'prefix' | 'spelling' | undefined {
  if (a.text.toLowerCase() === b.text.toLowerCase()) return 'case';
  if (a.local === b.local) return 'prefix';
  const most = Math.max(1, Math.min(a.text.length, b.text.length) / 3);
  const isNear = Math.abs(a.text.length - b.text.length) <= most && editDistance(a.text, b.text) <= most;
  return isNear ? 'spelling' : undefined;
}
