/** The errors of tags that do not nest, as far as they can be told without looking ahead. */
import { fix, guessed } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Name } from '../syntax/names.ts';
import { insert, remove } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import { type Expansion, placeOf } from './sink.ts';

export function reportStrayEndTag(reporter: Reporter, at: Expansion, row: number, { text }: Name): void {
  if (reporter.isFull) return reporter.countUnworded();
  const place = placeOf(at, row);
  const tag = quoted(`</${text}>`);
  if (at.parent)
    return reporter.at(place, 'unbalanced-entity', `${tag} does not match a start tag in the same entity.`);
  const fixes = guessed([fix(`Remove </${text}>`, remove(place.start, place.end))]);
  reporter.at(place, 'stray-end-tag', `${tag} closes nothing: no ${quoted(`<${text}>`)} is open.`, { fixes });
}

export function reportUnclosed(
  reporter: Reporter,
  { source, tokens, parent }: Expansion,
  row: number,
  { name: { text }, start }: { name: Name; start: number },
  ending: Name | undefined,
): void {
  if (reporter.isFull) return reporter.countUnworded();
  const noticed = source.base + tokens.starts[row];
  const reason = ending
    ? `${quoted(`<${ending.text}>`)} around it ends on line ${source.positionAt(noticed).line}.`
    : parent
      ? 'An element must end in the entity where it starts.'
      : 'The document ends first.';
  reporter.at(
    { source, start, end: start + text.length + 1 },
    parent ? 'unbalanced-entity' : 'unclosed-element',
    `${quoted(`<${text}>`)} is never closed. ${reason}`,
    { fixes: guessed([fix(`Add </${text}>`, insert(noticed, `</${text}>`))]) },
  );
}
