import { EDITABLE_SIZE, WHOLE_SIZE } from '../../protocol/limits.ts';
import { partsOf } from '../../protocol/long-texts.ts';
import type { Decoded, FileOrigin } from '../../protocol/setup.ts';
import { Work } from '../../protocol/slices.ts';
import { describeBinary } from '../../xml/text/binary.ts';
import { isMultiByte, isWide } from '../../xml/text/encodings.ts';
import { inputOf } from '../../xml/tree/input.ts';
import { bytesOf, chunksOfBlob, gathered, isGzipped } from './blobs.ts';

export async function textOf({ bytes, encoding }: FileOrigin, work: Work): Promise<string> {
  const whole = await bytesOf(bytes!);
  work.check();
  return inputOf(whole, { encoding }).text;
}

export async function decodeFile(given: Blob, chosen?: string): Promise<Decoded> {
  const work = new Work();
  const file = (await isGzipped(given)) ? await gathered(chunksOfBlob(given, work), WHOLE_SIZE) : given;
  const isLarge = file.size > EDITABLE_SIZE;
  const bytes = await bytesOf(isLarge ? file.slice(0, 8192) : file);
  const binary = describeBinary(bytes);
  if (binary) throw new Error(binary);
  const { text, encoding = 'utf-8' } = inputOf(bytes, { encoding: chosen });
  if (file.size > WHOLE_SIZE) return { origin: { encoding, bytes: given, isStreamed: true } };
  if (isLarge) return { origin: { encoding, bytes: file } };
  return {
    parts: partsOf(text),
    origin: { encoding, bytes: isMultiByte(encoding) || isWide(encoding) ? new Blob([bytes]) : undefined },
  };
}
