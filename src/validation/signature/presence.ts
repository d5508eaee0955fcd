import type { Tree } from '../../xml/tree/tree.ts';
import { signaturesIn } from './elements.ts';

export const holdsSignature = (tree: Tree): boolean =>
  tree.reading.names.all.some(({ local }) => local === 'Signature') && signaturesIn(tree).length > 0;
