import { guessed } from '../../diagnostics/diagnostic.ts';
import { replace } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { NAME, pattern, POSSIBLE, type SlipRecogniser } from '../reading.ts';

/** A value with pairs of quotes in it, up to where its tag goes on. The first of them ends no sound value. */
const VALUE = pattern`\s(${NAME})\s*=\s*"(?![^"]*"(?:[\s,;]*${NAME}\s*=|\s*/?>))((?:[^"\r\n]{0,1000}"[^"\r\n]{0,1000}"){1,8}?[^"\r\n]{0,1000})"(?=\s+${NAME}\s*=\s*"|\s*/?>)`;

/** A value that holds code or markup with quotes of its own, as a connection string or a template's tag does. */
export const quotesInValue: SlipRecogniser = function* (scene) {
  for (const { 1: name, 2: value, end: after } of scene.near(VALUE)) {
    const [start, end] = [after - 1 - value.length, after - 1];
    if (!scene.hasErrorIn({ start: start - 1, end })) continue;
    const edits = Array.from(value.matchAll(/["<]/g), ({ 0: mark, index }) =>
      replace(start + index, start + index + 1, mark === '<' ? '&lt;' : '&quot;'),
    );
    yield {
      code: 'quote-in-value',
      start: edits[0].start,
      end,
      message: `The value of ${quoted(name)} holds quotes of its own, which end it too early.`,
      fixes: guessed([{ title: 'Escape them', edits }]),
      price: POSSIBLE + 0.4,
    };
  }
};
