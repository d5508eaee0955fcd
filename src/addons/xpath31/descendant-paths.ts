/** For `//name`, fontoxpath visits every node, and then orders the results by counting their siblings. Our rows do both at once. */
import type { Element } from 'slimdom';
import { childNamed, filledIn, type Names, newElement, partsOf, replaceWith, stringLiteral } from './syntax-tree.ts';

/** These give no nodes, so their results need no ordering. */
const GIVES_VALUES = /^(xs:\w+|string|number|data|normalize-space|name|local-name|upper-case|lower-case)$/;

const axisOf = (step: Element | undefined) => step && childNamed(step, 'xpathAxis')?.textContent;

export function shortened(path: Element, names: Names): Element {
  const [root, anywhere, ...steps] = path.children;
  const isAnywhere =
    axisOf(anywhere) === 'descendant-or-self' && anywhere.lastElementChild!.localName === 'anyKindTest';
  const name =
    root.localName === 'rootExpr' && isAnywhere && axisOf(steps[0]) === 'child' && childNamed(steps[0], 'nameTest');
  if (!name) return path;
  const count = steps.every(axisOf) ? steps.length : steps.findIndex((step) => !axisOf(step));
  const rest = steps.slice(count);
  return replaceWith(path, () => {
    const nodes = filledIn(
      'js:in-order(array { js:holders(/, $_0) ! $_1 })',
      stringLiteral(name.textContent!),
      newElement('pathExpr', ...steps.slice(0, count)),
    );
    if (rest.length === 0) return nodes;
    const last =
      rest.length === 1 && rest[0].childElementCount === 1 ? partsOf(rest[0], 'filterExpr').at(0) : undefined;
    const givesValues =
      last && (GIVES_VALUES.test(names.calledBy(last)) || last.firstElementChild?.textContent === 'narrow');
    if (givesValues) return filledIn('($_0 ! $_1)', nodes, last);
    return newElement('pathExpr', newElement('stepExpr', newElement('filterExpr', nodes)), ...rest);
  });
}
