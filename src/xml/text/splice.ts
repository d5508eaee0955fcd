import { diffArrays } from 'diff';
import { decode, joinBytes, walkCharacters } from './decode.ts';
import { encode, encodeAgain } from './encode.ts';
import { isMultiByte, isWide } from './encodings.ts';

/** The shortest runs of bytes that can be copied alone: characters or, in ISO-2022-JP, whole stretches between shifts. */
function unitsOf(bytes: Uint8Array, encoding: string): { texts: string[]; ends: number[] } {
  const texts: string[] = [];
  const ends: number[] = [];
  let shifted: string | undefined;
  walkCharacters(bytes, encoding, (text, end) => {
    if (text === '') shifted ??= '';
    if (shifted !== undefined) shifted += text;
    if (
      shifted !== undefined &&
      end < bytes.length &&
      !(text === '' && bytes[end - 2] === 0x28 && bytes[end - 1] === 0x42)
    )
      return;
    texts.push(shifted ?? text);
    ends.push(end);
    shifted = undefined;
  });
  return { texts, ends };
}

const WORDS = /[^<>\n]*[<>\n]|[^<>\n]+/g;

/**
 * Encodes an edited text so that whatever was not edited has its original bytes. For most files plain encoding does
 * that, but some legacy encodings have two spellings for one character, and a UTF-16 file can end in half a unit.
 */
export function encodeLike(text: string, encoding: string, original: Uint8Array | undefined): Uint8Array<ArrayBuffer> {
  if (!original || !(isMultiByte(encoding) || isWide(encoding))) return encodeAgain(text, encoding);
  const before = decode(original, encoding);
  if (before === text) return Uint8Array.from(original);
  if (isWide(encoding)) {
    const odd = original.length % (encoding.startsWith('utf-16') ? 2 : 4);
    return odd && text.endsWith(before.slice(-odd))
      ? joinBytes([encode(text.slice(0, -odd), encoding), original.subarray(-odd)])
      : encode(text, encoding);
  }
  const encodeEdited = (part: string) => encode(part, encoding, (character) => before.includes(character));
  const changes = diffArrays(before.match(WORDS) ?? [], text.match(WORDS) ?? [], { maxEditLength: 4000 });
  if (!changes) return encodeEdited(text);
  const { texts, ends } = unitsOf(original, encoding);
  // Byte offsets by text offset, with -1 inside a unit.
  const offsets = new Int32Array(before.length + 1).fill(-1);
  offsets[0] = 0;
  for (let unit = 0, at = 0; unit < texts.length; unit++)
    if (texts[unit] || at > 0) offsets[(at += texts[unit].length)] = ends[unit];
  const pieces: Uint8Array[] = [];
  let [from, to, written] = [0, 0, 0];
  const copy = (length: number) => {
    let [start, end] = [from, from + length];
    while (start < end && offsets[start] < 0) start++;
    while (end > start && offsets[end] < 0) end--;
    if (end > start) {
      pieces.push(
        encodeEdited(text.slice(written, to + start - from)),
        original.subarray(offsets[start], offsets[end]),
      );
      written = to + end - from;
    }
    from += length;
    to += length;
  };
  const runs = changes.map((change) => ({ ...change, text: change.value.join('') }));
  for (let index = 0; index < runs.length; index++) {
    if (!runs[index].added && !runs[index].removed) {
      copy(runs[index].text.length);
      continue;
    }
    const removed = runs[index].removed ? runs[index].text : '';
    if (removed && runs[index + 1]?.added) index++;
    const added = runs[index].added ? runs[index].text : '';
    let [head, tail] = [0, 0];
    const most = Math.min(removed.length, added.length);
    while (head < most && removed[head] === added[head]) head++;
    while (head + tail < most && removed.at(-1 - tail) === added.at(-1 - tail)) tail++;
    copy(head);
    from += removed.length - head - tail;
    to += added.length - head - tail;
    copy(tail);
  }
  const spliced = joinBytes([...pieces, encodeEdited(text.slice(written))]);
  // A bad byte can join a new neighbour to form another character. Then the plain encoding is no worse.
  return decode(spliced, encoding) === text ? spliced : encodeEdited(text);
}
