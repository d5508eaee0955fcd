import { BAD_BYTE } from '../text/decode.ts';
import { encode, UnencodableError } from '../text/encode.ts';
import { encodingLabel, isWide } from '../text/encodings.ts';
import { guessEncoding } from '../text/guess-encoding.ts';
import type { Source } from '../text/source.ts';
import type { Problem } from './diagnostic.ts';

/** The likeliest encoding of a source's bytes, judged from the line of `at` onwards. */
export function likelyEncoding(source: Source, at: number): string | undefined {
  const { text, encoding } = source;
  if (!encoding || isWide(encoding)) return undefined;
  let from = at;
  while (from > 0 && at - from < 200 && !'\n>'.includes(text[from - 1])) from--;
  try {
    return guessEncoding(encode(text.slice(from, at + 8192), encoding));
  } catch (error) {
    if (error instanceof UnencodableError) return undefined;
    throw error;
  }
}

export function describeBadByte(source: Source, problem: Problem): Problem {
  const at = problem.start - source.base;
  const encoding = source.encoding!;
  const byte = `0x${(source.text.charCodeAt(at) - BAD_BYTE).toString(16).toUpperCase().padStart(2, '0')}`;
  const fault = `The byte ${byte} is not valid ${encodingLabel(encoding)} here.`;
  const isLast = problem.end - source.base === source.text.length;
  const likely = isLast ? undefined : likelyEncoding(source, at);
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
