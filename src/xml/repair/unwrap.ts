import { complete } from '../tree/tree.ts';
import { blameTags } from './blame-tags.ts';
import { findDamage, IN_TRANSIT } from './damage/find-damage.ts';
import { isDebris } from './islands.ts';
import { Judge } from './judge.ts';
import { InflationBudget, type Layer, layersOf } from './layers.ts';

export class InflationError extends RangeError {}

/** The pieces of a text that has marks on its lines or escapes all over, found once those are gone. */
function undamagedLayersOf(text: string): Layer[] | undefined {
  const judge = new Judge(complete(blameTags({ text }, {})), {});
  if (!complete(findDamage(judge, [IN_TRANSIT]))) return undefined;
  const { source } = judge.standing;
  return layersOf(source.text).map((layer) => ({ ...layer, ...source.spanBack(layer) }));
}

/** The first step towards each piece of XML in a text. They keep their order, but debris of HTML comes last. */
export function wrappedPiecesOf(text: string, budget = new InflationBudget()): Layer[] {
  const layers = layersOf(text, budget);
  if (budget.left < 0 && layers.length === 0)
    throw new InflationError('What is compressed here inflates to more than 20 MB.');
  const isBare = text.includes('<') && layers.every(({ wrapping }) => wrapping === 'text' || wrapping === 'banner');
  const rankOf = ({ documents }: Layer) => Number(isDebris(documents[0]));
  return ((isBare && undamagedLayersOf(text)) || layers).toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The XML documents in a log, a mail, a JSON text, escaped or URL-encoded text, or base64 that may be compressed, however these are nested. */
export function unwrap(text: string): string[] {
  if (typeof text !== 'string') throw new TypeError('unwrap() takes a string.');
  try {
    return wrappedPiecesOf(text).flatMap((layer) => layer.documents);
  } catch (error) {
    // Programs rely on its taking any string.
    if (error instanceof InflationError) return [];
    throw error;
  }
}
