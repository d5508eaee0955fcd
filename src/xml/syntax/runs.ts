/** Long runs of plain characters. A regular expression costs more to start than a loop, and then runs several times faster. */
import { AMPERSAND, CLOSE_BRACKET, QUOTE } from '../text/characters.ts';

// These stop at anything that is special in any version of XML.
const TEXT_RUN = /[^\0-\x08\v\f\x0e-\x1f&<\]\x7f-\x9f\u2028\ud800-\udfff\ufffe\uffff]*/y;
const DOUBLE_QUOTED_RUN = /[^\0-\x08\v\f\x0e-\x1f&<"\x7f-\x9f\ud800-\udfff\ufffe\uffff]*/y;
const SINGLE_QUOTED_RUN = /[^\0-\x08\v\f\x0e-\x1f&<'\x7f-\x9f\ud800-\udfff\ufffe\uffff]*/y;
const LEGAL_RUN = /[^\0-\x08\v\f\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]*/y;
const PREDEFINED_REFERENCE = /(?:&(?:lt|gt|amp|quot|apos);)?/y;

function runEnd(run: RegExp, text: string, at: number): number {
  run.lastIndex = at;
  run.test(text);
  return run.lastIndex;
}

/** A `]` is plain unless another follows it. */
export function textEnd(text: string, start: number, limit: number): number {
  let at = runEnd(TEXT_RUN, text, start);
  while (at < limit && text.charCodeAt(at) === CLOSE_BRACKET && text.charCodeAt(at + 1) !== CLOSE_BRACKET)
    at = runEnd(TEXT_RUN, text, at + 1);
  return Math.min(limit, at);
}

/** The five predefined references are plain in a value. */
export function valueEnd(text: string, start: number, quote: number, limit: number): number {
  const run = quote === QUOTE ? DOUBLE_QUOTED_RUN : SINGLE_QUOTED_RUN;
  let at = runEnd(run, text, start);
  while (at < limit && text.charCodeAt(at) === AMPERSAND) {
    const end = runEnd(PREDEFINED_REFERENCE, text, at);
    if (end === at) break;
    at = runEnd(run, text, end);
  }
  return Math.min(limit, at);
}

/** Given only the stretch in question, since the run would otherwise go on past it. */
export const legalLength = (stretch: string): number => runEnd(LEGAL_RUN, stretch, 0);
