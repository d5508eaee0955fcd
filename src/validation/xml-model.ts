import { instructionsBeforeRoot } from '../workspace/stylesheet-instruction.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Mention } from './schema-file.ts';
import { hintsOf } from './xsd/hints.ts';

export interface NamedSchema extends Mention {
  readonly phase?: string | undefined;
}

/** What `xml-model` instructions name. One in a group counts only on request (Associating Schemas with XML documents 1.0, §3). */
export const modelsOf = (tree: Tree): NamedSchema[] =>
  instructionsBeforeRoot(tree, 'xml-model').flatMap(({ node, given }) => {
    const location = given.get('href')?.trim();
    return location && !given.get('group') ? { location, phase: given.get('phase'), ...tree.span(node) } : [];
  });

export const schemasNamedIn = (tree: Tree): NamedSchema[] => [...modelsOf(tree), ...hintsOf(tree)];
