import { DOCUMENT } from '../tree/node-table.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { renderCanonical } from './canonical.ts';
import { renderJson } from './json.ts';
import { renderMarkup } from './markup.ts';
import { checkWriteOptions, isCanonical, isDataMode, type Mode, type WriteOptions } from './options.ts';
import { ownEncoding } from './output-encoding.ts';
import type { Rendering } from './rendering.ts';
import { renderYaml } from './yaml.ts';

export const needsWellFormed = (mode: Mode | undefined): boolean => isCanonical(mode) || isDataMode(mode);

/** Whether these options ask for nothing but the source itself. */
export function isVerbatim(options: WriteOptions): boolean {
  const unused = new Set([
    'indent',
    'keepBlankLines',
    'arrays',
    'typedValues',
    'prefixes',
    'inclusivePrefixes',
    'wrapAttributes',
    'characterReferences',
  ]);
  return Object.entries(options).every(
    ([name, value]) => value === undefined || value === 'preserve' || unused.has(name),
  );
}

/** The source itself, with a piece for each token. */
function* renderSource(tree: Tree): Task<Rendering> {
  const { tokens, source } = tree;
  const stretch = (from: number, to: number) => source.text.slice(tokens.starts[from], tokens.starts[to]);
  yield;
  return {
    count: tokens.count,
    encoding: ownEncoding(tree),
    stretch,
    piece: (index) => stretch(index, index + 1),
    origin: (index) => ({ start: tokens.starts[index], end: tokens.starts[index + 1] }),
    kind: (index) => tokens.kind(index),
  };
}

export function render(tree: Tree, options: WriteOptions, node = DOCUMENT): Task<Rendering> {
  checkWriteOptions(options);
  if (node === DOCUMENT && isVerbatim(options)) return renderSource(tree);
  if (options.mode === 'json') return renderJson(tree, node, options);
  if (options.mode === 'yaml') return renderYaml(tree, node, options);
  return isCanonical(options.mode) ? renderCanonical(tree, node, options) : renderMarkup(tree, node, options);
}
