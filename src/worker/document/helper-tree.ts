import { analyse } from '../../xml/repair/analyse.ts';
import { complete, type Tree } from '../../xml/tree/tree.ts';
import { type HelperSetup, resolverIn } from './helper-setup.ts';
import { parseOptionsOf } from './parse-options.ts';

export interface SentDocument {
  readonly text: string;
  readonly setup: HelperSetup;
  readonly fragment: boolean;
}

/** The same text and setup give the same rows as in the main worker. */
export function treeOfSent({ text, setup, fragment }: SentDocument): Tree {
  const options = parseOptionsOf(setup.path, { ...setup.settings, fragment }, resolverIn(setup));
  return complete(analyse({ text, encoding: setup.origin?.encoding }, options));
}
