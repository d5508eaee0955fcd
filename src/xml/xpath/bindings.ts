import { XML_NAMESPACE } from '../parse/scope.ts';
import type { Tree } from '../tree/tree.ts';

const cache = new WeakMap<Tree, ReadonlyMap<string, string>>();

/**
 * A prefix for every namespace in a document: its own where it has one, `d` for the default namespace,
 * and a numbered one where a prefix stands for several.
 */
export function bindingsOf(tree: Tree): ReadonlyMap<string, string> {
  const cached = cache.get(tree);
  if (cached) return cached;
  const bindings = new Map([['xml', XML_NAMESPACE]]);
  const unnamed = new Map<string, string>();
  for (const { scope } of tree.nodes.contexts) {
    for (const [prefix, uri] of scope.declared) {
      if (uri && prefix && !bindings.has(prefix)) bindings.set(prefix, uri);
      else if (uri && !unnamed.has(uri)) unnamed.set(uri, prefix || 'd');
    }
  }
  const named = new Set(bindings.values());
  const counts = new Map<string, number>();
  for (const [uri, base] of unnamed) {
    if (named.has(uri)) continue;
    let count = counts.get(base) ?? 1;
    while (bindings.has(count > 1 ? base + count : base)) count++;
    counts.set(base, count);
    bindings.set(count > 1 ? base + count : base, uri);
  }
  cache.set(tree, bindings);
  return bindings;
}
