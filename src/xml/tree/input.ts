import type { ParseOptions } from '../parse/options.ts';
import { decoderFor } from '../parse/parser.ts';
import type { Input } from './tree.ts';

export function inputOf(input: string | Uint8Array, options: ParseOptions = {}): Input {
  if (typeof input === 'string') return { text: input };
  if (!ArrayBuffer.isView(input)) throw new TypeError('The input must be a string or a Uint8Array.');
  const decoder = decoderFor(options);
  return { text: decoder.write(input, true), encoding: decoder.encoding };
}
