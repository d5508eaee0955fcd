/** How much of a document must be at hand to evaluate an expression at one node. It decides what a stream holds back. */
import { FUNCTIONS } from '../xpath/functions.ts';
import type { Axis, Expression } from '../xpath/syntax.ts';

/** Flags. With none, the node's own start tag is enough. */
export const [ANCESTORS, CONTENT, DOCUMENT] = [1, 2, 4];

/** Where a path has come to, seen from the node at which the evaluation began. */
type Vicinity = 'self' | 'inside' | 'above' | 'attribute' | 'elsewhere';

function placeAfter(place: Vicinity, axis: Axis): Vicinity {
  if (axis === 'self' || place === 'elsewhere') return place;
  if (place === 'attribute') return 'elsewhere';
  if (axis === 'attribute') return 'attribute';
  if (axis === 'child' || axis.startsWith('descendant')) return place === 'above' ? 'elsewhere' : 'inside';
  return (axis === 'parent' || axis.startsWith('ancestor')) && place !== 'inside' ? 'above' : 'elsewhere';
}

const TO_VISIT = { self: 0, inside: CONTENT, above: ANCESTORS, attribute: 0, elsewhere: DOCUMENT };
const TO_READ = { ...TO_VISIT, self: CONTENT, above: DOCUMENT };
const READS_NO_VALUE = new Set(['not', 'boolean', 'count', 'name', 'local-name', 'namespace-uri']);

/** `readsValue` is false where only the presence or the names of the nodes matter. */
export function reachOf(expression: Expression, readsValue: boolean, start: Vicinity = 'self'): number {
  switch (expression.type) {
    case 'constant':
    case 'variable':
      return 0;
    case 'negate':
      return reachOf(expression.operand, true, start);
    case 'binary': {
      const { operator, left, right } = expression;
      const reads = operator === '|' ? readsValue : operator !== 'and' && operator !== 'or';
      return reachOf(left, reads, start) | reachOf(right, reads, start);
    }
    case 'call': {
      const { name, args } = expression;
      if (name === 'id') return DOCUMENT;
      const reads = !READS_NO_VALUE.has(name);
      const own =
        name === 'lang'
          ? ANCESTORS
          : reads && args.length === 0 && FUNCTIONS.get(name)?.last === 'context'
            ? TO_READ[start]
            : 0;
      return args.reduce((reach, arg) => reach | reachOf(arg, reads, start), own);
    }
    case 'filter':
      return expression.predicates.length === 0 ? reachOf(expression.subject, readsValue, start) : DOCUMENT;
    case 'path': {
      let [place, reach] = [expression.from === 'context' ? start : 'elsewhere', 0] as [Vicinity, number];
      for (const { axis, predicates } of expression.steps) {
        place = placeAfter(place, axis);
        reach |= TO_VISIT[place];
        for (const predicate of predicates) reach |= reachOf(predicate, false, place);
      }
      return reach | (readsValue ? TO_READ : TO_VISIT)[place];
    }
  }
}
