/** What `--xinclude` adds to the commands, beyond the options of the parse. */
import { usesXInclude } from '../workspace/xinclude/xinclude.ts';
import { treeOf, XmlDocument } from '../xml/document.ts';
import { analyse } from '../xml/repair/analyse.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { renderAssembled } from '../xml/write/markup.ts';
import { WriteError, type WriteOptions } from '../xml/write/options.ts';
import { needsWellFormed } from '../xml/write/render.ts';
import { chunksOf, joinChunks } from '../xml/write/rendering.ts';
import { displayName } from './files.ts';
import { type ReadingFlags } from './reading-flags.ts';
import { tell } from './terminal.ts';

export function noteUnfollowedIncludes(file: string, tree: Tree | undefined, { xinclude }: ReadingFlags): void {
  if (!xinclude && tree && usesXInclude(tree))
    tell(`${displayName(file)}: note: The document has includes that were not followed. --xinclude follows them.`);
}

/** The modes that copy tokens need the included content in the text itself. The others write it from the nodes. */
export function assembled(document: XmlDocument, { mode, encoding }: WriteOptions): XmlDocument {
  const tree = treeOf(document);
  if (!tree.hasInclusions || needsWellFormed(mode)) return document;
  const rendering = renderAssembled(tree, encoding);
  const input = { text: joinChunks(chunksOf(rendering)), encoding: rendering.encoding };
  const whole = new XmlDocument(complete(analyse(input, { ...tree.settings, includer: undefined, validate: false })));
  const fault = document.wellFormed && whole.diagnostics.find(({ severity }) => severity === 'error');
  if (!fault) return whole;
  const hint = fault.code === 'undeclared-entity' ? ' --load-external reads the DTDs of included files.' : '';
  throw new WriteError(`The assembled document would not be well-formed. ${fault.message}${hint}`);
}
