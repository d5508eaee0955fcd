/** What must hold for any text at all. The property tests and the fuzzer both run these. */
import { deepStrictEqual, equal, ok } from 'node:assert/strict';
import { createReader, parse, repair, serialize, tokenize } from '../xml/index.ts';
import { cut } from './documents.ts';

export function checkLossless(text: string) {
  let at = 0;
  for (const { start, end } of tokenize(text)) {
    equal(start, at);
    ok(end > start);
    at = end;
  }
  equal(at, text.length);
  const document = parse(text, { validate: 'auto' });
  equal(serialize(document), text);
  equal(serialize(document, { comments: true }), text);
  for (const { start, end, fixes } of document.diagnostics) {
    for (const span of [{ start, end }, ...fixes.flatMap((each) => each.edits)])
      ok(span.start >= 0 && span.start <= span.end && span.end <= text.length);
  }
  const visible = (each: string) => each.replace(/[ \t\r\n\u0085\u2028]/g, '');
  for (const mode of ['pretty', 'minify'] as const) equal(visible(serialize(document, { mode })), visible(text));
}

/** The events of a stream, with adjacent text joined. */
function eventsOf(chunks) {
  const reader = createReader(chunks);
  const events = [];
  for (const event of reader) {
    const last = events.at(-1);
    if (event.type === 'text' && last?.type === 'text')
      events[events.length - 1] = { ...last, end: event.end, text: last.text + event.text };
    else
      events.push(
        event.type === 'diagnostic'
          ? { code: event.diagnostic.code, start: event.start, line: event.line, column: event.column }
          : event,
      );
  }
  return { events, wellFormed: reader.verdict.wellFormed };
}

export function checkChunking(input: string | Uint8Array, sizes: number[]) {
  const whole = eventsOf([input]);
  equal(whole.wellFormed, parse(input).wellFormed);
  if (input.length > 0) deepStrictEqual(eventsOf(cut(input, sizes)), whole);
}

export function checkRepairInvariants(text: string) {
  const repaired = repair(text);
  equal(parse(repaired.text).wellFormed === true, repaired.remaining.length === 0);
  if (parse(text).wellFormed) deepStrictEqual(repaired, { text, fixes: [], remaining: [] });
  else if (repaired.text !== text) ok(repaired.fixes.length > 0);
}
