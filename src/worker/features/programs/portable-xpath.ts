/** An XPath 1.0 expression, respelt for engines that lack something. It finds the same nodes. */
import { applyEdits, insert, replace } from '../../../xml/text/edits.ts';
import { xpathLiteral } from '../../../xml/text/escapes.ts';
import { operandsOf, partsOf } from '../../../xml/xpath/analysis.ts';
import { type Expression, parseXPath } from '../../../xml/xpath/syntax.ts';

/** An expression and, at any depth, those that `childrenOf` finds in it. */
const withAllIn = (expression: Expression, childrenOf: typeof partsOf): Expression[] => [
  expression,
  ...childrenOf(expression).flatMap((child) => withAllIn(child, childrenOf)),
];

const prefixedNamesIn = (xpath: string) =>
  withAllIn(parseXPath(xpath), partsOf)
    .flatMap((part) => (part.type === 'path' ? part.steps : []))
    .flatMap(({ test }) => (test.type === 'name' && test.prefix ? test : []));

export const prefixesUsedBy = (xpath: string): Set<string> =>
  new Set(prefixedNamesIn(xpath).map(({ prefix }) => prefix));

/** For `xmllint --xpath`, which cannot bind a prefix. */
export function withoutPrefixes(xpath: string, namespaces: ReadonlyMap<string, string>): string {
  const edits = prefixedNamesIn(xpath).flatMap(({ prefix, local, start, end }) => {
    if (!namespaces.has(prefix)) return [];
    const name = local === '*' ? '' : `local-name()="${local}" and `;
    return replace(start, end, `*[${name}namespace-uri()=${xpathLiteral(namespaces.get(prefix)!)}]`);
  });
  return applyEdits(xpath, edits);
}

/** For lxml, where a relative path starts at the root element and not at the document. */
export function withAbsolutePaths(xpath: string): string {
  const relative = withAllIn(parseXPath(xpath), operandsOf).filter(
    (part) => part.type === 'path' && part.from === 'context',
  );
  return applyEdits(
    xpath,
    relative.map(({ start }) => insert(start, '/')),
  );
}
