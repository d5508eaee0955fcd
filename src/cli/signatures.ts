/** What the commands need around a signature. */
import { signatures } from '../validation/registry.ts';
import type { FindFile } from '../validation/signature/references.ts';
import { Resolver } from '../workspace/resolver.ts';
import { buildTree, complete, type Tree } from '../xml/tree/tree.ts';
import { filesBelow, pathOf, rootForDocument } from './disk.ts';
import { displayName } from './files.ts';
import type { InputFile } from './inputs.ts';
import { tell } from './terminal.ts';

/** A signature may refer only to what lies in its document's folder, or below `--root`. */
export function filesBeside(
  { name, isEntry }: Pick<InputFile, 'name' | 'isEntry'>,
  root: string | undefined,
): FindFile {
  if (isEntry) return () => ({ problem: 'unreadable', reason: 'the document is in an archive', wanted: '' });
  const resolver = new Resolver(filesBelow(rootForDocument(name, root)));
  return (reference) => resolver.find(reference, pathOf(name));
}

/** `output` is asked for only if the document is signed. */
export async function warnOfBrokenSignature(
  name: string,
  tree: Tree,
  output: () => string,
  root: string | undefined,
): Promise<void> {
  if (!signatures.appliesTo(tree)) return;
  const { breaksSignature } = await signatures.load();
  const after = complete(buildTree({ text: output() }, tree.settings));
  if (await breaksSignature(tree, after, { find: filesBeside({ name, isEntry: false }, root), run: complete }))
    tell(`${displayName(name)}: warning: The document is signed, and this output breaks its signature.`);
}
