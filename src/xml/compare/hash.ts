/** Hashes of 52 bits, so that two of them add up exactly. They guard against accidents, not attackers. */

function joined(low: number, high: number): number {
  const first = Math.imul(low ^ (low >>> 16), 0x85ebca6b) ^ Math.imul(high ^ (high >>> 13), 0xc2b2ae35);
  const second = Math.imul(high ^ (high >>> 16), 0x85ebca6b) ^ Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second >>> 12) * 2 ** 32 + (first >>> 0);
}

export function hashOf(text: string): number {
  let low = 0x811c9dc5 | 0;
  let high = 0x1b873593;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x5bd1e995) ^ (high >>> 13);
  }
  return joined(low, high);
}

/** The hash of two hashes in this order. */
export function mixed(first: number, second: number): number {
  return joined(
    (Math.imul(first | 0, 0x9e3779b1) + Math.imul(second | 0, 0x27d4eb2f) + 1) | 0,
    (Math.imul((first / 2 ** 32) | 0, 0x165667b1) + Math.imul((second / 2 ** 32) | 0, 0x2c1b3c6d) + (first | 0)) | 0,
  );
}
