import { BAD_BYTE, decode } from '../text/decode.ts';
import { replace } from '../text/edits.ts';
import { encodeAgain, UnencodableError } from '../text/encode.ts';
import { encodingLabel, isWide } from '../text/encodings.ts';
import { guessEncoding } from '../text/guess-encoding.ts';
import type { Source } from '../text/source.ts';
import { grouped, quoted } from '../text/wording.ts';
import { guessed, type Problem } from './diagnostic.ts';

const BAD_RUNS = /[\udc00-\udcff]+/gu;
/** What UTF-8 text is full of, and what bytes in windows-1252 almost never spell by chance. */
const TELLING = /[\u00a0-\u017f\u2010-\u20ac\u{1f000}-\u{1faff}]/u;

const bytesOf = (badRun: string) => Uint8Array.from(badRun, (unit) => unit.charCodeAt(0) - BAD_BYTE);
const hex = (byte: number) => `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`;

/** Whether a text that was read as UTF-8 has too much sound UTF-8 in it to be in the rival encoding. */
function isMostlyUtf8(text: string, rival: string): boolean {
  if (text.startsWith('\ufeff')) return true;
  let [sound, bad] = [0, 0];
  for (const [run] of text.matchAll(/[^\0-\x7f]{1,4096}/gu)) {
    const { length } = run.replace(BAD_RUNS, '');
    sound += length;
    bad += run.length - length;
  }
  // Text in a multi-byte encoding does spell some UTF-8 by chance, so it takes more to rule that out.
  return rival === 'windows-1252' ? sound >= bad || TELLING.test(text) : sound >= bad * 2;
}

/** The likeliest encoding of a source's bytes, where those at `at` put it in doubt. */
export function likelyEncoding(source: Source, at: number): string | undefined {
  const { text, encoding } = source;
  if (!encoding || isWide(encoding)) return undefined;
  let from = at;
  while (from > 0 && at - from < 200 && !'\n>'.includes(text[from - 1])) from--;
  try {
    const guess = guessEncoding(encodeAgain(text.slice(from, at + 8192), encoding));
    return encoding === 'utf-8' && isMostlyUtf8(text, guess) ? encoding : guess;
  } catch (error) {
    if (error instanceof UnencodableError) return undefined;
    throw error;
  }
}

/** The front of a UTF-8 character whose end was cut off, as when a field is shortened by bytes. */
function isCutCharacter(bytes: Uint8Array, previous: string, next: string): boolean {
  if (bytes.length === 1) return [0xc2, 0xc3, 0xd0, 0xd1].includes(bytes[0]) && !/\p{L}/u.test(next);
  // These lead bytes start punctuation and emoji. Any other is as likely an accented letter, unless the script is Asian.
  const isLikelyLead = bytes[0] === 0xe2 || bytes[0] === 0xf0 || (bytes[0] >= 0xe0 && previous >= '\u0800');
  return isLikelyLead && bytes.length < 4 && bytes.subarray(1).every((byte) => byte < 0xc0);
}

/** A UTF-8 file with some bytes from elsewhere. Reading all of it another way would garble the rest. */
function describeStrayBytes({ text, base }: Source, problem: Problem, fault: string): Problem {
  const runs = Array.from(text.matchAll(BAD_RUNS), ({ 0: run, index }) => ({
    start: base + index,
    end: base + index + run.length,
    bytes: bytesOf(run),
    isCut: isCutCharacter(bytesOf(run), text.charAt(index - 1), text.charAt(index + run.length)),
  }));
  const sample = Uint8Array.from(runs.slice(0, 100).flatMap(({ bytes }) => [...bytes.subarray(0, 100), 0x20]));
  const origin = guessEncoding(sample) === 'windows-1251' ? 'windows-1251' : 'windows-1252';
  const edits = runs.map(({ start, end, bytes, isCut }) =>
    replace(start, end, isCut ? '' : decode(bytes, origin).replace(/[\x80-\x9f]/g, '')),
  );
  const count = runs.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const all = count === 1 ? `the byte ${hex(runs[0].bytes[0])}` : `the ${grouped(count)} stray bytes`;
  const dropped = count - edits.reduce((sum, edit) => sum + edit.text.length, 0);
  const title =
    runs.length === 1
      ? `Write ${edits[0].text.slice(0, 20)} for ${all}`
      : `Read ${all} as ${origin}${dropped > 0 ? `, and remove ${grouped(dropped)} that spell nothing` : ''}`;
  const cause = edits[0].text
    ? `In ${origin} it is ${quoted(edits[0].text[0])}, but other characters of the file are sound UTF-8.`
    : 'It seems to be left of a character that was cut in two.';
  return {
    ...problem,
    message: `${fault} ${cause}${count > 1 ? ` There are ${grouped(count)} such bytes.` : ''}`,
    fixes: guessed([
      ...(dropped < count ? [{ title, edits }] : []),
      { title: `Remove ${all}`, edits: edits.map((edit) => ({ ...edit, text: '' })) },
    ]),
  };
}

export function describeBadByte(source: Source, problem: Problem): Problem {
  const at = problem.start - source.base;
  const encoding = source.encoding!;
  const fault = `The byte ${hex(source.text.charCodeAt(at) - BAD_BYTE)} is not valid ${encodingLabel(encoding)} here.`;
  const isLast = problem.end - source.base === source.text.length;
  const likely = isLast ? undefined : likelyEncoding(source, at);
  if (likely === 'utf-8' && encoding === 'utf-8') return describeStrayBytes(source, problem, fault);
  if (!likely || likely === encoding) {
    return {
      ...problem,
      message: `${fault} The file seems to be ${isLast ? 'cut off inside a character' : 'damaged'}.`,
    };
  }
  return {
    ...problem,
    message: `${fault} The file is probably in ${encodingLabel(likely)}.`,
    suggestedEncoding: likely,
  };
}
