/** A worker of its own for XPath 3.1, since the only way to stop a runaway query is to end its thread. */
import { expose } from 'comlink';
import { evaluate31 } from '../../../addons/xpath31.ts';
import type { Supply } from '../../../validation/supply.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { type SentDocument, treeOfSent } from '../../document/helper-tree.ts';

let tree: Tree;

const querying = {
  load: (document: SentDocument) => void (tree = treeOfSent(document)),
  evaluate: (text: string, namespaces: ReadonlyMap<string, string>, supply: Supply) =>
    evaluate31(tree, text, namespaces, supply),
};

export type Querying = typeof querying;

expose(querying);
