import { inputOf } from '../xml/document.ts';
import { isMultiByte, isWide } from '../xml/text/encodings.ts';
import { type Decoded, EDITABLE_SIZE, type Origin, WHOLE_SIZE } from './protocol.ts';

export async function textOf({ bytes, encoding }: Origin): Promise<string> {
  return inputOf(new Uint8Array(await bytes!.arrayBuffer()), { encoding }).text;
}

export async function decodeFile(file: Blob, chosen?: string): Promise<Decoded> {
  if (file.size > WHOLE_SIZE)
    throw new Error(
      'It is larger than 250 MB, the most that the page holds. The command xylem check reads a file of any size.',
    );
  const isLarge = file.size > EDITABLE_SIZE;
  const bytes = new Uint8Array(await (isLarge ? file.slice(0, 8192) : file).arrayBuffer());
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new Error(
      'It is a ZIP archive, as .docx and .xlsx files are. Unpack it, and open one of the XML files inside.',
    );
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw new Error('It is compressed with gzip. Unpack it first.');
  const { text, encoding = 'utf-8' } = inputOf(bytes, { encoding: chosen });
  if (isLarge) return { origin: { encoding, bytes: file } };
  return {
    text,
    origin: { encoding, bytes: isMultiByte(encoding) || isWide(encoding) ? new Blob([bytes]) : undefined },
  };
}
