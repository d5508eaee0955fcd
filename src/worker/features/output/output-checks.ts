/** What can be said of an output by reading it again. */
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { DigestName } from '../../../protocol/questions/output.ts';
import { fingerprint } from '../../../xml/compare/fingerprint.ts';
import { encode } from '../../../xml/text/encode.ts';
import type { Task } from '../../../xml/tree/tree.ts';
import { chunksOf, type Rendering } from '../../../xml/write/rendering.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import type { Prepared } from './preparing.ts';

export function* relationTo(snapshot: Snapshot, { rendering }: Prepared): Task<'identical' | 'layout' | 'content'> {
  let at = 0;
  for (const chunk of chunksOf(rendering)) {
    at = at >= 0 && snapshot.tree.source.text.startsWith(chunk, at) ? at + chunk.length : -1;
    if (at < 0) break;
    yield;
  }
  if (at === snapshot.tree.source.text.length) return 'identical';
  const before = yield* fingerprint([snapshot.tree.source.text], snapshot.options);
  return before === (yield* fingerprint(chunksOf(rendering), snapshot.options)) ? 'layout' : 'content';
}

const HASHES = { 'SHA-1': sha1, 'SHA-256': sha256, 'SHA-512': sha512 };

export function* digestOf(
  rendering: Rendering,
  name: DigestName,
): Task<{ name: DigestName; hex: string; base64: string }> {
  const hash = HASHES[name].create();
  for (const chunk of chunksOf(rendering)) {
    hash.update(encode(chunk, 'utf-8'));
    yield;
  }
  const digest = hash.digest();
  return { name, hex: bytesToHex(digest), base64: btoa(String.fromCharCode(...digest)) };
}
