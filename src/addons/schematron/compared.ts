/** Says which values a test has compared. */
import { listed, quoted } from '../../xml/text/wording.ts';
import type { ComparedValues, Wording } from './language.ts';

const MOST_COMPARISONS = 3;

export const shownValue = (value: string): string =>
  /^-?\d[\d.]{0,40}$/.test(value) ? value : value.trim() ? quoted(value) : value ? 'whitespace' : 'empty';

function subjectOf(wording: Wording, context: string, fallback: string): string {
  if ('name' in wording)
    return /^(count|sum|length)$/.test(wording.kind) ? `the ${wording.kind} of ${wording.name}` : wording.name;
  return wording.kind === 'context' ? context : fallback;
}

function clauseOf({ sides, isCall }: ComparedValues, context: string): string {
  const [left, right] = sides.map(({ wording }) => subjectOf(wording, context, ''));
  const told = sides.flatMap(({ wording, values }, index) => {
    if (wording.kind === 'literal') return [];
    const side = isCall ? 'the text' : `the ${index === 0 ? 'left' : 'right'} side`;
    const subject = left === right ? side : subjectOf(wording, context, side);
    if (wording.kind === 'text' && values.join() === '') return `${subject} is empty or missing`;
    if (values.length === 0) return `${subject} ${wording.kind === 'node' ? 'is missing' : 'has no value'}`;
    return `${subject} is ${listed(values.map(shownValue), 'and')}`;
  });
  return told.join('; ').replace(/^the /, 'The ');
}

/**
 * Of the comparisons that went the way of the test's result, those of two computed values say most, and the others are
 * mostly conditions. `context` is the name of the rule's node.
 */
export function comparedText(comparisons: readonly ComparedValues[], result: boolean, context: string): string {
  const deciding = comparisons.filter(({ supportsTest }) => supportsTest === result);
  const computed = deciding.filter(({ sides }) => sides.every(({ wording }) => wording.kind !== 'literal'));
  const clauses = (computed.length > 0 ? computed : deciding).map((each) => clauseOf(each, context));
  return [...new Set(clauses.filter(Boolean))]
    .slice(-MOST_COMPARISONS)
    .map((clause) => `${clause}.`)
    .join(' ');
}
