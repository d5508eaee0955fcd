/** An XPath 1.0 expression, respelt for engines that lack something. It finds the same nodes. */
import { applyEdits, insert, replace } from '../../../xml/text/edits.ts';
import { xpathLiteral } from '../../../xml/text/escapes.ts';
import { type Expression, parseXPath } from '../../../xml/xpath/syntax.ts';

/** An expression and those in it, with those in predicates only if asked. */
function* partsOf(expression: Expression, entersPredicates: boolean): Generator<Expression> {
  yield expression;
  const operands: Expression[] = [];
  if (expression.type === 'call') operands.push(...expression.args);
  if (expression.type === 'negate') operands.push(expression.operand);
  if (expression.type === 'binary') operands.push(expression.left, expression.right);
  if (expression.type === 'filter')
    operands.push(expression.subject, ...(entersPredicates ? expression.predicates : []));
  if (expression.type === 'path') {
    if (typeof expression.from === 'object') operands.push(expression.from);
    if (entersPredicates) operands.push(...expression.steps.flatMap(({ predicates }) => predicates));
  }
  for (const operand of operands) yield* partsOf(operand, entersPredicates);
}

const prefixedNamesIn = (xpath: string) =>
  [...partsOf(parseXPath(xpath), true)]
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
  const relative = [...partsOf(parseXPath(xpath), false)].filter(
    (part) => part.type === 'path' && part.from === 'context',
  );
  return applyEdits(
    xpath,
    relative.map(({ start }) => insert(start, '/')),
  );
}
