/**
 * The typed arrays that tables are built in. Fresh memory is slow at its first touch, so a table is built in arrays
 * that an earlier parse has given back, and only its exact copy is new. The spares are held weakly.
 */
type Column = Int32Array | Uint16Array | Uint8Array;

const WORTH_KEEPING = 1 << 14;
const MOST_SPARES = 8;

let spares: WeakRef<ArrayBufferLike>[] = [];

/** An array of at least this length, with anything at all in it. */
export function borrow<Type extends Column>(
  type: { new (from: ArrayBufferLike): Type; BYTES_PER_ELEMENT: number },
  length: number,
): Type {
  const size = Math.ceil((length * type.BYTES_PER_ELEMENT) / 4) * 4;
  const fitting =
    size < WORTH_KEEPING
      ? []
      : spares.flatMap((spare) => spare.deref() ?? []).filter((buffer) => buffer.byteLength >= size);
  const buffer = fitting.toSorted((a, b) => a.byteLength - b.byteLength).at(0);
  if (buffer) spares = spares.filter((spare) => spare.deref() && spare.deref() !== buffer);
  return new type(buffer ?? new ArrayBuffer(size));
}

export function grown<Type extends Column>(array: Type, length: number): Type {
  const larger = borrow(array.constructor as Parameters<typeof borrow<Type>>[0], length);
  larger.set(array);
  return larger;
}

/** The used part of a borrowed array. The array itself must not be used again. */
export function trimmed<Type extends Column>(array: Type, length: number): Type {
  if (array.byteLength >= WORTH_KEEPING) spares = [...spares.slice(1 - MOST_SPARES), new WeakRef(array.buffer)];
  return array.slice(0, length) as Type;
}
