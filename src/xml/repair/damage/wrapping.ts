import { guessed } from '../../diagnostics/diagnostic.ts';
import { applyEdits, type Edit, remove, replace } from '../../text/edits.ts';
import { unescapeText } from '../../text/escapes.ts';
import { type DamageRecogniser, MARKUP } from '../reading.ts';
import { type Layer, layersOf, type Wrapping } from '../layers.ts';
import { damage, replacing, shifted } from './damage.ts';
import { unescaping } from './escapes.ts';

const CODINGS: Partial<Record<Wrapping, string>> = {
  json: 'in a JSON string',
  quoted: 'in a quoted string',
  escaped: 'escaped with entities',
  url: 'URL-encoded',
  base64: 'in base64',
  compressed: 'compressed, and in base64',
};

const UNESCAPINGS: readonly ((body: string) => Edit[])[] = [
  unescaping,
  (body) => replacing(body, /""/g, () => '"'),
  (body) => replacing(body, /&#?\w+;/g, unescapeText),
];

/** Escape by escape where that comes to the same, so that other errors keep their places. */
function editsTo({ start, end, text: inner }: Layer, text: string): Edit[] {
  const quote = Number(/["']/.test(text[start]));
  const [from, to] = [start + quote, end - quote];
  const body = text.slice(from, to);
  for (const escapesIn of UNESCAPINGS) {
    const escapes = escapesIn(body);
    if (applyEdits(body, escapes) === inner)
      return [remove(0, from), ...shifted(escapes, from), remove(to, text.length)].filter(
        (edit) => edit.start < edit.end,
      );
  }
  return [replace(0, text.length, inner)];
}

/** XML that is encoded as a whole, so that none of it is markup to a parser. */
export const wrapping: DamageRecogniser = (text, errors) => {
  const isInString = /^[^<]*["'](?:<|\\u003c)/i.test(text.slice(0, 4096));
  if (!errors.some(({ code }) => code === 'missing-root') && !isInString) return undefined;
  const layers = layersOf(text).filter((layer) => CODINGS[layer.wrapping]);
  if (layers.length === 0 || MARKUP.test(text.slice(0, layers[0].start) + text.slice(layers.at(-1)!.end)))
    return undefined;
  const [{ start, end, wrapping: coding }] = layers;
  const fixes = layers.slice(0, 5).map((layer, index) => ({
    title: layers.length > 1 ? `Take out piece ${index + 1}` : 'Take out the XML',
    edits: editsTo(layer, text),
  }));
  const dropsText = /[\p{L}\p{N}]{2}/u.test(text.slice(0, start) + text.slice(end));
  const code = errors[0]?.code === 'missing-root' ? 'missing-root' : 'foreign-escapes';
  const reading = damage(code, `The XML is ${CODINGS[coding]}.`, ...guessed(fixes, dropsText));
  return reading && { ...reading, start, end };
};
