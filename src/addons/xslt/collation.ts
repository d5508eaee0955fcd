/**
 * Sorting by a language's rules, which this build of libxslt lacks, and it cannot call back to compare two texts. So a run
 * prints the sort keys that it meets, `Intl.Collator` ranks them, and the next run sorts by those ranks.
 */
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { MARKS } from './support.ts';

function collatorFor(lang: string, caseOrder: string): Intl.Collator {
  const caseFirst = caseOrder === 'upper-first' ? 'upper' : caseOrder === 'lower-first' ? 'lower' : undefined;
  try {
    // English is the fallback, so that the result does not depend on the machine's own language.
    return new Intl.Collator([lang.trim().replaceAll('_', '-'), 'en'], { caseFirst });
  } catch {
    return new Intl.Collator('en', { caseFirst });
  }
}

/** The document in which the support stylesheet looks up each key's rank. Texts that sort alike share one. */
export function ranksDocument(keys: Iterable<string>): string {
  const textsByRules = new Map<string, string[]>();
  for (const key of keys) {
    const rules = key.split(MARKS.separator, 2).join(MARKS.separator) + MARKS.separator;
    if (!textsByRules.has(rules)) textsByRules.set(rules, []);
    textsByRules.get(rules)!.push(key.slice(rules.length));
  }
  const entries = [...textsByRules].flatMap(([rules, texts]) => {
    const [lang, caseOrder] = rules.split(MARKS.separator);
    const collator = collatorFor(lang, caseOrder);
    let rank = 0;
    return texts
      .toSorted((a, b) => collator.compare(a, b))
      .map((text, index, sorted) => {
        if (index > 0 && collator.compare(sorted[index - 1], text) !== 0) rank++;
        return `<xml:ranked key="${escapeAttribute(rules + text)}" rank="${rank}"/>`;
      });
  });
  return `<ranks>${entries.join('')}</ranks>`;
}
