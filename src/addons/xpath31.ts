/** XPath 3.1 and XQuery for the search box and `xylem query`, by fontoxpath, over our own tree. */
import type { Supply, Wanted } from '../validation/supply.ts';
import { DOCUMENT } from '../xml/tree/node-table.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Item } from '../xml/xpath/model.ts';
import { Documents } from './documents.ts';
import { Corrector } from './xpath31/corrections.ts';
import { run } from './xpath31/engine.ts';
import { inPlainWords } from './xpath31/errors.ts';
import { type AnyNode, Handle, nodeText } from './xpath31/nodes.ts';
import { bodyOf, Names, parseModule } from './xpath31/syntax-tree.ts';
import { isDescribed, valueText } from './xpath31/values.ts';

/** A node of the document, or the text of any other result. */
export type QueryResult = Item | string;

export interface QueryOutcome {
  readonly found: QueryResult[];
  /** The files that `doc()` has asked for. The rest holds only if they were all supplied. */
  readonly wanted: Wanted[];
  readonly error?: { readonly message: string; readonly start: number; readonly end: number };
}

export function evaluate31(
  tree: Tree,
  text: string,
  namespaces: ReadonlyMap<string, string>,
  supply: Supply,
): QueryOutcome {
  const documents = new Documents(tree, supply);
  const shown = (result: unknown): QueryResult => {
    if (isDescribed(result)) return valueText(result);
    const isOwn = result instanceof Handle && documents.forest.rootOf(result.item) === DOCUMENT;
    return isOwn ? result.item : nodeText(result as AnyNode);
  };
  try {
    const module = parseModule(text);
    const corrector = new Corrector(new Names(module, namespaces));
    corrector.describe(bodyOf(corrector.correct(module)));
    const setting = { documents, current: DOCUMENT, base: documents.uriOf(DOCUMENT)! };
    return {
      found: run({ text, module, namespaces, isKept: false }, { setting }).map(shown),
      wanted: documents.wanted,
    };
  } catch (error) {
    const { message, start, end } = inPlainWords(error, text);
    return { found: [], wanted: documents.wanted, error: { message, start, end } };
  }
}
