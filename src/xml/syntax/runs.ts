/** Long runs of plain characters. A regular expression costs more to start than a loop, and then runs several times faster. */
import { AMPERSAND, CLOSE_BRACKET, QUOTE } from '../text/characters.ts';

// Anything that is special in any version of XML. Searching for it is faster than matching what is not.
const TEXT_STOP = /[\0-\x08\v\f\x0e-\x1f&<\]\x7f-\x9f\u2028\ud800-\udfff\ufffe\uffff]/g;
const DOUBLE_QUOTED_STOP = /[\0-\x08\v\f\x0e-\x1f&<"\x7f-\x9f\ud800-\udfff\ufffe\uffff]/g;
const SINGLE_QUOTED_STOP = /[\0-\x08\v\f\x0e-\x1f&<'\x7f-\x9f\ud800-\udfff\ufffe\uffff]/g;
const ILLEGAL = /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]/g;
const PREDEFINED_REFERENCE = /&(?:lt|gt|amp|quot|apos);/y;

function runEnd(stop: RegExp, text: string, at: number): number {
  stop.lastIndex = at;
  return stop.test(text) ? stop.lastIndex - 1 : text.length;
}

/** A `]` is plain unless another follows it. */
export function textEnd(text: string, start: number, limit: number): number {
  let at = runEnd(TEXT_STOP, text, start);
  while (at < limit && text.charCodeAt(at) === CLOSE_BRACKET && text.charCodeAt(at + 1) !== CLOSE_BRACKET)
    at = runEnd(TEXT_STOP, text, at + 1);
  return Math.min(limit, at);
}

/** The five predefined references are plain in a value. */
export function valueEnd(text: string, start: number, quote: number, limit: number): number {
  const stop = quote === QUOTE ? DOUBLE_QUOTED_STOP : SINGLE_QUOTED_STOP;
  let at = runEnd(stop, text, start);
  while (at < limit && text.charCodeAt(at) === AMPERSAND) {
    PREDEFINED_REFERENCE.lastIndex = at;
    if (!PREDEFINED_REFERENCE.test(text)) break;
    at = runEnd(stop, text, PREDEFINED_REFERENCE.lastIndex);
  }
  return Math.min(limit, at);
}

/** Given only the stretch in question, since the run would otherwise go on past it. */
export const legalLength = (stretch: string): number => runEnd(ILLEGAL, stretch, 0);
