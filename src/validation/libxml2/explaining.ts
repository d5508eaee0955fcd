/** Where libxml2 has said no, our own reading of the schema says why, and how to mend it. */
import { applyEdits, replace } from '../../xml/text/edits.ts';
import { escapeAttribute, escapeText } from '../../xml/text/escapes.ts';
import { quoted } from '../../xml/text/wording.ts';
import { valueSpan } from '../../xml/tree/places.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import type { Mistake } from '../grammar/mistake-log.ts';
import type { Diagnosis } from '../grammar/mistakes.ts';
import type { SchemaProblem } from '../validator.ts';

/** With libxml2's own words, which tell what kind of error it is. */
export type Placed = SchemaProblem & { readonly said: string };

const KINDS: [RegExp, ...Mistake['kind'][]][] = [
  [/This element is not expected|No matching global declaration available for the validation root/, 'child'],
  [/Missing child element/, 'end'],
  [/is required but missing/, 'missing-attribute'],
  [/The attribute '.*' is not allowed/, 'attribute'],
  [/\[facet 'enumeration'\]|does not match the fixed value/, 'enumeration'],
  [/is not a valid value of the (local )?(atomic|union) type/, 'enumeration', 'value'],
];

const problemOf = ({ start, end, message, fixes }: Mistake): SchemaProblem => ({
  code: 'schema-violation',
  start,
  end,
  message,
  fixes,
});

/** For XSD, libxml2 finds the right places. Each of its errors takes the words and the fixes of the same mistake, if we see one. */
export function explainedForXsd(errors: readonly Placed[], mistakes: readonly Mistake[]): SchemaProblem[] {
  const byStart = new Map<number, Mistake[]>();
  for (const each of mistakes) byStart.set(each.start, [...(byStart.get(each.start) ?? []), each]);
  const misspelt = mistakes.filter(({ kind, suggestion }) => kind === 'attribute' && suggestion);
  return errors.flatMap((error) => {
    const kinds = KINDS.find(([pattern]) => pattern.test(error.said))?.slice(1) ?? [];
    const lacking = /attribute '(?:\{[^}]*\})?([^']+)' is required/.exec(error.said)?.[1];
    const mistake = byStart
      .get(error.start)
      ?.find(({ kind, message }) => kinds.includes(kind) && (!lacking || message.includes(quoted(lacking).slice(1))));
    // An attribute that is only misspelt is one mistake, and not two.
    if (!mistake) return lacking && misspelt.some(({ start }) => start > error.start && start < error.end) ? [] : error;
    return mistake.kind === 'value' ? { ...error, fixes: mistake.fixes } : problemOf(mistake);
  });
}

/** For RELAX NG, it reports every element around a mistake, and seldom the mistake. It alone checks IDs. */
export function explainedForRelaxNg(errors: readonly Placed[], mistakes: readonly Mistake[]): readonly SchemaProblem[] {
  if (mistakes.length === 0) {
    const isDoubtful = errors.some(({ said }) => said.includes('in interleave'));
    const message =
      "Xylem's own reading of the grammar finds no mistake here. libxml2, which gives the verdict, rejects some valid interleaves.";
    return isDoubtful ? [...errors, { ...errors[0], severity: 'warning', message }] : errors;
  }
  return [
    ...mistakes.map(problemOf),
    ...errors.filter(({ said }) => /unknown ID|ID \S+ (redefined|already defined)/.test(said)),
  ];
}

/** XSD collapses the space around a date or a time, and libxml2 does not. */
export function withoutPadding(tree: Tree, { padded }: Diagnosis): string {
  const edits = padded.flatMap(({ node, field }) => {
    if (field === undefined)
      return replace(tree.firstSpan(node).end, tree.endTagSpan(node).start, escapeText(tree.value(node).trim()));
    const { start, end } = valueSpan(tree, node, field);
    const { value } = tree.attributes(node).find((each) => each.field === field)!;
    return field < 0
      ? []
      : replace(start, end, escapeAttribute(value.trim(), tree.source.text[end] === '"' ? '"' : "'"));
  });
  return applyEdits(tree.source.text, edits);
}
